from dataclasses import replace
from fractions import Fraction as F

import pytest

from engine import InputError, Instance, Job, Link, Operation, Robot, Variant, solve, variant_of
from engine import scenarios as s
from engine.analysis.scenario_comparison import compare, comparison_table
from engine.examples import list_examples, load_example

# The saw carries 7 + 9 = 16 and the drill 6 + 3 = 9. With storage and no height, the greater load is the cycle.
SHOP = Instance(
    ("Saw", "Drill"),
    (
        Job("Chair", (Operation({"Saw": F(7)}, optimistic={"Saw": F(2)}), Operation({"Drill": F(6)}))),
        Job("Table", (Operation({"Drill": F(3)}), Operation({"Saw": F(9)}))),
    ),
)
SETUPS = {"Saw": {"Chair": {"Table": F(2)}, "Table": {"Chair": F(4)}}, "Drill": {"Chair": {"Table": F(1)}}}


def applied(change, shop=SHOP):
    return s.Scenario("", (change,)).apply(shop, variant_of(shop))


@pytest.mark.parametrize(
    ("change", "value", "words"),
    [
        (s.ScaleMachine("Saw", F(3, 4)), 12, "Saw takes 25% less time"),
        (s.ScaleMachine("Drill", F(2)), 18, "Drill takes 100% more time"),
        (s.AddSecondUnit("Saw"), 9, "A second Saw"),
        (s.AddMachine("Saw"), 9, "A separate copy of Saw: each step keeps to one of the two, and they take no turns"),
        (s.RemoveMachine("Saw", "Drill"), 25, "No Saw, and Drill takes over"),
        (s.ShortenOperation("Chair", 1, F(3)), 13, "Chair step 1 is shorter by 3"),
        (s.ShortenOperation("Chair", 1, F(30)), 9, "Chair step 1 is shorter by 30"),
        (s.PartMix((("Chair", 300), ("Table", 200))), 3 * 7 + 2 * 9, "Part set of 3 × Chair, 2 × Table"),
        (s.PartMix((("Chair", 0), ("Table", 50))), 9, "Part set of 1 × Table"),
        (s.PartSets(2), 32, "2 part sets per cycle"),
        (s.SetHeight(1), 16, "Height 1 per shop"),
        (s.SetBuffers("blocking"), 16, "No storage"),
    ],
)
def test_a_change_gives_the_cycle_that_hand_arithmetic_does(change, value, words):
    assert applied(change) != (SHOP, Variant())
    assert solve(*applied(change), workers=1).value == value
    assert change.describe() == words


def test_setups_scale_on_one_machine_or_on_all_and_follow_a_twin():
    shop = replace(SHOP, setups=SETUPS)
    assert solve(*applied(s.ScaleSetups(F(1, 2)), shop), workers=1).value == 16 + 3
    assert applied(s.ScaleSetups(F(0), "Drill"), shop)[0].setups == SETUPS | {"Drill": {"Chair": {"Table": 0}}}
    assert applied(s.AddMachine("Saw"), shop)[0].setups["Saw (2)"] == SETUPS["Saw"]


def test_the_robot_scales_in_all_its_times():
    job = Job("J", (Operation({"M": F(10)}, transport=F(4)),))
    shop = Instance(("M",), (job,), robot=Robot(empty=F(2), handling=F(2)), settings={"buffers": "blocking"})
    # Load 4, process 10, unload 2 + 2, and return 2.
    assert solve(shop, workers=1).value == 20
    assert solve(*applied(s.ScaleRobot(F(1, 2)), shop), workers=1).value == 15


@pytest.mark.parametrize("key", [example.key for example in list_examples()])
def test_a_twin_fits_every_example_and_can_be_taken_out_again(key):
    shop = load_example(key)
    for machine in shop.machines:
        doubled, _ = applied(s.AddMachine(machine), shop)
        assert applied(s.RemoveMachine(f"{machine} (2)"), doubled)[0] == shop


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (s.RemoveMachine("Saw"), "only Saw can do Chair step 1 and 1 more"),
        (s.ScaleMachine("Lathe", F(1)), "no machine 'Lathe'"),
        (s.ScaleMachine("Saw", F(-1)), "0 or more"),
        (s.ShortenOperation("Chair", 3, F(1)), "Chair has no step 3"),
        (s.ScaleRobot(F(1, 2)), "no robot"),
        (s.ScaleSetups(F(1, 2)), "no setups"),
        (s.PartMix((("Chair", 0),)), "no demand"),
        (s.PartMix((("Chair", -2),)), "demand for Chair is -2"),
        (s.PartMix((("Chair", 10**9), ("Table", 1))), "operations"),
    ],
)
def test_a_change_that_does_not_fit_says_why(change, reason):
    with pytest.raises(InputError, match=reason):
        applied(change)


def test_links_and_setups_go_with_a_job_that_is_not_made_and_links_forbid_more_sets():
    shop = replace(SHOP, setups=SETUPS, links=(Link(("Chair", 1), ("Table", 1)),))
    alone, _ = applied(s.PartMix((("Chair", 5), ("Table", 0))), shop)
    assert (alone.links, alone.listed_setups()) == ((), [])
    with pytest.raises(InputError, match="links"):
        applied(s.PartSets(2), shop)


def test_the_comparison_is_per_set_and_ignores_results_for_another_shop():
    def solved(name, *changes):
        scenario = s.Scenario(name, changes)
        return scenario.with_result(SHOP, Variant(), [solve(*scenario.apply(SHOP, Variant()), workers=1)])

    base = solve(SHOP, workers=1)
    # Two saws share 2 x 16, and the drill's 2 x 9 sets the pace.
    kept = [
        solved("Both", s.AddMachine("Saw"), s.PartSets(2)),
        s.Scenario("Old", (s.AddMachine("Saw"),), base),
        s.Scenario("Gone", (s.AddMachine("Lathe"),)),
    ]
    header, rows = comparison_table(compare(SHOP, Variant(), base, kept))
    shown = [
        [row[header.index(name)] for name in ("cycle_time", "time_per_set", "gain_percent", "status")] for row in rows
    ]
    assert shown == [
        [16, 16, 0, "optimal"],
        [18, 9, F(175, 4), "optimal"],
        [None, None, None, "not solved"],
        [None, None, None, "does not apply: the shop has no machine 'Lathe'"],
    ]
