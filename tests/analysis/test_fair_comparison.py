"""A change that only loosens a shop shows no loss, and search shows no gain. RONDO_CASES sets the number of shops."""

import random
from dataclasses import replace
from fractions import Fraction as F

import pytest
from planned_shops import BATCH, line, planned_shops

from engine import InputError, Result, Variant, solve
from engine import scenarios as s
from engine.analysis.fair_comparison import best_start
from engine.analysis.scenario_comparison import compare, comparison_table, with_starts
from engine.lessons.capacities import MILLING_LINE
from engine.lessons.storage import LINE
from engine.model import Sequencing


def loosenings(shop, rules):
    """Every kind of change that takes no schedule away. A shorter time does so only where parts may wait."""
    stays = any(step.max_time is not None for job in shop.jobs for step in job.operations)
    for machine in shop.machines:
        yield from (s.one_more_unit(shop, machine), s.AddMachine(machine), s.AddStore(machine))
        yield s.ScaleMachine(machine, F(1))
        if rules.buffers != "no-wait" and not rules.whole_times:
            yield s.ScaleMachine(machine, F(1, 2))
    yield from (s.AddPlaces(store.name) for store in rules.stores_of(shop))
    yield from (s.AddMembers(pool.name) for pool in shop.pools)
    if rules.max_wip:
        yield from (s.SetWipCap(rules.max_wip + 1), s.SetWipCap(None))
    if rules.height:
        yield from (s.SetHeight(rules.height + 1, rules.height_per), s.SetHeight(None))
    if rules.cyclic:
        yield from (s.PartSets(2), s.PartSets(3))
    if not rules.buffered and not (rules.whole_times and rules.blocking):  # a fractional time needs blocking
        yield s.SetBuffers("unlimited")
    if rules.buffers in ("blocking", "blocking-no-swap") or (rules.buffers == "no-wait" and not stays):
        yield from (s.SetBuffers("blocking"), s.SetBuffers("limited", 1))
    if rules.places is not None:
        yield s.SetBuffers("limited", rules.places + 1)


def unsearched(scenario, base):
    """With the result of a search that found nothing, or None if the changes do not fit."""
    try:
        shop = scenario.apply(base.instance, base.variant)
    except InputError:
        return None
    return replace(scenario, result=Result("unknown", *shop, "auto"))


def compared(base, *scenarios):
    return compare(base.instance, base.variant, base, scenarios)


