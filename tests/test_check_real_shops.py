"""The schedule check on units, stores, pools, lots, families and the cap, with schedules that are written out."""

from dataclasses import replace
from fractions import Fraction

import pytest

from engine.model.check import violations
from engine.model.instance import Instance, Job, Operation, Pool, Robot, Store
from engine.model.schedule import Hold, Move, Rotation, Schedule, ScheduledOperation
from engine.model.variant import Variant

PLAIN, MAKESPAN, LIMITED = Variant(), Variant(objective="makespan"), Variant(buffers="limited")
EARLY, LOADED = Variant(setups="anticipatory"), Variant(setups="non-anticipatory")
NO_SWAP = Variant(buffers="blocking-no-swap")
ONE, SECOND, PAIR, PAIR_LATER = Rotation(), Rotation(2), Rotation(1, 2), Rotation(1, 2, 1)


def job(name, *steps, **fields):
    """A step is a machine, a time, and perhaps further fields."""
    route = (Operation({machine: Fraction(time)}, **dict(*more)) for machine, time, *more in steps)
    return Job(name, tuple(route), **fields)


def shop(*jobs, **fields):
    return Instance(("M", "N", "O"), jobs, **fields)


def row(name, machine, start, end, unit=ONE, **fields):
    """`name` is a job and a step, as in A1."""
    times = {"arrive": start, "start": start, "end": end, "leave": end, **fields}
    times = {field: Fraction(time) for field, time in times.items()}
    return ScheduledOperation(name[0], 1, int(name[1]), machine, unit=unit, **times)


def hold(name, resource, purpose, start, end, member=ONE):
    return Hold(name[0], 1, int(name[1]), resource, purpose, Fraction(start), Fraction(end), member)


def plan(value, *rows):
    """Each machine takes its operations in the order given."""
    operations = tuple(each for each in rows if isinstance(each, ScheduledOperation))
    orders = {machine: tuple(each.key for each in operations if each.machine == machine) for machine in "MNO"}
    moves = tuple(each for each in rows if isinstance(each, Move))
    holds = tuple(each for each in rows if isinstance(each, Hold))
    return Schedule(Fraction(value), operations, moves, orders, tuple(move.key for move in moves), holds)


def assert_verdict(words, instance, variant, schedule):
    """Without `words` the schedule is sound."""
    faults = violations(instance, variant, schedule)
    assert any(words in fault for fault in faults) if words else faults == []


TWINS = shop(job("A", ("M", 10)), units={"M": 2})
TWO_JOBS = shop(job("A", ("M", 6)), job("B", ("M", 4)), units={"M": 2})
INSTANT = shop(job("A", ("M", 10)), job("B", ("M", 0)), units={"M": 2})
CHANGING = replace(TWO_JOBS, setups={"M": {"A": {"B": Fraction(2)}}})
CROSSING = shop(job("A", ("M", 3), ("N", 2)), job("B", ("N", 3), ("M", 2)), units={"M": 2})


def crossing(unit):
    return plan(6, row("A1", "M", 0, 3), row("B2", "M", 3, 5, unit), row("B1", "N", 0, 3), row("A2", "N", 3, 5))


