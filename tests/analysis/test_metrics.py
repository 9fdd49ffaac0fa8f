from fractions import Fraction

import pytest

from engine import Instance, Job, Operation, Result, Schedule, ScheduledOperation, Variant, solve, variant_of
from engine.analysis.cycles import Activity, unroll
from engine.analysis.loads import Load, machine_loads
from engine.analysis.metrics import metrics_of
from engine.analysis.shares import shares_of
from engine.examples import load_example
from engine.model.wording import is_rounded, number


def result_with(value, rows, **rules):
    """Rows are job, step, machine, arrive, start, end, leave and setup."""
    uses = tuple(
        ScheduledOperation(job, 1, step, machine, *map(Fraction, times)) for job, step, machine, *times in rows
    )
    schedule = Schedule(Fraction(value), uses, (), {})
    jobs = tuple(
        Job(name, tuple(Operation({use.machine: use.end - use.start}) for use in uses if use.job == name))
        for name in dict.fromkeys(use.job for use in uses)
    )
    return Result("feasible", Instance(("M1", "M2"), jobs), Variant(**rules), "auto", schedule=schedule)


# A cycle of 10. A is in the shop from 0 to 14, and blocks M1 from 4 to 6. B is there from 7 to 9, after a setup of 1.
ROWS = [("A", 1, "M1", 0, 0, 4, 6, 0), ("A", 2, "M2", 6, 6, 14, 14, 0), ("B", 1, "M1", 7, 7, 9, 9, 1)]
CYCLIC = result_with(10, ROWS, buffers="blocking", setups="anticipatory")


def spans(unrolled, activity, key):
    return [(s.repetition, s.begin, s.end) for s in unrolled.spans if s.activity is activity and s.of.key == key]


def test_throughput_flow_times_and_work_in_progress():
    metrics = metrics_of(CYCLIC)
    assert metrics.throughput == Fraction(2, 10)
    assert metrics.flow_times == {("A", 1): 14, ("B", 1): 2}
    assert metrics.average_wip == Fraction(16, 10)
    assert metrics.peak_wip == 2  # two of A from 0 to 4, or A and B from 7 to 9


def test_a_part_that_leaves_makes_room_for_one_that_enters_at_that_instant():
    rows = [("A", 1, "M1", 0, 0, 4, 4, 0), ("B", 1, "M1", 4, 4, 10, 10, 0)]
    assert metrics_of(result_with(10, rows)).peak_wip == 1
    assert metrics_of(result_with(10, rows, objective="makespan")).peak_wip == 1


def test_shares_of_a_machine():
    shares = shares_of(CYCLIC)[0]
    assert shares.resource.name == "M1"
    assert (shares.busy, shares.blocked, shares.setup) == (Fraction(6, 10), Fraction(2, 10), Fraction(1, 10))
    assert shares.idle == Fraction(1, 10)


@pytest.mark.parametrize("example", ["robot-two-jobs", "blocking-setups"])
def test_no_resource_is_used_for_more_than_the_cycle(example):
    instance = load_example(example)
    result = solve(instance, variant_of(instance, buffers="blocking"), time_limit=2)
    metrics, shares = metrics_of(result), shares_of(result)
    assert len(shares) == len(instance.machines) + result.variant.robot
    assert all(0 <= each.idle < 1 for each in shares)
    assert metrics.average_wip <= metrics.peak_wip


def test_the_steady_state_holds_the_end_of_an_earlier_repetition():
    assert spans(unroll(CYCLIC, 2), Activity.PROCESSING, ("A", 1, 2)) == [(-1, -4, 4), (0, 6, 14), (1, 16, 24)]


def test_a_start_up_begins_empty():
    assert unroll(CYCLIC, 2, start_up=True).repetitions == [0, 1]


def test_blocked_time_follows_processing_and_an_anticipatory_setup_precedes_the_part():
    assert spans(unroll(CYCLIC, 1), Activity.BLOCKED, ("A", 1, 1)) == [(0, 4, 6)]
    assert spans(unroll(CYCLIC, 1), Activity.SETUP, ("B", 1, 1)) == [(0, 6, 7)]


def test_a_non_anticipatory_setup_follows_the_arrival():
    result = result_with(10, [("A", 1, "M1", 2, 5, 6, 6, 3)], setups="non-anticipatory")
    assert spans(unroll(result, 1), Activity.SETUP, ("A", 1, 1)) == [(0, 2, 5)]


def test_a_makespan_is_not_repeated():
    unrolled = unroll(result_with(14, ROWS, objective="makespan"), 5)
    assert (unrolled.repetitions, unrolled.horizon) == ([0], 14)


def test_loads_count_copies_and_keep_optional_work_apart():
    job = Job("J", (Operation({"M1": Fraction(3)}), Operation({"M1": Fraction(4), "M2": Fraction(5)})), quantity=2)
    assert machine_loads(Instance(("M1", "M2"), (job,))) == {"M1": Load(6, 8), "M2": Load(0, 10)}


def test_numbers():
    assert [number(value) for value in (Fraction(26, 3), 520, 8.5, 0, 1 / 521)] == [
        "8.67",
        "520",
        "8.5",
        "0",
        "0.00192",
    ]
    assert is_rounded(Fraction(26, 3)) and not is_rounded(Fraction(17, 2))
