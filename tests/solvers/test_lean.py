"""The second stage of `auto`: lean schedules by default, and the goals `least_wip` and `takt`."""

import json
import threading
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction as F
from itertools import count

import pytest
from tiny_shops import real_shop, seeds, tiny_shop

from engine import InputError, Instance, Job, Operation, SolverError, Variant, generate, solve
from engine.analysis.headline import headline
from engine.background.resuming import joined
from engine.formats import instance_to_json
from engine.model.check import violations
from engine.solvers.auto.exact.flow_prover import FlowBoundProver
from engine.solvers.auto.reinsert import state
from engine.solvers.auto.reinsert.trimmer import Trimmer
from engine.solvers.core.run import RetireError, Settings
from engine.solvers.core.wip import WipRun
from engine.solvers.solve import result_of_plan, start_run

EXACT = {"workers": 1, "iterations": 100_000, "time_limit": 600}


def shop_of(*routes):
    jobs = (Job(f"J{n}", tuple(Operation({m: F(t)}) for m, t in route)) for n, route in enumerate(routes, 1))
    return Instance(tuple(sorted({m for route in routes for m, _ in route})), tuple(jobs), time_unit="min")


# Both machines are full at a cycle of 6. J1 takes 1 and 5, and J2 takes 5 and 1: no part has to wait.
BALANCED = shop_of([("A", 1), ("B", 5)], [("A", 5), ("B", 1)])
# At a cycle of 6, B starts its two parts 3 apart, and A ends them 1 and 5 apart: one waits 2. At 8, none has to.
UNEVEN = shop_of([("A", 1), ("B", 3)], [("A", 5), ("B", 3)])


def job_shop(jobs, machines, seed=1):
    return generate("taillard", seed, jobs=jobs, machines=machines)


def drain(make, wip):
    with suppress(RetireError):
        searcher = make()
        while not wip.over:
            searcher.advance()


def test_a_shop_in_which_no_part_has_to_wait_is_proved_leanest():
    result = solve(BALANCED, Variant())
    assert (result.value, result.average_wip, result.wip_lower_bound, result.wip_proved) == (6, 2, 2, True)


@pytest.mark.parametrize(
    ("takt", "cycle", "flow_time"), [(None, 6, 14), (7, 7, 13), (F(15, 2), F(15, 2), F(25, 2)), (8, 8, 12)]
)
def test_a_longer_takt_buys_shorter_waits(takt, cycle, flow_time):
    result = solve(UNEVEN, Variant(takt=takt, least_wip=True))
    assert (result.status, result.value, result.lower_bound) == ("optimal", cycle, cycle)
    assert result.average_wip == result.wip_lower_bound == F(flow_time) / cycle


def test_a_takt_below_a_load_names_the_machine():
    result = solve(UNEVEN, Variant(takt=F(11, 2)))
    assert (result.status, result.value) == ("infeasible", None)
    assert result.message == "no schedule has a cycle time of 5.5 min: A alone needs 6 min in each cycle"


def test_no_schedule_above_the_takt_is_ever_shown():
    shop, seen = job_shop(6, 6), []
    rules = Variant(buffers="blocking")
    shortest = solve(shop, rules, **EXACT).value
    assert solve(shop, replace(rules, takt=shortest), on_progress=seen.append, **EXACT).value == shortest
    assert solve(shop, replace(rules, takt=shortest - 1), on_progress=seen.append, **EXACT).status == "infeasible"
    assert {progress.value for progress in seen} == {None, shortest}


def test_the_check_knows_the_takt():
    schedule = solve(UNEVEN, Variant()).schedule
    assert violations(UNEVEN, Variant(takt=8), schedule) == ["the cycle time is not the takt"]


@pytest.mark.parametrize("goal", [{"takt": 9}, {"least_wip": True}])
def test_the_goals_are_refused_for_a_makespan_and_by_other_solvers(goal):
    with pytest.raises(InputError, match="choose the objective cycle-time"):
        solve(UNEVEN, Variant(objective="makespan", **goal))
    with pytest.raises(SolverError, match=r"does not take (a takt|the least work in progress)"):
        solve(UNEVEN, Variant(height=1, **goal), solver="cp-sat")


@pytest.mark.parametrize("seed", range(4))
def test_the_default_is_close_to_the_proved_least(seed):
    shop = job_shop(6, 4, seed + 1)
    least = solve(shop, Variant(least_wip=True), **EXACT)
    default = solve(shop, Variant(), **EXACT)
    assert (least.status, default.value) == ("optimal", least.value)
    assert default.wip_lower_bound <= least.average_wip <= default.average_wip <= least.average_wip * F(105, 100)