@pytest.mark.parametrize(
    ("words", "instance", "variant", "schedule"),
    [
        ("", TWINS, PLAIN, plan(5, row("A1", "M", 0, 10, PAIR))),
        ("", TWINS, NO_SWAP, plan(5, row("A1", "M", 0, 10, PAIR))),
        ("two parts at once", TWINS, PLAIN, plan("4.9", row("A1", "M", 0, 10, PAIR))),
        ("two parts at once", TWINS, PLAIN, plan(5, row("A1", "M", 0, 10))),
        ("other units than its 2", TWINS, PLAIN, plan(4, row("A1", "M", 0, 10, Rotation(1, 3)))),
        ("other units than its 2", TWINS, PLAIN, plan(10, row("A1", "M", 0, 10, Rotation(0)))),
        ("group of 0", TWINS, PLAIN, plan(10, row("A1", "M", 0, 10, Rotation(1, 0)))),
        ("group of 2", TWINS, MAKESPAN, plan(10, row("A1", "M", 0, 10, PAIR))),
        # Unit 1 has A from 0 to 6, and B of the next repetition from 6 to 10.
        ("", TWO_JOBS, PLAIN, plan(5, row("A1", "M", 0, 6, PAIR), row("B1", "M", 1, 5, PAIR_LATER))),
        ("two parts at once", TWO_JOBS, PLAIN, plan(5, row("A1", "M", 0, 6, PAIR), row("B1", "M", 1, 5, PAIR))),
        ("in two groups", TWO_JOBS, PLAIN, plan(20, row("A1", "M", 0, 6, PAIR), row("B1", "M", 6, 10, SECOND))),
        ("", INSTANT, PLAIN, plan(5, row("A1", "M", 0, 10, PAIR), row("B1", "M", 5, 5, PAIR_LATER))),
        ("two parts at once", INSTANT, PLAIN, plan(5, row("A1", "M", 0, 10, PAIR), row("B1", "M", 3, 3, PAIR))),
        ("", CHANGING, EARLY, plan(6, row("A1", "M", 0, 6), row("B1", "M", 0, 4, SECOND))),
        ("", CHANGING, EARLY, plan(6, row("A1", "M", 0, 6, PAIR), row("B1", "M", 8, 12, PAIR, setup=2))),
        ("no time", CHANGING, EARLY, plan(6, row("A1", "M", 0, 6, PAIR), row("B1", "M", 7, 11, PAIR, setup=2))),
        (
            "",
            CHANGING,
            replace(MAKESPAN, setups="anticipatory"),
            plan(6, row("A1", "M", 0, 6), row("B1", "M", 0, 4, SECOND)),
        ),
        ("", CROSSING, NO_SWAP, crossing(SECOND)),
        ("swap machines", CROSSING, NO_SWAP, crossing(ONE)),
    ],
)
def test_units(words, instance, variant, schedule):
    assert_verdict(words, instance, variant, schedule)


@pytest.mark.parametrize(("words", "value"), [("", 6), ("before it has emptied", "5.5")])
def test_the_robot_empties_a_unit_before_it_sets_out_to_load_it(words, value):
    # A unit is taken from 0 to 12, and the robot needs no time to go back.
    route = job("A", ("M", 10, {"transport": Fraction(1)}), transport_out=Fraction(1))
    moves = (
        Move("A", 1, 1, "In", "M", Fraction(0), Fraction(1)),
        Move("A", 1, 2, "M", "Out", Fraction(11), Fraction(12)),
    )
    instance, schedule = shop(route, units={"M": 2}, robot=Robot()), plan(value, row("A1", "M", 1, 11, PAIR), *moves)
    assert_verdict(words, instance, Variant(robot=True, buffers="blocking"), schedule)


def stored(*stores):
    return shop(job("A", ("M", 3), ("N", 3)), stores=stores)


def waiting(time, *holds):
    return plan(3, row("A1", "M", 0, 3), row("A2", "N", 3 + time, 6 + time), *holds)


@pytest.mark.parametrize(
    ("words", "instance", "variant", "schedule"),
    [
        ("", stored(Store("S", 0)), LIMITED, waiting(0)),
        ("room for 0", stored(Store("S", 0)), LIMITED, waiting(1, hold("A2", "S", "waits", 3, 4))),
        ("", stored(Store("S", 1)), LIMITED, waiting(3, hold("A2", "S", "waits", 3, 6))),
        ("holds 2 parts", stored(Store("S", 1)), LIMITED, waiting(4, hold("A2", "S", "waits", 3, 7))),
        ("", stored(Store("S", 2)), LIMITED, waiting(4, hold("A2", "S", "waits", 3, 7, PAIR))),
        ("taken twice", stored(Store("S", 2)), LIMITED, waiting(4, hold("A2", "S", "waits", 3, 7))),
        ("", stored(Store("S", None)), LIMITED, waiting(90, hold("A2", "S", "waits", 3, 93, None))),
        ("name places", stored(Store("S", None)), LIMITED, waiting(1, hold("A2", "S", "waits", 3, 4))),
        ("do not name", stored(Store("S", 1)), LIMITED, waiting(1, hold("A2", "S", "waits", 3, 4, None))),
        ("other places", stored(Store("S", 1)), LIMITED, waiting(1, hold("A2", "S", "waits", 3, 4, SECOND))),
        ("not those", stored(Store("S", 1)), LIMITED, waiting(1)),
        ("not those", stored(Store("S", 1)), LIMITED, waiting(0, hold("A2", "S", "waits", 3, 3))),
        ("no storage", stored(Store("S", 1, after=("N",))), LIMITED, waiting(1)),
        ("no storage", stored(Store("S", 1)), Variant(buffers="blocking"), waiting(1)),
        ("room for 0", stored(Store("S", 0, before=("N",)), Store("T", 5)), LIMITED, waiting(1)),
        ("", stored(Store("S", 0)), replace(LIMITED, places=1), waiting(1, hold("A2", "Before N", "waits", 3, 4))),
        ("", stored(), Variant(max_wip=2), waiting(0)),
        ("3 parts are in the shop", stored(), Variant(max_wip=2), waiting(1)),
        ("", stored(), replace(MAKESPAN, max_wip=1), replace(waiting(0), value=Fraction(6))),
        (
            "",
            shop(job("A", ("M", 3)), job("B", ("N", 0))),
            Variant(max_wip=1),
            plan(3, row("A1", "M", 0, 3), row("B1", "N", 1, 1)),
        ),
    ],
)
def test_stores_and_the_cap(words, instance, variant, schedule):
    assert_verdict(words, instance, variant, schedule)


