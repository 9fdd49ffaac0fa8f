"""A takt and the least work in progress, on tiny shops under every combination of rules."""

import random
import re
from dataclasses import replace
from fractions import Fraction
from functools import cache

import highspy
import pytest
from brute_force import least_flow_time, optimum
from tiny_shops import goal_shop, quick_cyclic_shop, seeds

from engine import Instance, Job, Link, Operation, SolverError, Variant, generate, list_solvers, model_file, solve
from engine.examples import load_example
from engine.graph import Network
from engine.graph.rules import Rule
from engine.model.problem import Problem
from engine.solvers.milp import least_wip
from engine.solvers.registry import SOLVERS

CASES = 100
SETTINGS = {"workers": 1, "time_limit": 120}


@cache
def known(seed):
    """The cycle time and the least average WIP, or None twice."""
    instance, variant = goal_shop(seed)
    cycle = variant.takt or optimum(instance, variant)
    flow_time = cycle and least_flow_time(instance, variant, cycle)
    return (None, None) if flow_time is None else (cycle, flow_time / cycle)


def assert_agrees(solver, seed, **options):
    result, (cycle, wip) = solve(*goal_shop(seed), solver=solver, seed=seed, options=options, **SETTINGS), known(seed)
    assert (result.status, result.value) == ("infeasible" if cycle is None else "optimal", cycle)
    if cycle:
        assert result.wip_lower_bound <= wip <= result.average_wip
        assert result.average_wip == wip or not result.variant.least_wip


def job(name, *steps):
    return Job(name, tuple(Operation({machine: Fraction(time)}) for machine, time in steps))


@pytest.mark.parametrize("seed", seeds(CASES))
@pytest.mark.parametrize("solver", ["auto", "milp"])
def test_a_solver_agrees_with_brute_force(solver, seed):
    assert_agrees(solver, seed)


@pytest.mark.parametrize("seed", seeds(CASES)[::5])
def test_cbc_agrees_with_brute_force(seed):
    assert_agrees("milp", seed, backend="cbc")


@pytest.mark.parametrize("seed", seeds(12))
def test_auto_and_milp_agree_beyond_brute_force(seed):
    instance, variant = quick_cyclic_shop(random.Random(seed), extra_operations=2)
    variant = replace(variant, least_wip=True)
    for _ in range(2):
        auto, milp = (solve(instance, variant, solver=solver, **SETTINGS) for solver in ("auto", "milp"))
        assert auto.status in ("optimal", "infeasible")
        assert (auto.status, auto.value, auto.average_wip) == (milp.status, milp.value, milp.average_wip)
        variant = replace(variant, takt=(auto.value or 20) + 1)


def test_the_shops_cover_every_rule_and_every_kind_of_takt():
    cases = [goal_shop(seed) for seed in range(CASES)]
    lean = [Network(Problem(*case)).rules for case in cases if case[1].least_wip]
    assert set().union(*lean) == SOLVERS["milp"].support.rules - {Rule.MAKESPAN}
    takts = [(variant.takt, known(seed)[0], instance, variant) for seed, (instance, variant) in enumerate(cases)]
    assert any(takt and takt.denominator > 1 and met for takt, met, *_ in takts)
    missed = [(takt, optimum(shop, variant.without_goals())) for takt, met, shop, variant in takts if takt and not met]
    assert {takt > shortest for takt, shortest in missed if shortest} == {False, True}


def test_brute_force_agrees_with_arithmetic():
    # Without a wait the part is on A from 0 to 1 and from 4 to 5, so at a cycle of 4 it meets the next one.
    shop = Instance(("A", "B"), (job("J", ("A", 1), ("B", 3), ("A", 1)),))
    cycles = [Fraction(cycle) for cycle in (2, 3, "7/2", 4, 5)]
    assert [least_flow_time(shop, Variant(), cycle) for cycle in cycles] == [None, 5, Fraction(11, 2), 6, 5]
    assert [optimum(shop, Variant(buffers="no-wait", takt=cycle)) for cycle in cycles] == [None, 3, None, None, 5]


@pytest.mark.parametrize("solver", ["auto", "milp"])
def test_a_part_that_a_link_holds_back_for_many_cycles_enters_late(solver):
    jobs = job("J", ("A", 2)), job("K", ("B", 1), ("C", 1))
    shop = Instance(("A", "B", "C"), jobs, links=(Link(("J", 1), ("K", 2), Fraction(41)),))
    result = solve(shop, Variant(least_wip=True), solver=solver, **SETTINGS)
    assert (result.status, result.value, result.average_wip) == ("optimal", 2, 2)


@pytest.mark.parametrize("solver", ["auto", "milp"])
def test_a_part_is_not_brought_forward_a_cycle_if_others_would_wait_for_it(solver):
    # K fits between J's visits to A only a cycle later; in the same cycle the link would let it in too late.
    jobs = job("J", ("A", 5), ("B", 3), ("A", 2)), job("K", ("A", 2))
    shop = Instance(("A", "B"), jobs, links=(Link(("J", 1), ("K", 1), Fraction(7)),))
    result = solve(shop, Variant(takt=11, least_wip=True), solver=solver, **SETTINGS)
    assert (result.status, result.average_wip) == ("optimal", Fraction(12, 11))


def test_milp_keeps_time_for_the_wip_of_a_cycle_time_that_it_has_not_proved(monkeypatch):
    monkeypatch.setattr(least_wip, "RESERVES", (1,))
    shop, variant = generate("taillard", jobs=3, machines=3), Variant(buffers="blocking", least_wip=True)
    result = solve(shop, variant, solver="milp", **SETTINGS)
    assert result.wip_proved and not result.value_proved and result.status == "feasible"


@pytest.mark.parametrize(("goal", "rule"), [({"takt": 100}, Rule.TAKT), ({"least_wip": True}, Rule.LEAST_WIP)])
def test_the_other_solvers_decline_and_name_the_goal(goal, rule):
    infos = list_solvers(load_example("cycle-shop-three-jobs"), Variant(height=1, **goal))
    assert [info.name for info in infos if info.applies] == ["auto", "milp"]
    assert all(rule in info.reason for info in infos if not info.applies)


def test_the_model_file_of_a_takt_reaches_the_least_wip_elsewhere(tmp_path):
    shop, path = Instance(("A", "B"), (job("J", ("A", 1), ("B", 3), ("A", 1)),)), tmp_path / "model.lp"

    def solved(**settings):
        path.write_bytes(model_file(shop, Variant(**settings)))
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(path))
        highs.run()
        return highs.getObjectiveValue() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None

    objective = solved(takt=4, least_wip=True)
    assert objective / int(re.search(r"average WIP = objective / (\d+)", path.read_text())[1]) == pytest.approx(6 / 4)
    assert solved(takt=4, buffers="no-wait") is None and solved(takt=5, buffers="no-wait")
    assert solved(least_wip=True) and "It leaves out least_wip" in path.read_text()
    with pytest.raises(SolverError, match=r"no model, .* B alone needs 3"):
        model_file(shop, Variant(takt=2))
