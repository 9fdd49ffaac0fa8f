from dataclasses import replace
from fractions import Fraction

import pytest

from engine import InputError, Instance, Job, Link, Operation, Robot, Variant, solve
from engine.model.validate import instance_faults, unused_data, variant_faults

HALF = Fraction(1, 2)


def shop(*steps, **fields):
    """One job on the machines A and B."""
    route = steps or (Operation({"A": 2}), Operation({"B": 3}))
    return Instance(("A", "B"), (Job("J", tuple(route)),), **fields)


def test_whole_numbers_zero_times_and_negative_lags_are_sound():
    sound = shop(Operation({"A": 0}), Operation({"B": HALF}), links=(Link(("J", 2), ("J", 1), -5, -1),))
    assert instance_faults(sound) == []


@pytest.mark.parametrize(
    ("faulty", "fault"),
    [
        (shop(Operation({"A": 1.5})), "J step 1: the time on A is the float 1.5, which is not exact"),
        (shop(Operation({"A": float("nan")})), "J step 1: the time on A is nan; it must be a number"),
        (shop(Operation({"A": -1})), "J step 1: the time on A is -1; it must be 0 or more"),
        (shop(Operation({"A": True})), "J step 1: the time on A is True"),
        (shop(Operation({"A": 10**400})), "J step 1: the time on A is too large"),
        (shop(Operation({"C": 1})), "J step 1: 'C' is not one of the shop's machines"),
        (shop(Operation({})), "J step 1: times is empty"),
        (shop(Operation({"A": 1}, max_time=-1)), "J step 1: max_time is -1"),
        (shop(Operation({"A": 1}, optimistic={"A": 2})), "J step 1: the optimistic time on A is 2, above"),
        (shop(Operation({"A": 1}, pessimistic={"A": HALF})), "J step 1: the pessimistic time on A is 0.5, below"),
        (shop(Operation({"A": 1}, optimistic={"B": 1})), "J step 1, optimistic: 'B' is not one of the step's"),
        (shop(("A", 1)), "J step 1 is ('A', 1); it must be an Operation"),
        (replace(shop(), machines=("A", "B", "A")), "2 machines are named 'A'"),
        (replace(shop(), machines=()), "machines is empty"),
        (replace(shop(), jobs=()), "jobs is empty"),
        (replace(shop(), jobs=shop().jobs * 2), "2 jobs are named 'J'"),
        (replace(shop(), jobs=("J",)), "job 1 is 'J'; it must be a Job"),
        (replace(shop(), jobs=(5,)), "job 1 is 5; it must be a Job"),
        (replace(shop(), jobs=(Job("J", ()),)), "J: operations is empty"),
        (replace(shop(), jobs=(replace(shop().jobs[0], quantity=0),)), "J: quantity is 0"),
        (replace(shop(), jobs=(replace(shop().jobs[0], quantity=10**9),)), "one cycle has more than"),
        (shop(setups={"A": {"J": {"K": 1}}}), "setups on A from J: 'K' is not one of the shop's jobs"),
        (shop(setups={"A": {"J": {"J": -1}}}), "setups on A: the time from J to J is -1"),
        (shop(robot=Robot(empty={"A": {"Dock": 1}})), "robot travel from A: 'Dock' is not a machine or a station"),
        (shop(robot=Robot(input="")), "robot: input is empty"),
        (shop(links=(Link(("J", 3), ("J", 1)),)), "link 1: J has no step 3"),
        (shop(links=(Link(("J", 1), ("K", 1)),)), "link 1: 'K' is not one of the shop's jobs"),
        (shop(links=(Link(("J", 1), ("J", 1), 0, HALF),)), "link 1: height is 0.5"),
        (shop(settings={"buffers": "some"}), "variant: buffers is 'some'"),
    ],
)
def test_each_fault_is_named_once(faulty, fault):
    (found,) = instance_faults(faulty)
    assert found.startswith(fault)


def test_solve_refuses_with_every_fault():
    with pytest.raises(InputError) as refusal:
        solve(shop(Operation({"A": 1.5}), Operation({"C": -1})))
    assert len(refusal.value.faults) == 3