def staffed(pool, time=2, **fields):
    return shop(job("A", ("M", 3, fields)), job("B", ("N", time)), pools=(pool,))


def served(start, member=ONE, purpose="runs", **fields):
    holds = hold("A1", "P", purpose, 0, 3), hold("B1", "P", purpose, start, start + 2, member)
    return plan(5, row("A1", "M", 0, 3), row("B1", "N", start, start + 2, **fields), *holds)


OPERATOR = Pool("P", runs=("M", "N"))
ONLY_A = hold("A1", "P", "runs", 0, 3)


@pytest.mark.parametrize(
    ("words", "instance", "variant", "schedule"),
    [
        ("", staffed(OPERATOR), PLAIN, served(3)),
        ("", staffed(OPERATOR), MAKESPAN, served(3)),
        ("", staffed(OPERATOR, needs=("P",)), PLAIN, served(3)),
        ("2 of P", staffed(OPERATOR), PLAIN, served(4)),
        ("2 of P", staffed(OPERATOR), MAKESPAN, served(2)),
        ("2 of P", staffed(Pool("P", runs=("N",)), needs=("P",)), PLAIN, served(2)),
        ("", staffed(replace(OPERATOR, count=2)), PLAIN, served(2, SECOND)),
        ("taken twice", staffed(replace(OPERATOR, count=2)), PLAIN, served(2)),
        ("", staffed(OPERATOR), PLAIN, served(3, arrive=1)),
        ("wrong wait", staffed(OPERATOR), Variant(buffers="no-wait"), served(3, arrive=1)),
        (
            "wrong wait",
            staffed(Pool("P", runs=("M",))),
            PLAIN,
            plan(5, row("A1", "M", 0, 3), row("B1", "N", 3, 5, arrive=1), ONLY_A),
        ),
        ("", staffed(OPERATOR, 0), PLAIN, plan(3, row("A1", "M", 0, 3), row("B1", "N", 1, 1), ONLY_A)),
        ("", staffed(Pool("P", carries=("A", "B"))), PLAIN, served(3, purpose="carries")),
        ("2 of P", staffed(Pool("P", carries=("A", "B"))), PLAIN, served(2, purpose="carries")),
        ("2 of P", staffed(Pool("P", runs=("M",), carries=("A",))), PLAIN, served(3)),
    ],
)
def test_operators_tools_and_pallets(words, instance, variant, schedule):
    assert_verdict(words, instance, variant, schedule)


def set_up(begin, arrive, start, pool=True):
    """A from 0 to 1, and then B, whose setup takes 2."""
    rows = row("A1", "M", 0, 1), row("B1", "M", start, start + 1, arrive=arrive, setup=2, setup_start=begin)
    return plan(10, *rows, *[hold("B1", "P", "sets_up", begin, begin + 2)] * pool)


