"""Every solver, on the papers' worked examples. Each example's file names its source.

Where a paper prints another value (whole times in Groenemeyer's examples 2.2.2 to 2.2.4), both are here.
"""

from fractions import Fraction

import pytest

from engine import Variant, solve
from engine.examples import load_example
from engine.graph import Network
from engine.model.problem import Problem
from engine.solvers.registry import SOLVERS

OPTIMA = [
    ("two-jobs-reentrant", Variant(objective="makespan"), "13"),
    ("two-jobs-reentrant", Variant(height=1), "13"),
    ("two-jobs-reentrant", Variant(), "11"),
    ("robot-three-jobs", Variant(robot=True, objective="makespan"), "38"),
    ("robot-three-jobs", Variant(robot=True, buffers="blocking", objective="makespan"), "49"),
    ("heights", Variant(), "7"),
    ("heights", Variant(height=1), "17"),
    ("heights", Variant(height=2), "26/3"),
    ("heights", Variant(height=3), "7"),
    ("heights", Variant(height=1, height_per="job"), "16"),
    ("heights", Variant(height=2, height_per="job"), "17/2"),
    ("heights", Variant(height=1, height_per="machine"), "17/2"),
    ("heights", Variant(height=2, height_per="machine"), "7"),
    ("blocking-two-machines", Variant(buffers="blocking", height=2), "9"),
    ("robot-two-jobs", Variant(robot=True, height=1), "25"),
    ("robot-two-jobs", Variant(robot=True, height=2), "15"),
    ("robot-two-jobs", Variant(robot=True, buffers="blocking", height=1), "30"),
    ("robot-two-jobs", Variant(robot=True, buffers="blocking", height=2), "24"),
    ("robot-overlap", Variant(robot=True, buffers="blocking", height=3), "19"),
    ("robot-overlap", Variant(robot=True, buffers="blocking", height=2), "22"),
    ("robot-reentrant", Variant(robot=True, buffers="blocking", height=2), "59"),
    ("robot-four-jobs", Variant(robot=True, buffers="blocking", height=1), "47"),
    ("robot-four-jobs", Variant(robot=True, buffers="blocking", height=2), "44"),
    ("blocking-setups", Variant(buffers="blocking"), "221"),
    ("blocking-setups", Variant(buffers="blocking", setups="anticipatory"), "305"),
    ("blocking-setups", Variant(buffers="blocking", setups="non-anticipatory"), "242"),
    ("blocking-setups", Variant(buffers="no-wait"), "255"),
    ("blocking-setups", Variant(), "186"),
    ("no-shared-machines", Variant(height=2), "19/2"),
    ("dedicated", Variant(height=2), "13"),
    ("flexible", Variant(height=1), "18"),
    ("flexible", Variant(height=2), "10"),
    ("flexible", Variant(height=3), "9"),
    ("cycle-shop-four-jobs", Variant(objective="makespan"), "31"),
    ("cycle-shop-three-jobs", Variant(objective="makespan"), "23"),
    ("three-point-times", Variant(objective="makespan", estimate="pert"), "266"),
    ("three-point-times", Variant(height=1, height_per="machine", estimate="pert"), "266"),
    ("heights", Variant(height=2, whole_times=True), "9"),
    ("heights", Variant(height=2, height_per="job", whole_times=True), "9"),
    ("heights", Variant(height=1, height_per="machine", whole_times=True), "9"),
    ("blocking-setups", Variant(buffers="blocking-no-swap"), "291"),
    ("blocking-setups", Variant(buffers="blocking", setups="anticipatory", setup_times="min"), "293"),
    ("blocking-setups", Variant(buffers="blocking", setups="anticipatory", setup_times="max"), "309"),
]


def takers(example, variant):
    shop = Problem(load_example(example), variant)
    return [name for name, entry in SOLVERS.items() if not entry.declines(Network(shop))]


@pytest.mark.parametrize(
    ("solver", "example", "variant", "optimum"), [(solver, *case) for case in OPTIMA for solver in takers(*case[:2])]
)
def test_a_solver_respects_the_optimum(solver, example, variant, optimum):
    instance, entry = load_example(example), SOLVERS[solver]
    limit = {"time_limit": 120} if entry.exact else {"iterations": 3, "time_limit": 120}
    result = solve(instance, variant, solver=solver, workers=1, **limit)
    assert result.lower_bound <= Fraction(optimum) <= result.value
    assert result.status == "optimal" or not entry.exact
