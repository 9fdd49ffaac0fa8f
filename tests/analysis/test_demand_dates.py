from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product
from threading import Event

import pytest
from planned_shops import line, planned_shops, with_plan

from engine import InputError, Instance, Job, Link, Operation, Variant, generate, solve, variant_of
from engine.analysis.demand import MOST_SEARCHED, ShortRuns, production
from engine.analysis.first_set import first_set


def test_a_line_fills_runs_and_empties():
    # The first part takes 3 + 5 + 2, and one more follows every 5. The last enters at 9 x 3.
    made = production(line([3, 5, 2]), 10)
    assert (made.start_up, made.run_out, made.finish, made.parts) == (10, 28, 55, 10)
    assert (made.steady_per_shift(Fraction(20)), made.shifts(Fraction(20)), made.shifts(Fraction(55))) == (4, 3, 1)
    assert (made.per_shift(Fraction(11)), made.per_shift(Fraction(100))) == (2, 10)
    assert [made.in_shift(number, Fraction(20))["J"] for number in (1, 2, 3, 4)] == [3, 4, 3, 0]


def test_a_makespan_repeats_with_its_changeover():
    job = Job("J", (Operation({"A": Fraction(4)}),))
    shop = Instance(("A",), (job,), setups={"A": {"J": {"J": Fraction(1)}}})
    once = with_plan(shop, Variant(objective="makespan", setups="anticipatory"))
    assert (once.value, production(once, 3).finish) == (4, 4 + 1 + 4 + 1 + 4)
    hasty = replace(shop, links=(Link(("J", 1), ("J", 1), Fraction(-2), -1),))
    with pytest.raises(InputError, match="cannot be repeated"):
        production(with_plan(hasty, once.variant), 2)


def test_no_sets_and_no_shift_are_refused():
    with pytest.raises(InputError, match="at least 1"):
        production(line([1]), 0)
    with pytest.raises(InputError, match="shift"):
        production(line([1]), 1).shifts(Fraction(0))


def spans_that_keep_the_rules(result, laps):
    """How long the set takes with each part so many cycles later, for each choice that keeps links and heights."""
    schedule, height = result.schedule, result.variant.height_of("machine")
    cycle, rows = schedule.value, schedule.operations
    for choice in laps:
        later = {part: lap * cycle for part, lap in zip(schedule.stays, choice, strict=True)}
        start = {(row.job, row.step): row.start + later[row.job, 1] for row in rows if row.copy == 1}
        linked = all(start[x.target] + x.height * cycle >= start[x.source] + x.lag for x in result.instance.links)
        pairs = ((a, b) for a, b in product(rows, repeat=2) if height and a.machine == b.machine)
        if linked and all(a.leave + later[a.key[:2]] <= b.arrive + later[b.key[:2]] + height * cycle for a, b in pairs):
            times = [time + later[part] for part, stay in schedule.stays.items() for time in stay]
            yield max(times) - min(times)


def test_the_first_set_is_the_soonest_that_the_schedule_and_its_rules_allow():
    shortened = 0
    for seed, result in planned_shops(0) + planned_shops(1) + planned_shops(2):
        if not result.variant.cyclic or len(stays := result.schedule.stays) > 4:
            continue
        entries, exits = zip(*first_set(result).values(), strict=True)
        laps = [(new - old) / result.value for new, (old, _) in zip(entries, stays.values(), strict=True)]
        assert all((lap - laps[0]).denominator == 1 for lap in laps) and min(entries) == 0, seed
        assert list(spans_that_keep_the_rules(result, [laps])) == [max(exits)], seed
        assert max(exits) <= min(spans_that_keep_the_rules(result, product(range(3), repeat=len(stays)))), seed
        shortened += max(exits) < max(exit for _, exit in stays.values())
    assert shortened


def test_the_first_set_under_a_takt_skips_the_idle_time_unless_a_link_needs_it():
    # The link keeps K 8 behind J. With a height of 1, that K may be counted to the set of the J that follows it.
    jobs = tuple(Job(name, (Operation({"A": Fraction(1)}),)) for name in "JK")
    window = Link(("J", 1), ("K", 1), Fraction(8))
    result = with_plan(Instance(("A",), jobs, links=(window,)), Variant(takt=10))
    assert production(result, 3).finish == 9 + 2 * 10
    looser = replace(result, instance=replace(result.instance, links=(replace(window, height=1),)))
    assert ShortRuns(looser).at_cycle_times(3).finish == 3 + 2 * 10
    assert production(looser, 3).finish == 2 + 2 * 10