@pytest.mark.parametrize("batch", range(6))
def test_a_looser_shop_starts_no_worse_than_the_schedule_that_it_has(batch):
    kinds = set()
    for seed, base in planned_shops(batch)[: BATCH // 4 if batch in (2, 3) else BATCH // 2]:
        for change in loosenings(base.instance, base.variant):
            if scenario := unsearched(s.Scenario("", (change,)), base):
                start = best_start((scenario.result.instance, scenario.result.variant), [base])
                assert start and start.value <= scenario.sets * base.value, (seed, change)
                kinds.add(type(change))
    assert kinds >= {s.AddSecondUnit, s.PartSets, s.SetBuffers, s.SetHeight, s.AddStore}


@pytest.mark.parametrize("batch", [0, 4])
def test_a_scenario_on_a_scenario_loses_nothing_of_what_that_has_found(batch):
    built = 0
    for seed, base in planned_shops(batch):
        rng = random.Random(seed)
        first = rng.choice(list(loosenings(base.instance, base.variant)))
        if not (parent := unsearched(s.Scenario("Parent", (first,)), base)):
            continue
        shop = parent.result.instance, parent.result.variant
        if child := unsearched(s.Scenario("Child", (first, rng.choice(list(loosenings(*shop))))), base):
            parent = replace(parent, result=solve(*shop, workers=1, iterations=3))
            as_it_is, middle, last = compared(base, parent, child)
            assert last.per_piece <= middle.per_piece <= as_it_is.per_piece, seed
            built += 1
    assert built


@pytest.mark.parametrize("batch", [0, 1, 2])
def test_more_search_for_a_change_that_changes_nothing_is_no_gain(batch):
    carried_back = 0
    for seed, base in planned_shops(batch)[:20]:
        base = replace(base, instance=replace(base.instance, machines=(*base.instance.machines, "Idle")))
        base = replace(base, plan=replace(base.plan, machines=(*base.plan.machines, Sequencing())))
        if base.variant.robot or not (idle := unsearched(s.Scenario("", (s.AddSecondUnit("Idle"),)), base)):
            continue
        searched = solve(idle.result.instance, idle.result.variant, workers=1, iterations=20)
        as_it_is, other = compared(base, replace(idle, result=searched))
        assert other.gain_over(as_it_is) == 0 and as_it_is.result.instance == base.instance, seed
        carried_back += as_it_is.value < base.value
    assert carried_back


def test_only_what_lies_beyond_the_bounds_is_certain():
    base, faster, slower = line([10, 5]), s.ScaleMachine("A", F(3, 5)), s.ScaleMachine("A", F(2))

    def sure(change, base_bound, own_bound):
        result = line([10 * change.factor, 5])
        scenario = s.Scenario("", (change,), replace(result, lower_bound=F(own_bound)).judged())
        header, rows = comparison_table(compared(replace(base, lower_bound=F(base_bound)).judged(), scenario))
        return tuple(rows[1][header.index(name)] for name in ("gain_percent", "certain_gain_percent"))

    assert [sure(faster, bound, 0) for bound in (10, 8, 6, 0)] == [(40, 40), (40, 25), (40, 0), (40, 0)]
    assert [sure(slower, 0, bound) for bound in (20, 15, 10)] == [(-100, -100), (-100, -50), (-100, 0)]


def test_an_unsolved_scenario_stays_so_and_starts_from_the_sets_in_a_row():
    base = solve(LINE, Variant(buffers="blocking"), workers=1)
    outcomes = compared(base, s.Scenario("Sets", (s.PartSets(3),)), s.Scenario("Mix", (s.PartMix((("Lid", 1),)),)))
    assert [outcome.unsolved for outcome in outcomes] == [False, True, True]
    assert [outcome.value for outcome in with_starts(outcomes[1:], outcomes)] == [3 * base.value, None]


def test_under_a_takt_scenarios_differ_in_their_work_in_progress():
    base = solve(MILLING_LINE, Variant(takt=12), workers=1)
    changes = s.ScaleMachine("Mill", F(3, 5)), s.PartSets(2), s.ScaleMachine("Mill", F(2))
    *scenarios, slow = (unsearched(s.Scenario("", (change,)), base) for change in changes)
    slow = replace(slow, result=solve(slow.result.instance, slow.result.variant, workers=1))
    as_it_is, faster, sets, slow = compared(base, *scenarios, slow)
    assert (faster.value, faster.wip_change(as_it_is), faster.wip_differs_surely(as_it_is)) == (12, F(-1, 4), True)
    assert (sets.value, sets.wip_change(as_it_is)) == (24, 0)
    assert (faster.verdict, slow.verdict) == ("meets the takt, the least work in progress", "cannot meet the takt")


@pytest.mark.parametrize("batch", [0, 4])
def test_under_a_takt_a_looser_shop_never_has_more_work_in_progress(batch):
    checked = 0
    for seed, free in planned_shops(batch)[:20]:
        if not free.variant.cyclic:
            continue
        base = best_start((free.instance, replace(free.variant, takt=free.value)), [free])
        for change in loosenings(base.instance, base.variant):
            if scenario := unsearched(s.Scenario("", (change,)), base):
                as_it_is, looser = compared(base, scenario)
                assert looser.result.average_wip <= as_it_is.result.average_wip, (seed, change)
                checked += 1
    assert checked
