"""Sweeps of a lever, the front, and the schedules that results hand to each other."""

from dataclasses import replace
from fractions import Fraction as F
from itertools import pairwise

import pytest

from engine import Instance, Job, Operation, Pool, Store, Variant, solve, variant_of
from engine.analysis.handover import best_of_same_rules, evened, no_worse_than, pooled, rank
from engine.analysis.levers import CAP, HEIGHT, Lever, lever_of, levers_of
from engine.analysis.points import points_of
from engine.analysis.sweep import MOST_VALUES, Sweep, ladder, usual_range
from engine.analysis.sweep_findings import findings
from engine.background import Case, Sweeping, Ticket
from engine.examples import load_example
from engine.model.check import violations
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import Settings
from engine.solvers.solve import result_of_plan, start_run

PATIENCE = 60
LINE = Instance(("A", "B", "C"), (Job("J", (Operation({"A": 3}), Operation({"B": 10}), Operation({"C": 3}))),))
CELL = replace(
    load_example("heights"), stores=(Store("Rack", 1),), pools=(Pool("Crew", 2, runs=("M1", "M2", "M3")),), settings={}
)
LEVERS = [CAP, Lever("places"), Lever("store", "Rack"), Lever("pool", "Crew"), Lever("units", "M1")]


def swept(shop, lever, values, variant=None):
    sweep = Sweep(Case(shop, variant or variant_of(shop), time_limit=PATIENCE), lever, tuple(values))
    return tuple(Sweeping(sweep).run(None, None))


def serial(shop, variant):
    """A poor schedule, with no bound."""
    return result_of_plan(shop, variant, serial_plan(start_run(shop, variant, Settings()).network), "auto")


def test_the_front_has_the_least_average_at_each_cycle_time_also_where_that_needs_a_higher_peak():
    shop = load_example("robot-four-jobs")
    points = points_of(CAP, swept(shop, CAP, range(1, 9)))
    front = [point.front for point in points if point.front]
    assert [(at.cap, at.cycle) for at in front] == [(1, 85), (2, 50), (3, 44)]
    assert all(at.cycle_proved and at.wip_proved for at in front)
    for at in front:
        assert at.wip == solve(shop, variant_of(shop, takt=at.cycle, least_wip=True), time_limit=PATIENCE).average_wip
    capped = next(point for point in points if point.value == 2)
    assert capped.front is None and capped.result.average_wip > front[1].wip
    assert max(point.value or 0 for point in points) == 3
    assert findings(CAP, points)[0].startswith("Cap 3: enough for the shortest possible cycle, 44")


def test_a_proof_under_a_cap_is_none_for_the_front():
    shop = load_example("robot-four-jobs")
    capped = [point for point in swept(shop, CAP, [2]) if not point.variant.takt]
    point = points_of(CAP, capped)[0]
    assert (point.result.wip_proved, point.front.cycle_proved, point.front.wip_proved) == (True, True, False)


@pytest.mark.parametrize("lever", LEVERS, ids=lambda lever: lever.kind)
def test_each_point_is_what_its_shop_gives_and_is_known_by_its_lever(lever):
    variant = variant_of(CELL)
    results = swept(CELL, lever, range(lever.least, lever.least + 3))
    assert lever in levers_of(CELL, variant) and lever_of(results) == lever
    for point in results:
        assert point.value == solve(point.instance, point.variant, time_limit=PATIENCE).value
        assert lever.reaches(CELL, variant, point) and not lever.reaches(CELL, replace(variant, height=1), point)


@pytest.mark.parametrize("lever", LEVERS, ids=lambda lever: lever.kind)
def test_a_looser_point_that_is_solved_badly_takes_the_schedule_of_a_tighter_one(lever):
    tight = solve(*lever.set(CELL, variant_of(CELL), 2), time_limit=PATIENCE)
    looser = [serial(*lever.set(CELL, variant_of(CELL), value)) for value in [3, *[None] * lever.can_be_lifted]]
    assert all(rank(point) > rank(tight) for point in looser)
    for point in *evened(lever, [tight, *looser]), *(no_worse_than(tight, point) for point in looser):
        assert rank(point) <= rank(tight) and not violations(point.instance, point.variant, point.schedule)