def test_optimal_needs_both_proofs_where_least_wip_is_the_goal():
    shop, effort = job_shop(15, 10), {"workers": 1, "iterations": 2, "time_limit": 600}
    default, goal = (solve(shop, Variant(least_wip=on), **effort) for on in (False, True))
    assert (default.status, default.wip_proved) == ("optimal", False)
    assert (goal.status, goal.value_proved, goal.wip_proved, goal.gap) == ("feasible", True, False, 0)
    cards = {card.label: card for card in headline(goal)}
    assert cards["Cycle time"].note == "Proved optimal"
    assert "Not proved least" in cards["Work in progress"].note


def test_it_repeats_exactly_and_a_warm_start_is_never_made_fatter():
    shop, effort = job_shop(10, 10), {"workers": 1, "time_limit": 600}
    lean = solve(shop, Variant(), iterations=8, **effort)
    assert solve(shop, Variant(), iterations=8, **effort).schedule == lean.schedule
    assert solve(shop, Variant(), iterations=1, warm_start=lean, seed=5, **effort).average_wip <= lean.average_wip


def test_progress_carries_the_leaner_plans_and_stop_keeps_the_last():
    shop, stop, wips = job_shop(10, 10), threading.Event(), []

    def stop_at_a_gain(progress):
        if progress.plan:
            wips.append(result_of_plan(shop, Variant(), progress.plan, "auto").average_wip)
            if wips[-1] < wips[0]:
                stop.set()

    result = solve(shop, Variant(least_wip=True), on_progress=stop_at_a_gain, stop=stop, **EXACT)
    assert result.average_wip == wips[-1] < wips[0]


def test_of_two_turns_the_leaner_schedule_and_the_higher_bound_are_kept():
    shop, rules = job_shop(5, 4), Variant(least_wip=True)
    least = solve(shop, rules, **EXACT)
    first = solve(shop, rules, stop=(stopped := threading.Event()), on_progress=lambda p: p.plan and stopped.set())
    assert first.average_wip > least.average_wip
    for both in joined(first, least), joined(least, first):
        assert (both.status, both.average_wip, both.wip_lower_bound) == ("optimal", *[least.average_wip] * 2)


@pytest.fixture(scope="module", params=seeds(40))
def settled(request):
    """A way to begin the second stage on a tiny cyclic shop, and its leanest result."""
    for seed in count(request.param, 1_000_000):
        shop, variant = (real_shop if seed % 2 else tiny_shop)(seed, extra_operations=2)
        variant = replace(variant.without_goals(), objective="cycle-time")
        if variant.buffers != "blocking-no-swap" and (shortest := solve(shop, variant, **EXACT)).plan:
            break
    variant = replace(variant, takt=shortest.value)

    def begin():
        run = start_run(shop, variant, Settings(600, iterations=1))
        run.offer(shortest.plan)
        return WipRun(run)

    return begin, solve(shop, replace(variant, least_wip=True), **EXACT)


def test_the_annealer_counts_the_flow_time_of_its_best_orders_as_the_exact_timing_does(settled):
    wip = settled[0]()
    trimmer = Trimmer(wip, 0, 200_000)
    for _ in range(5):
        trimmer.advance()
    exact = wip.run.offer(trimmer.inserter.best_plan()).with_least_flow_time().flow_time
    assert trimmer.inserter.number[state.BEST] / trimmer.inserter.unit == pytest.approx(exact, abs=0.01)


def test_refuting_from_below_ends_at_the_least(settled):
    begin, least = settled
    wip = begin()
    drain(lambda: FlowBoundProver(wip, 0), wip)
    assert wip.run.flow_bound / wip.cycle == least.average_wip


def test_the_command_line_takes_the_goals_and_gives_both_figures(rondo, tmp_path):
    (tmp_path / "shop.json").write_text(instance_to_json(UNEVEN))
    line = json.loads(rondo("solve shop.json --takt 7 --least-wip --json")[1])
    assert (line["value"], line["variant"]["takt"], line["variant"]["least_wip"]) == (7, 7, True)
    assert line["average_wip"] == line["wip_lower_bound"] == pytest.approx(13 / 7)
    assert "work in progress: 2.33 on average, proved least" in rondo("solve shop.json")[1]