def test_a_max_time_below_the_processing_time_is_infeasible_and_not_bad_input():
    assert solve(shop(Operation({"A": 5}, max_time=4))).status == "infeasible"


def test_a_robot_must_be_described():
    (fault,) = variant_faults(shop(), Variant(robot=True))
    assert "describes none" in fault


def test_two_steps_on_one_machine_need_a_buffer_or_an_alternative_with_a_robot():
    twice = shop(Operation({"A": 1}), Operation({"A": 2}), robot=Robot())
    (fault,) = variant_faults(twice, Variant(robot=True, buffers="no-wait"))
    assert "J steps 1 and 2 are both on A" in fault and "merge" in fault
    assert variant_faults(twice, Variant(robot=True)) == []
    assert variant_faults(twice, Variant(buffers="blocking")) == []
    either = shop(Operation({"A": 1}), Operation({"A": 2, "B": 2}), robot=Robot())
    assert variant_faults(either, Variant(robot=True, buffers="blocking")) == []


def test_only_trips_that_the_robot_may_make_must_be_listed():
    # Nothing goes from In to Out or to the idle B, and a stated transport time stands for In -> A.
    travel = {"A": {"In": 1, "Out": 1}, "Out": {"In": 1, "A": 1}}
    stated = shop(Operation({"A": 1}, transport=2), robot=Robot(empty=travel))
    assert variant_faults(stated, Variant(robot=True)) == []
    gaps = shop(Operation({"A": 1}), robot=Robot(empty={"A": travel["A"]}))
    assert variant_faults(gaps, Variant(robot=True)) == [
        "robot travel: there is no time from In to A",
        "robot travel: there is no time from Out to In, A",
    ]
    assert variant_faults(gaps, Variant()) == []


def test_whole_times_need_whole_loaded_moves():
    whole = Variant(robot=True, whole_times=True)
    faults = variant_faults(shop(Operation({"A": 1}, transport=1), robot=Robot(empty=HALF)), whole)
    assert [fault.split(",")[0] for fault in faults] == ["the move of J to the output takes 0.5"]
    assert variant_faults(shop(robot=Robot(empty=HALF, handling=HALF)), whole) == []


def test_whole_times_need_whole_setups_only_if_the_part_is_on_the_machine():
    halves = shop(setups={"A": {"J": {"J": HALF}}, "B": {"J": {"J": 1}}})
    loaded = Variant(setups="non-anticipatory", whole_times=True)
    (fault,) = variant_faults(halves, loaded)
    assert fault.startswith("the setup on A from J to J takes 0.5")
    assert len(variant_faults(halves, replace(loaded, setup_times="min"))) == 1
    assert variant_faults(halves, replace(loaded, setup_times="max")) == []
    assert variant_faults(halves, replace(loaded, setups="anticipatory")) == []


def test_something_must_take_time():
    instant = shop(Operation({"A": 0, "B": 4}), robot=Robot(empty=1))
    assert "nothing to schedule" in variant_faults(instant, Variant())[0]
    assert variant_faults(instant, Variant(robot=True)) == []


@pytest.mark.parametrize(
    ("instance", "variant", "note"),
    [
        (shop(setups={"A": {"J": {"J": 1}}}), Variant(), "the setup times are not used"),
        (shop(), Variant(setups="anticipatory"), "all setups are zero"),
        (shop(robot=Robot()), Variant(), "the robot is off"),
        (shop(robot=Robot(empty={"A": {"A": 1}})), Variant(robot=True), "from a place to itself"),
        (shop(Operation({"A": 1}, transport=1)), Variant(), "describes no robot"),
        (shop(Operation({"A": 1}, max_time=2)), Variant(), "max_time is not used"),
        (shop(Operation({"A": 1}, optimistic={"A": 1})), Variant(), "the estimate is the likely time"),
        (shop(), Variant(estimate="pert"), "the likely times are used"),
        (shop(), Variant(objective="makespan", height=2), "the height is not used"),
        (shop(links=(Link(("J", 2), ("J", 1), 0, 1),)), Variant(objective="makespan"), "links with a height"),
    ],
)
def test_unused_data_gets_one_note(instance, variant, note):
    (found,) = unused_data(instance, variant)
    assert note in found