def test_a_sweep_ends_at_the_bound_but_not_before_the_present_value():
    units = Lever("units", "B")
    points = points_of(units, swept(LINE, units, range(1, 9)))
    assert [point.result.value for point in points] == [10, 5, F(10, 3), 3]
    assert len(swept(replace(LINE, units={"B": 6}), units, range(1, 9))) == 6
    assert findings(units, points) == ["4 units: enough for a cycle of 3. More of these alone cannot shorten it."]
    assert findings(units, points[:3]) == ["3 units: a cycle of 3.33, the shortest of those solved."]


def test_a_shop_without_any_schedule_has_one_point_and_no_finding():
    spoilt = Instance(("A",), (Job("J", (Operation({"A": 2}, max_time=2, pessimistic={"A": 5}),)),))
    variant = variant_of(spoilt, estimate="pessimistic")
    points = points_of(CAP, swept(spoilt, CAP, ladder(*usual_range(CAP, spoilt, variant)), variant))
    assert ([point.result.status for point in points], findings(CAP, points)) == (["infeasible"], [])


def test_a_sweep_that_gave_way_goes_on_where_it_was():
    whole = swept(shop := load_example("robot-four-jobs"), CAP, range(1, 9))
    ticket = Ticket(Sweeping(Sweep(Case(shop, variant_of(shop), time_limit=PATIENCE), CAP, tuple(range(1, 9)))))
    for point in whole:
        ticket.end_turn()
        ticket.add(next(ticket.remaining_task().run(None, None)))
        assert (ticket.results[-1].variant, rank(ticket.results[-1])) == (point.variant, rank(point))
    assert list(ticket.remaining_task().run(None, None)) == []


def test_lots_are_compared_per_piece_and_a_change_of_the_mix_is_named():
    lid = Job("Lid", (Operation({"A": 10}, per_piece={"A": 1}),), lot=10)
    shop, lots = Instance(("A", "B"), (lid, replace(lid, name="Box", lot=5))), Lever("lot", "Lid")
    results = swept(shop, lots, [2, 10, 20])
    points = points_of(lots, results)
    assert lever_of(results) == lots
    assert [point.time_per_piece for point in points] == [F(23, 3), F(35, 15), F(50, 30)]
    assert points[-1].pieces_in_shop == F(20 * 30 + 10 * 20, 50)
    assert "mix" not in " ".join(findings(lots, points))
    mixed = replace(shop, jobs=(lid, Job("Pin", (Operation({"B": 1}),))))
    assert "the lot of Pin stays" in findings(lots, points_of(lots, swept(mixed, lots, [5, 10])))[-1]


def test_the_better_schedule_for_the_same_rules_goes_either_way():
    shop = load_example("heights")
    good, poor = solve(shop, Variant(height=2)), serial(shop, Variant(height=2))
    for present, point in (good, replace(poor, variant=Variant(height=2, least_wip=True))), (poor, good):
        present, sweeps = pooled(present, {HEIGHT: (point,)})
        assert rank(present) == rank(sweeps[HEIGHT][0]) == rank(good) < rank(poor)
    assert best_of_same_rules(other := serial(shop, Variant(height=1)), [good]) is other


def test_the_bounds_of_a_takt_or_of_a_given_order_prove_nothing_for_the_shop():
    poor = serial(shop := load_example("heights"), Variant(height=1))
    at_takt = solve(shop, Variant(height=1, takt=poor.value))
    in_order = replace(poor, solver="given-order", lower_bound=poor.value, status="optimal")
    assert not best_of_same_rules(poor, [at_takt, in_order]).value_proved


def test_ranges_are_whole_while_short_and_reach_the_peak_of_a_large_shop():
    assert ladder(4, 1) == (1, 2, 3, 4)
    for first, last, present in (1, 2400, 17), (0, 13, 0), (100, 113, 101), (12, 100, 50):
        values = ladder(first, last, present)
        assert (values[0], values[-1]) == (first, last) and present in values and len(values) <= MOST_VALUES + 1
        assert all(low < high for low, high in pairwise(values))
    result = solve(LINE)
    assert usual_range(CAP, LINE, Variant(), result)[1] > result.average_wip
