"""Changes to shops with units, stores, pools, lots and families."""

from dataclasses import replace
from fractions import Fraction as F

import pytest

from engine import InputError, Instance, Job, Operation, Pool, Store, solve, variant_of
from engine import scenarios as s
from engine.analysis.scenario_comparison import compare, comparison_table
from engine.model.validate import instance_faults
from engine.solvers.case import Case
from engine.storage import Database, read_workspace, write_workspace
from engine.storage.forms import FORMS
from engine.storage.records import Answer, SavedShop, SavedWorkspace
from tests.formats.real_shops import CELL
from tests.solvers.tiny_shops import real_shop, seeds

MILLING = Instance(
    ("Saw", "Mill", "Pack"),
    (Job("Part", tuple(Operation({m: F(t)}) for m, t in [("Saw", 3), ("Mill", 10), ("Pack", 3)])),),
)
# A lot of 10 takes 20 + 10 x 1 on the press, and a pot takes 10.
LIDS = Job("Lid", (Operation({"Press": F(20)}, per_piece={"Press": F(1)}),), lot=10)
PRESS = Instance(("Press",), (LIDS, Job("Pot", (Operation({"Press": F(10)}),))))
ON_THE_CELL = [
    (s.AddUnits("CNC"), "One more unit of CNC"),
    (s.AddUnits("Oven", -2), "2 fewer units of Oven"),
    (s.AddSecondUnit("Saw"), "A second Saw"),
    (s.AddPlaces("Chute", 2), "2 more places in Chute"),
    (s.AddPlaces("Rack", -1), "One place fewer in Rack"),
    (s.AddStore("Saw"), "A store with 1 place before Saw"),
    (s.AddMembers("Tray"), "One more Tray"),
    (s.AddMembers("Jig", -1), "One fewer in the pool Jig"),
    (s.SetLot("Lid", 25), "Lid in lots of 25"),
    (s.ScaleLots(F(1, 2)), "Lots 50% smaller"),
    (s.SetWipCap(3), "A cap of 3 on work in progress"),
    (s.SetWipCap(None), "No cap on work in progress"),
    (s.SetBuffers("limited", 1), "Room for 1 before each machine"),
    (s.PartMix((("Lid", 100), ("Pot", 1)), True), "Pieces in the proportions 100 × Lid, 1 × Pot"),
    (s.ShortenOperation("Lid", 2, F(1, 3)), "Lid step 2 is shorter by 0.333"),
]


def changed(shop, *changes):
    return s.Scenario("", changes).apply(shop, variant_of(shop))


def solved(shop, *changes):
    return solve(*changed(shop, *changes), workers=1, iterations=20)


def test_a_second_unit_takes_turns_and_the_older_copy_does_not():
    assert solved(MILLING, s.AddSecondUnit("Mill")).value == 5
    assert solved(MILLING, s.AddMachine("Mill")).value == 10
    assert changed(MILLING, s.AddSecondUnit("Mill"), s.AddUnits("Mill", -1))[0] == MILLING


def test_each_count_changes_alone():
    assert changed(CELL, s.AddUnits("CNC"))[0] == replace(CELL, units={"CNC": 3, "Oven": 4})
    assert [store.places for store in changed(CELL, s.AddPlaces("Chute"))[0].stores] == [2, 1, None]
    assert [pool.count for pool in changed(CELL, s.AddMembers("Jig"))[0].pools] == [1, 3, 3]
    assert [job.lot for job in changed(CELL, s.ScaleLots(F(1, 3)))[0].jobs] == [17, 1, 1]


def test_a_cap_of_one_part_makes_the_route_the_cycle():
    assert solved(MILLING, s.SetWipCap(1)).value == 16


def test_a_new_store_leaves_unused_stores_unused():
    shop = replace(MILLING, stores=(Store("Floor", None),), settings={"buffers": "blocking"})
    instance, variant = changed(shop, s.AddStore("Mill"))
    assert variant.stores_of(instance) == (Store("Before Mill", 1, before=("Mill",)),)


def test_times_per_piece_and_own_setups_scale():
    lid = changed(CELL, s.ScaleMachine("CNC", F(1, 2)), s.ScaleSetups(F(1, 4), "CNC"))[0].jobs[0]
    assert (lid.time_of(lid.operations[1], "CNC"), lid.operations[1].setup["CNC"]) == (F(75, 2), 5)
    assert changed(replace(CELL, setups={}), s.ScaleSetups(F(0)))[0].own_setups() == [0, 0]


@pytest.mark.parametrize(("by", "left"), [(2, 63), (35, 30), (70, 0), (-3, 68)])
def test_a_saving_comes_off_the_whole_lot(by, left):
    lid = changed(CELL, s.ShortenOperation("Lid", 3, F(by)))[0].jobs[0]
    assert lid.time_of(lid.operations[2], "Oven") == left  # 5 + 2 loads of 30


