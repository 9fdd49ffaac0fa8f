"""Every solver, on tiny shops under every combination of rules."""

from fractions import Fraction
from functools import cache

import pytest
from brute_force import optimum
from tiny_shops import seeds, tiny_shop

from engine import Instance, Job, Link, Operation, Variant, solve
from engine.examples import load_example
from engine.model.shop import Shop
from engine.model.variant import CHOICES
from engine.solvers.registry import SOLVERS

SEEDS = sorted({*seeds(100), 129, 227})  # these two have swaps with a part's own next repetition, and in no time


@cache
def known(seed):
    return optimum(*tiny_shop(seed))


def assert_agrees(solver, seed, **options):
    """`solve` has checked any schedule that it returns."""
    instance, variant = tiny_shop(seed)
    if reason := SOLVERS[solver].declines(Shop(instance, variant)):
        pytest.skip(reason)
    exact, best = SOLVERS[solver].exact, known(seed)
    limit = {"time_limit": 120} if exact else {"iterations": 200}
    result = solve(instance, variant, solver=solver, workers=1, seed=seed, options=options, **limit)
    if exact:
        assert (result.status, result.value) == ("infeasible" if best is None else "optimal", best)
    elif best is None:
        assert result.status in ("infeasible", "unknown")
    else:
        assert result.status != "infeasible"
        assert result.lower_bound <= best <= (result.value or best)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("solver", SOLVERS)
def test_a_solver_agrees_with_brute_force(solver, seed):
    assert_agrees(solver, seed)


@pytest.mark.parametrize("seed", SEEDS[2::4])
def test_cbc_agrees_with_brute_force(seed):
    assert_agrees("milp", seed, backend="cbc")


def test_the_shops_cover_every_setting_and_every_kind_of_data():
    cases = [tiny_shop(seed) for seed in range(100)]
    for setting, values in {**CHOICES, "robot": (False, True), "whole_times": (False, True)}.items():
        assert {getattr(variant, setting) for _, variant in cases} == set(values)
    jobs = [job for instance, _ in cases for job in instance.jobs]
    steps = [step for job in jobs for step in job.operations]
    times = [time for step in steps for time in step.times.values()]
    assert 0 in times and any(time.denominator > 1 for time in times)
    assert any(job.quantity > 1 for job in jobs)
    assert any(len(step.times) > 1 for step in steps) and any(step.max_time for step in steps)
    assert {link.lag > 0 for instance, _ in cases for link in instance.links} == {False, True}
    assert any(known(seed) is None for seed in range(100))


def test_brute_force_finds_published_optima():
    assert optimum(load_example("blocking-two-machines"), Variant(buffers="blocking", height=2)) == 9
    assert optimum(load_example("robot-two-jobs"), Variant(buffers="blocking", height=2, robot=True)) == 24


def test_brute_force_finds_a_fraction():
    # The link closes a circuit of 3 + 4 over two cycles; no machine carries more than 3.
    route = (Operation({"A": Fraction(3)}), Operation({"B": Fraction(1)}))
    shop = Instance(("A", "B"), (Job("J", route),), links=(Link(("J", 2), ("J", 1), Fraction(4), 2),))
    assert optimum(shop, Variant()) == Fraction(7, 2)
