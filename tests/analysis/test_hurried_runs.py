"""Hurried runs of random shops, against the schedule check of all their sets, and against brute force."""

from dataclasses import replace
from functools import cache
from itertools import pairwise, product

import pytest
from planned_shops import BATCH, planned_shops
from tiny_shops import goal_shop

from engine import InputError, Result, solve
from engine.analysis import hurried
from engine.analysis.demand import ShortRuns
from engine.analysis.whole_run import WholeRun, as_makespan
from engine.model.check import violations
from engine.solvers.solve import result_of_plan
from tests.solvers.brute_force import optimum

BATCHES = range(7)


@pytest.fixture(autouse=True)
def short_ends(monkeypatch):
    """A few sets then have a middle."""
    monkeypatch.setattr(hurried, "MOST_ENDS", 1)


@cache
def runs_of(batch):
    """Seeds and their `ShortRuns`. The last batch has takts."""
    if batch < 6:
        results = planned_shops(batch)
    else:
        results = [(seed, solve(*goal_shop(seed), workers=1, iterations=50)) for seed in range(BATCH // 2)]
    found = []
    for seed, result in results:
        try:
            found += [(seed, ShortRuns(result))] if result.schedule else []
        except InputError as error:
            assert "cannot be repeated" in str(error)
    return found


def searched(runs, sets):
    task = runs.search(sets, 60)
    cases = [replace(case, warm_start=runs.as_start(case)) for case in task.cases] if task else []
    return [solve(c.instance, c.variant, warm_start=c.warm_start, workers=1, iterations=60) for c in cases]


def check(run, orders):
    """The run's own times pass the engine's check as a makespan, and keep the rules between its sets."""
    whole = WholeRun(run.network, run.fold.sets)
    result, network = whole.checked(run, orders), whole.network
    schedule, parts = result.schedule, whole.as_they_enter(orders) if isinstance(orders, Result) else whole.in_sets()
    assert violations(result.instance, result.variant, schedule) == []
    keys = list(schedule.stays)
    in_sets = [[keys[part] for part in row] for row in parts]
    check_between_sets(run.network.problem, schedule, in_sets)
    made, lots = run.production(), {job.name: job.lot for job in network.problem.instance.jobs}
    assert made.finishes() == sorted((exit, lots[job]) for (job, _), (_, exit) in schedule.stays.items())
    assert made.finish == made.finishes()[-1][0]
    assert made.finish - made.run_out == max(entry for entry, _ in schedule.stays.values())


def check_between_sets(problem, schedule, sets):
    variant, stays, rows = problem.variant, schedule.stays, {row.key: row for row in schedule.operations}
    for number, parts in enumerate(sets):
        assert min(stays[part][0] for part in parts) >= number * (variant.takt or 0)
    for early, late in zip(sets, sets[variant.height :], strict=False) if variant.height else ():
        if variant.height_per == "machine":
            own = ([row for row in rows.values() if row.key[:2] in parts] for parts in (early, late))
            assert all(a.leave <= b.arrive for a, b in product(*own) if a.machine == b.machine)
        else:
            pairs = zip(early, late, strict=True) if variant.height_per == "job" else product(early, late)
            assert all(stays[a][1] <= stays[b][0] for a, b in pairs)

    def start(end, number):
        return rows[(*next(part for part in sets[number] if part[0] == end[0]), end[1])].start

    for link, number in product(problem.instance.links, range(len(sets))):
        if 0 <= number + link.height < len(sets):
            assert start(link.target, number + link.height) >= start(link.source, number) + link.lag


def is_regular(runs):
    """Whether leaving a part out never holds another up, as a shorter setup on a loaded machine or a longer gap can."""
    gaps = [resource for resource in runs.network.resources if resource.has_gaps]
    tables = [resource.gap_table for resource in gaps]
    detours = any((table[:, None, :] > table[:, :, None] + table[None, :, :]).any() for table in tables)
    shop, rules = runs.result.instance, runs.result.variant
    timed = rules.buffers != "unlimited" or shop.links or shop.pools
    return not (detours or (gaps and shop.pools) or (timed and any(resource.loaded for resource in gaps)))


@pytest.mark.parametrize("batch", BATCHES)
def test_the_schedules_orders_give_runs_that_pass_the_check(batch):
    folded = 0
    for seed, runs in runs_of(batch):
        assert runs.timetables, seed
        for timetable in runs.timetables[:: max(len(runs.timetables) - 1, 1)]:
            for sets in (1, 2 + seed % 3, 2 * timetable.ends + 2 + seed % 7):
                if run := timetable.hurried(sets):
                    check(run, timetable)
                    folded += bool(run.fold.hidden)
                assert run or not is_regular(runs), seed
    assert folded


@pytest.mark.parametrize("batch", BATCHES)
def test_more_sets_take_no_less_time_and_hurrying_never_takes_more(batch):
    regular = [(seed, runs) for seed, runs in runs_of(batch) if is_regular(runs)]
    assert regular
    for seed, runs in regular:
        counts = [*range(1, 2 * runs.timetables[0].ends + 5), 999_999, 1_000_000]
        finishes = [runs.best(sets).made.finish for sets in counts]
        assert all(a <= b for a, b in pairwise(finishes)), seed
        assert finishes[-1] - finishes[-2] == runs.best(1).made.period, seed
        gains = [runs.at_cycle_times(sets).finish - finish for sets, finish in zip(counts, finishes, strict=True)]
        assert min(gains) >= 0, seed


@pytest.mark.parametrize("batch", BATCHES)
def test_searched_runs_pass_the_check(batch):
    checked = 0
    for seed, runs in runs_of(batch)[::2]:
        results = searched(runs, sets := 2 + seed % 2)
        for candidate in (each for result in results if result.schedule for each in runs.found(sets, result)):
            check(*candidate)
            checked += 1
        best, own = runs.best(sets, results), runs.best(sets)
        assert own.source == "cycle" or best.bound <= best.made.finish <= own.made.finish, seed
    assert checked


@pytest.mark.parametrize("batch", BATCHES)
def test_a_longer_search_is_cut_down_to_a_run_that_passes_the_check(batch):
    checked = 0
    for seed, runs in runs_of(batch)[1::3]:
        (longer, whole), found = (WholeRun(runs.network, sets) for sets in (3, 2)), searched(runs, 3)[-1]
        if found.schedule:
            problem = whole.network.problem
            cut = result_of_plan(problem.instance, problem.variant, whole.cut_from(longer, found), "auto")
            assert not is_regular(runs) or cut.value <= found.value, seed
            for candidate in runs.found(2, found):
                check(*candidate)
                checked += 1
    assert checked


@pytest.mark.parametrize("batch", [0, 1, 4, 5])
def test_one_set_and_two_are_finished_when_brute_force_says(batch):
    compared = 0
    for (seed, runs), sets in product(runs_of(batch), (1, 2)):
        shop, rules = runs.result.instance, runs.result.variant
        if sets * len(runs.network.uses) > 6:
            continue
        least, best = optimum(*as_makespan(shop, rules, sets)), runs.best(sets, searched(runs, sets))
        if least is not None:
            assert best.made.finish >= least >= best.bound, seed
        if least is not None and rules.cyclic and (sets == 1 or not (shop.links or rules.height == 1)):
            assert (best.made.finish, best.proved) == (least, True), seed
            compared += 1
    assert compared