def test_counts_agree_with_a_list_of_all_parts():
    for seed, result in planned_shops(0) + planned_shops(2):
        if not result.variant.cyclic:
            continue
        made = production(result, 4 if seed % 2 else 120)
        finished = [time for time, _ in made.finishes()]
        assert (finished[-1], len(finished)) == (made.finish, made.parts), seed
        shift, total = made.finish / 3 + Fraction(seed % 3, 7), Counter()
        for number in range(1, made.shifts(shift) + 1):
            total.update(made.in_shift(number, shift))
            assert total.total() == sum(end <= number * shift for end in finished), seed
        for job in result.instance.jobs:
            first, last = made.first_and_last(job.name)
            counts = [made.finished_by(time)[job.name] for time in (first - made.tick, first, last - made.tick, last)]
            assert counts[0] == 0 < counts[1] and counts[2] < counts[3] == made.sets * job.quantity, seed
            assert made.finished_by(made.start_up)[job.name] >= job.quantity, seed
        before = made.finished_by(made.start_up - made.tick)
        assert any(before[job.name] < job.quantity for job in result.instance.jobs), seed


@pytest.mark.parametrize(
    ("rules", "period"),
    [
        ({}, 5),
        ({"objective": "makespan"}, 5),
        ({"height": 1}, 10),
        ({"height": 10_000}, 5),
        ({"height": 1, "height_per": "job"}, 10),
        ({"takt": Fraction(22, 3)}, Fraction(22, 3)),
    ],
)
def test_a_run_of_any_length_keeps_the_height_and_the_takt(rules, period):
    runs = ShortRuns(line([3, 5, 2], **rules))
    for sets in 1, 2, 101, 102, 1_000_000:
        assert runs.best(sets).made.finish == 10 + (sets - 1) * period


def test_a_million_sets_of_long_times_are_counted_exactly():
    made = production(line([10**12, Fraction(1, 3)]), 10**6)
    assert made.finish == 10**18 + Fraction(1, 3) and made.finished_by(Fraction(10**18)) == {"J": 10**6 - 1}


def with_search(runs, sets):
    return runs.best(sets, list(runs.search(sets, 60).run(lambda _: None, Event())))


def test_one_set_is_finished_at_the_least_makespan_with_a_proof():
    shop = generate("taillard", jobs=6, machines=6)
    runs = ShortRuns(solve(shop, variant_of(shop, objective="cycle-time"), workers=1, iterations=50))
    least, best = solve(shop, variant_of(shop, objective="makespan"), time_limit=60), with_search(runs, 1)
    assert (best.made.finish, best.proved, best.source) == (least.value, True, "search")
    assert least.value < runs.best(1).made.finish <= runs.at_cycle_times(1).finish and not runs.best(1).proved
    assert runs.search(MOST_SEARCHED) is None and ShortRuns(least).search(1) is None
    assert ShortRuns(least).best(1).proved


def two_jobs(first, second, **more):
    jobs = (
        Job(name, tuple(Operation({machine: Fraction(time)}) for machine, time in route.items()))
        for name, route in (("J", first), ("K", second))
    )
    return Instance(("A", "B"), tuple(jobs), **more)


def test_a_short_run_saves_changeovers_and_no_shorter_one_takes_longer():
    setups = {"A": {"J": {"K": Fraction(10)}, "K": {"J": Fraction(10)}}}
    runs = ShortRuns(with_plan(two_jobs({"A": 1}, {"A": 1}, setups=setups), Variant(setups="anticipatory")))
    found = list(runs.search(4, 60).run(lambda _: None, Event()))
    assert (runs.best(4).made.finish, runs.best(4, found).made.finish) == (8 + 7 * 10, 8 + 10)
    assert (runs.best(3, found).made.finish, runs.best(3, found).proved) == (6 + 10, False)


def test_under_a_takt_each_set_takes_the_best_orders_of_one():
    runs = ShortRuns(with_plan(two_jobs({"A": 5, "B": 1}, {"A": 1, "B": 5}), Variant(takt=20)))
    assert with_search(runs, 100_000).made.finish == 99_999 * 20 + 7


def test_a_run_whose_first_setups_cannot_be_left_out_is_an_estimate():
    # The link ties the start on B to that on A, with the setup of B between them.
    steps = Operation({"A": Fraction(1)}), Operation({"B": Fraction(1)})
    link, setups = Link(("J", 1), ("J", 2), Fraction(3)), {"B": {"J": {"J": Fraction(2)}}}
    shop = Instance(("A", "B"), (Job("J", steps),), setups=setups, links=(link,))
    best = with_search(ShortRuns(with_plan(shop, Variant(buffers="no-wait", setups="non-anticipatory"))), 3)
    assert (best.source, best.proved, best.made.finish) == ("cycle", False, 4 + 2 * 3)
