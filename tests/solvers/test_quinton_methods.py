"""The steps of Benders' method and of q-flex, on the paper's Example 4."""

from itertools import combinations, product

import pytest

from engine import Variant, solve
from engine.examples import load_example
from engine.model.problem import Problem
from engine.solvers.core.bounds import plain_bound
from engine.solvers.core.run import Run, Settings
from engine.solvers.milp.program import Program
from engine.solvers.published.quinton.benders import _master
from engine.solvers.published.quinton.formulation import Formulation
from engine.solvers.published.quinton.q_flex import kept_machines
from engine.solvers.published.quinton.subproblem import optimality_cut, value_at

EXAMPLE, WIP_2 = load_example("flexible"), Variant(height=2)


@pytest.fixture
def run():
    run = Run(Problem(EXAMPLE, WIP_2), Settings(600))
    run.raise_bound(plain_bound(run.network))
    return run


def test_a_cut_meets_its_own_choice_and_cuts_off_no_other_and_magnanti_wong_is_lower_at_the_core(run):
    formulation, rated = Formulation(run, load_cuts=False), []
    for aim in (40, 20, 14, 11):
        choices = _master(program := Program(), formulation, [], aim)
        *_, solution = (finding for finding in program.solve("highs", 600) if finding.values)
        rated.append(
            (choices.values(solution), float(formulation.cycles.least / run.offer(choices.plan(solution)).value))
        )
    core = {key: sum(choice[key] for choice, _ in rated) / len(rated) for key in rated[0][0]}
    rows, gains = list(formulation.rows()), []
    for choice, rate in rated:
        plain, strong = (optimality_cut(run, rows, choice, point) for point in (None, core))
        for cut in (plain, strong):
            assert value_at(cut, choice) == pytest.approx(rate, abs=1e-6)
            assert all(value_at(cut, other) >= its_rate - 1e-6 for other, its_rate in rated)
        gains.append(value_at(plain, core) - value_at(strong, core))
    assert min(gains) > -1e-6 and max(gains) > 1e-3


def test_benders_as_published_needs_only_its_optimality_cuts():
    options = {"tighten": False, "load_cuts": False}
    result = solve(load_example("heights"), WIP_2, solver="benders", options=options, time_limit=600)
    assert (result.status, result.value * 3) == ("optimal", 26)
    assert result.statistics["iterations"] > 1


@pytest.mark.parametrize("q", [1, 2])
def test_q_flex_keeps_q_machines_with_the_least_largest_load(run, q):
    def largest_load(kept):
        return max(
            sum(times[r] for times, on in zip(run.problem.times, kept, strict=True) if r in on) for r in range(4)
        )

    kept = kept_machines(run, q)
    assert {len(times) for times in kept} == {q}
    assert largest_load(kept) == min(
        map(largest_load, product(*(combinations(times, q) for times in run.problem.times)))
    )


def test_q_flex_proves_nothing_from_its_smaller_model_unless_it_drops_no_machine():
    narrow, full = (solve(EXAMPLE, WIP_2, solver="q-flex", options={"q": q}, time_limit=600) for q in (1, 3))
    assert narrow.status == "feasible" and narrow.lower_bound < 10
    assert (full.status, full.value) == ("optimal", 10)