UNATTENDED = shop(job("A", ("M", 1)), job("B", ("M", 1, {"setup": {"M": Fraction(2)}})))
SETTER = replace(UNATTENDED, pools=(Pool("P", sets_up=("M",)),))


@pytest.mark.parametrize(
    ("words", "instance", "variant", "schedule"),
    [
        ("", SETTER, EARLY, set_up(1, 5, 5)),
        ("", SETTER, replace(EARLY, buffers="no-wait"), set_up(2, 5, 5)),
        ("no time for the setup", SETTER, EARLY, set_up(0, 5, 5)),
        ("wrong wait", SETTER, EARLY, set_up(4, 5, 5)),
        ("", SETTER, LOADED, set_up(3, 1, 5)),
        ("wrong wait", SETTER, replace(LOADED, buffers="no-wait"), set_up(3, 1, 5)),
        ("wrong wait", SETTER, LOADED, set_up(1, 1, 5)),
        ("wrong wait", SETTER, LOADED, set_up(1, 2, 3)),
        ("wrong wait", SETTER, EARLY, plan(10, row("A1", "M", 0, 1), row("B1", "M", 5, 6, setup=2))),
        ("not those", SETTER, EARLY, set_up(1, 5, 5, pool=False)),
        ("whole number", SETTER, replace(EARLY, whole_times=True), set_up(1.5, 5, 5)),
        ("", UNATTENDED, EARLY, set_up(3, 5, 5, pool=False)),
        ("wrong wait", UNATTENDED, EARLY, set_up(1, 5, 5, pool=False)),
        ("wrong wait", UNATTENDED, LOADED, set_up(3, 1, 5, pool=False)),
    ],
)
def test_setters(words, instance, variant, schedule):
    assert_verdict(words, instance, variant, schedule)


@pytest.mark.parametrize(
    ("table", "setup_times", "to_a", "to_b"),
    [
        ({"A": {"B": 0, "G": 2}, "F": {"B": 3, "G": 4}}, "sequence", 0, 0),
        ({"A": {"G": 2}, "F": {"B": 3, "G": 4}}, "sequence", 0, 2),
        ({"F": {"B": 3, "G": 4}}, "sequence", 0, 3),
        ({"F": {"G": 4}}, "sequence", 0, 4),
        ({"G": {"F": 1}}, "sequence", 1, 5),
        ({"G": {"F": 1}}, "max", 1, 1),
        ({}, "max", 0, 5),
    ],
)
def test_the_first_setup_found_counts(table, setup_times, to_a, to_b):
    jobs = job("A", ("M", 1), family="F"), job("B", ("M", 1, {"setup": {"M": Fraction(5)}}), family="G")
    instance, variant = shop(*jobs, setups={"M": table}), replace(EARLY, setup_times=setup_times)
    for words, setup in [("", to_b), ("wrong setup", to_b + 1)]:
        schedule = plan(20, row("A1", "M", 0, 1, setup=to_a), row("B1", "M", 9, 10, setup=setup))
        assert_verdict(words, instance, variant, schedule)


def test_a_step_needs_no_setup_of_its_own_after_itself():
    instance = shop(job("A", ("M", 1, {"setup": {"M": Fraction(5)}}), quantity=2))
    assert_verdict("", instance, EARLY, plan(2, row("A1", "M", 0, 1), replace(row("A1", "M", 1, 2), copy=2)))


@pytest.mark.parametrize(("words", "time"), [("", 7), ("processing time", 1), ("processing time", 6)])
def test_a_lot_takes_its_time_for_each_batch_begun(words, time):
    instance = shop(job("A", ("M", 1, {"per_piece": {"M": Fraction(2)}, "batch": 4}), lot=10))
    assert_verdict(words, instance, PLAIN, plan(9, row("A1", "M", 0, time)))


def test_ten_thousand_units_and_pallets_take_turns():
    count, turns = 10_000, Rotation(1, 10_000, 17)
    instance = shop(job("A", ("M", count)), units={"M": count}, pools=(Pool("P", count, carries=("A",)),))
    rows = row("A1", "M", 0, count, turns), hold("A1", "P", "carries", 0, count, turns)
    assert_verdict("", instance, Variant(max_wip=count), plan(1, *rows))
    assert_verdict("10001 parts", instance, Variant(max_wip=count), plan("0.99999", *rows))
