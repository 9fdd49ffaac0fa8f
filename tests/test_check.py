"""The schedule check, on schedules that are written out and then broken in one way each."""

from dataclasses import replace
from fractions import Fraction

import pytest

from engine import Instance, Job, Link, Move, Operation, Robot, Schedule, ScheduledOperation, Variant
from engine.model.check import violations

A1, A2, B1, B2 = ("A", 1, 1), ("A", 1, 2), ("B", 1, 1), ("B", 1, 2)
BLOCKING = Variant(buffers="blocking")

# A goes from M1 to M2 and B from M2 to M1. They swap machines at 3.
CROSSING = Instance(
    ("M1", "M2"),
    (
        Job("A", (Operation({"M1": Fraction(3)}), Operation({"M2": Fraction(2)}, max_time=Fraction(3)))),
        Job("B", (Operation({"M2": Fraction(3)}), Operation({"M1": Fraction(2)}))),
    ),
    setups={"M1": {"B": {"A": Fraction(2)}}},
)
# One part is carried in, on and out, and the robot goes back: 1 + 3 + 1 + 2 + 1 + 1.
CELL = Instance(("M1", "M2"), CROSSING.jobs[:1], robot=Robot(empty=Fraction(1)))


def row(key, machine, start, end):
    return ScheduledOperation(*key, machine, *map(Fraction, (start, start, end, end)))


def crossing(value=6):
    rows = (row(A1, "M1", 0, 3), row(A2, "M2", 3, 5), row(B1, "M2", 0, 3), row(B2, "M1", 3, 5))
    return Schedule(Fraction(value), rows, (), {"M1": (A1, B2), "M2": (B1, A2)})


def cell(value=9):
    trips = [("In", "M1", 0, 1), ("M1", "M2", 4, 5), ("M2", "Out", 7, 8)]
    moves = tuple(Move("A", 1, step, *trip) for step, trip in enumerate(trips, start=1))
    rows = (row(A1, "M1", 1, 4), row(A2, "M2", 5, 7))
    return Schedule(Fraction(value), rows, moves, {"M1": (A1,), "M2": (A2,)}, tuple(move.key for move in moves))


def edited(schedule, key, rows="operations", **fields):
    changed = tuple(replace(each, **fields) if each.key == key else each for each in getattr(schedule, rows))
    return replace(schedule, **{rows: changed})


def linked(lag, height):
    return replace(CROSSING, links=(Link(("A", 2), ("B", 1), Fraction(lag), height),))


A2_LATE = edited(crossing(), A2, arrive=4, start=4, end=6, leave=6)
B_LATE = edited(edited(crossing(), B1, arrive=6, start=6, end=9, leave=9), B2, arrive=9, start=9, end=11, leave=11)
ROBOT, GRIPPER = Variant(robot=True), Variant(robot=True, buffers="blocking")

SOUND = [
    (CROSSING, Variant(), A2_LATE),
    (CROSSING, BLOCKING, edited(crossing(), A2, leave=6)),
    (CROSSING, Variant(buffers="no-wait", height=1, whole_times=True), crossing(5)),
    (CROSSING, Variant(objective="makespan", setups="anticipatory"), crossing(5)),
    (CROSSING, Variant(setups="anticipatory"), edited(crossing(7), A1, setup=2)),
    (CROSSING, Variant(setups="non-anticipatory"), edited(crossing(7), A1, arrive=-2, setup=2)),
    (CROSSING, Variant(height=1, height_per="job"), B_LATE),
    (CROSSING, Variant(height=2), B_LATE),
    (linked(3, 1), Variant(), crossing()),
    (linked(99, 1), Variant(objective="makespan"), crossing()),
    (CELL, GRIPPER, cell()),
]
BROKEN = [
    ("each once", CROSSING, Variant(), replace(crossing(), operations=crossing().operations[1:])),
    ("machine orders", CROSSING, Variant(), replace(crossing(), machine_orders={"M1": (A1, B2), "M2": (B1,)})),
    ("cannot run on M2", CROSSING, Variant(), edited(crossing(), A1, machine="M2")),
    ("not positive", CROSSING, Variant(), crossing(0)),
    ("processing time", CROSSING, Variant(), edited(crossing(), A2, end=4, leave=4)),
    ("leaves before", CROSSING, BLOCKING, edited(crossing(), A2, leave=4)),
    ("leaves after", CROSSING, Variant(), edited(crossing(), A2, leave=6)),
    ("max_time", CROSSING, BLOCKING, edited(crossing(9), A2, leave=7)),
    ("two places", CROSSING, Variant(), edited(crossing(), A2, arrive=-3, start=-3, end=-1, leave=-1)),
    ("no storage", CROSSING, BLOCKING, A2_LATE),
    ("no storage", CROSSING, Variant(buffers="no-wait"), A2_LATE),
    ("two parts at once", CROSSING, Variant(), crossing(4)),
    ("two parts at once", CROSSING, Variant(), edited(crossing(), B1, arrive=-2, start=-2, end=1, leave=1)),
    ("no time for the setup", CROSSING, Variant(setups="anticipatory"), edited(crossing(), A1, setup=2)),
    ("no time for the setup", CROSSING, Variant(setups="anticipatory", setup_times="max"), crossing(9)),
    ("wrong setup time", CROSSING, Variant(setups="non-anticipatory"), edited(crossing(7), A1, setup=2)),
    ("swap machines", CROSSING, Variant(buffers="blocking-no-swap"), crossing()),
    ("the shop takes longer", CROSSING, Variant(height=1), B_LATE),
    ("M1 takes longer", CROSSING, Variant(height=1, height_per="machine"), B_LATE),
    ("A copy 1 takes longer", CELL, Variant(robot=True, height=1, height_per="job"), cell(7)),
    ("than the makespan", CROSSING, Variant(objective="makespan"), crossing(4)),
    ("link", linked(4, 1), Variant(), crossing()),
    ("link", linked(-2, 0), Variant(objective="makespan"), crossing()),
    ("whole number", CROSSING, Variant(whole_times=True), crossing("5.5")),
    ("robot's moves", CELL, ROBOT, replace(cell(), moves=cell().moves[1:])),
    ("wrong places", CELL, ROBOT, edited(cell(), A1, "moves", source="Out")),
    ("transport time", CELL, ROBOT, edited(cell(10), A1, "moves", start=-1)),
    ("robot cannot get", CELL, ROBOT, cell(8)),
    ("before it has emptied", CELL, GRIPPER, cell(4)),
]


@pytest.mark.parametrize(("instance", "variant", "schedule"), SOUND)
def test_a_sound_schedule_passes(instance, variant, schedule):
    assert violations(instance, variant, schedule) == []


@pytest.mark.parametrize(("words", "instance", "variant", "schedule"), BROKEN, ids=[case[0] for case in BROKEN])
def test_a_broken_schedule_is_told_its_fault(words, instance, variant, schedule):
    assert any(words in fault for fault in violations(instance, variant, schedule))


@pytest.mark.parametrize(("time", "sound"), [(0, True), (1, False), (3, True), (5, False)])
def test_a_step_of_no_length_needs_its_machine_free(time, sound):
    jobs = (Job("A", (Operation({"M": Fraction(3)}),)), Job("B", (Operation({"M": Fraction(0)}),)))
    schedule = Schedule(Fraction(4), (row(A1, "M", 0, 3), row(B1, "M", time, time)), (), {"M": (A1, B1)})
    assert (violations(Instance(("M",), jobs), Variant(), schedule) == []) == sound