def test_a_machine_goes_with_its_units_stores_and_duties_and_its_heir_gets_the_times():
    shop, _ = changed(CELL, s.RemoveMachine("Oven", "Saw"), s.RemoveMachine("CNC", "Lathe"))
    assert (shop.units, [store.name for store in shop.stores]) == ({}, ["Rack", "Floor"])
    assert shop.pools[0].sets_up == shop.stores[0].before == ("Lathe",)
    assert shop.jobs[0].time_of(shop.jobs[0].operations[2], "Saw") == 65


@pytest.mark.parametrize("machine", CELL.machines)
def test_a_copy_is_served_like_the_first_and_can_be_taken_out_again(machine):
    shop, twin = changed(CELL, s.AddMachine(machine))[0], f"{machine} (2)"
    lists = [shop.units, shop.pools[0].runs, shop.pools[0].sets_up, shop.stores[0].after, shop.stores[0].before]
    lists += [table for step in shop.jobs[0].operations for table in (step.per_piece, step.setup)]
    assert all((machine in names) == (twin in names) for names in lists)
    assert changed(shop, s.RemoveMachine(twin))[0] == CELL


def test_a_mix_counts_pieces_and_keeps_the_setups_of_families():
    shop, _ = changed(CELL, s.PartMix((("Lid", 300), ("Pot", 4)), in_pieces=True))
    assert ([job.quantity for job in shop.jobs], shop.setups) == ([3, 2], CELL.setups)
    shop, _ = changed(CELL, s.PartMix((("Pot", 4),), in_pieces=True))
    assert (shop.listed_setups(), shop.pools[2]) == ([], Pool("Tray", 3))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (s.AddSecondUnit("CNC"), "CNC has 2 units already"),
        (s.AddUnits("Saw", -1), "Saw has only 1 unit, and must keep one"),
        (s.AddUnits("Mill"), "no machine 'Mill'"),
        (s.AddPlaces("Floor"), "Floor has no limit"),
        (s.AddPlaces("Rack", -3), "Rack has only 2 places"),
        (s.AddPlaces("Belt"), "no store 'Belt'"),
        (s.AddMembers("Setter", -1), "must keep one"),
        (s.AddMembers("Setter", 10**6), "count"),
        (s.SetLot("Pot", 5), "no step of Pot has a time per piece"),
        (s.SetLot("Lid", 0), "lot"),
        (s.SetWipCap(0), "max_wip"),
    ],
)
def test_a_change_that_does_not_fit_says_why(change, reason):
    with pytest.raises(InputError, match=reason):
        changed(CELL, change)


def test_a_longer_cycle_with_larger_lots_is_a_gain_and_names_the_job_that_pays():
    larger = s.Scenario("Larger", (s.SetLot("Lid", 30),), solved(PRESS, s.SetLot("Lid", 30)))
    base, outcome = outcomes = compare(PRESS, variant_of(PRESS), solved(PRESS), [larger])
    header, rows = comparison_table(outcomes)
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    assert (columns["cycle_time"], columns["pieces"]) == ((40, 60), (11, 31))
    assert columns["gain_percent"][1] == 100 * (1 - F(60, 31) / F(40, 11))
    assert columns["pieces_in_shop"][0] == F(10 * 30 + 10, 40)
    assert outcome.output_changes(base) == {"Lid": 1, "Pot": F(-1, 3)}


def test_a_workspace_holds_a_real_shop_with_its_results_and_every_new_change(tmp_path):
    kept = tuple(s.Scenario(words, (change,), solved(CELL, change)) for change, words in ON_THE_CELL)
    assert all(scenario.describe() == scenario.name and scenario.result.schedule for scenario in kept)
    assert set(s.Change.__subclasses__()) <= set(FORMS)
    variant = variant_of(CELL)
    saved = SavedWorkspace((SavedShop(CELL, variant, Answer(Case(CELL, variant), solved(CELL)), kept),))
    Database(tmp_path).save("id", write_workspace(saved))
    opened = read_workspace(Database(tmp_path).load("id"))
    assert (opened, opened.notes) == (saved, ())


@pytest.mark.parametrize("seed", seeds(60))
def test_taking_away_and_copying_leave_no_stray_name(seed):
    shop, variant = real_shop(seed, extra_operations=3)
    first, second = shop.machines[:2]
    changes = [s.RemoveMachine(first, second), s.AddMachine(first), s.PartMix(((shop.jobs[-1].name, 2),), True)]
    for change in changes:
        assert instance_faults(change.apply(shop, variant)[0]) == [], change
