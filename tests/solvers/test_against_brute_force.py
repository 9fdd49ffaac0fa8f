"""Every solver, on tiny shops under every combination of rules."""

import os
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import islice, product

import pytest
from brute_force import optimum
from tiny_shops import CHOICES, real_shop, seeds, tiny_shop

from engine import Instance, Job, Link, Operation, Variant, solve
from engine.examples import load_example
from engine.graph import Network
from engine.model.check import violations
from engine.model.instance import Pool
from engine.model.problem import Problem
from engine.solvers.registry import SOLVERS

HARD_SEEDS = [129, 227, 20612]  # swaps with a part's own next repetition, in no time, and on the robot in no time
CASES = {"auto": 100, "milp": 60, "cp-sat": 30}
"""How many shops a solver gets, if not 15."""

REAL_CASES = {"auto": 100, "milp": 60, "cp-sat": 60}
"""The same for real shops, if not 5."""

shop_of = cache(lambda seed, make=tiny_shop: Network(Problem(*make(seed))))


def seeds_for(solver):
    """The first shops that the solver takes, or all that it takes of those that RONDO_CASES names."""
    campaign = "RONDO_CASES" in os.environ
    taken = (seed for seed in [*HARD_SEEDS, *seeds(3000)] if not SOLVERS[solver].declines(shop_of(seed)))
    return sorted(set(islice(taken, None if campaign else CASES.get(solver, 15))))


def real_seeds_for(solver):
    taken = (seed for seed in seeds(600) if not SOLVERS[solver].declines(shop_of(seed, real_shop)))
    return list(islice(taken, None if "RONDO_CASES" in os.environ else REAL_CASES.get(solver, 5)))


@cache
def known(seed, make=tiny_shop):
    return optimum(*make(seed))


def assert_agrees(solver, seed, make=tiny_shop, **options):
    """`solve` has checked any schedule that it returns."""
    instance, variant = make(seed)
    exact, best = SOLVERS[solver].exact, known(seed, make)
    limit = {"time_limit": 120} if exact else {"iterations": 3, "time_limit": 120}
    result = solve(instance, variant, solver=solver, workers=1, seed=seed, options=options, **limit)
    if exact:
        assert (result.status, result.value) == ("infeasible" if best is None else "optimal", best)
    elif best is None:
        assert result.status in ("infeasible", "unknown")
    else:
        assert result.status in ("optimal", "feasible")
        assert result.lower_bound <= best <= result.value
        assert result.status != "optimal" or result.value == best


@pytest.mark.parametrize(("solver", "seed"), [(solver, seed) for solver in SOLVERS for seed in seeds_for(solver)])
def test_a_solver_agrees_with_brute_force(solver, seed):
    assert_agrees(solver, seed)


@pytest.mark.parametrize(("solver", "seed"), [(solver, seed) for solver in SOLVERS for seed in real_seeds_for(solver)])
def test_a_solver_that_takes_a_real_shop_agrees_with_brute_force(solver, seed):
    assert_agrees(solver, seed, real_shop)


@pytest.mark.parametrize("seed", real_seeds_for("milp")[::6])
def test_cbc_agrees_with_brute_force_on_real_shops(seed):
    assert_agrees("milp", seed, real_shop, backend="cbc")


@pytest.mark.parametrize("seed", real_seeds_for("milp")[:40])
def test_the_check_passes_no_value_below_the_optimum(seed):
    instance, variant = real_shop(seed)
    schedule = solve(instance, variant, solver="milp", workers=1, time_limit=120).schedule
    assert (schedule is None) == (known(seed, real_shop) is None)
    for share in (Fraction(1, 2), Fraction(9, 10), Fraction(999, 1000)) if schedule else ():
        assert violations(instance, variant, replace(schedule, value=schedule.value * share))


def other_values(option):
    if isinstance(option.default, bool):
        return [not option.default]
    values = option.choices or [option.least]
    return [value for value in values if value != option.default]


@pytest.mark.parametrize(
    ("solver", "name", "value"),
    [
        (solver, name, value)
        for solver, entry in SOLVERS.items()
        for name, option in entry.options.items()
        for value in other_values(option)
    ],
)
def test_every_option_agrees_with_brute_force(solver, name, value):
    for seed in seeds_for(solver)[2::4]:
        assert_agrees(solver, seed, **{name: value})


def test_the_shops_cover_every_setting_and_every_kind_of_data():
    cases = [tiny_shop(seed) for seed in range(100)] + [real_shop(1)]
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


def test_the_real_shops_combine_every_new_rule_with_the_old():
    cases = [real_shop(seed) for seed in range(300)]
    new = [
        lambda shop, _: shop.units,
        lambda _, variant: variant.max_wip,
        lambda shop, _: any(job.lot > 1 for job in shop.jobs),
        lambda shop, _: shop.own_setups() and any(job.family for job in shop.jobs),
        lambda shop, _: any(step.needs for job in shop.jobs for step in job.operations),
        lambda shop, _: any(pool.runs for pool in shop.pools),
        lambda shop, _: any(pool.sets_up for pool in shop.pools),
        lambda shop, _: any(pool.carries for pool in shop.pools),
    ]
    for has in new:
        variants = [variant for shop, variant in cases if has(shop, variant)]
        assert {variant.buffers for variant in variants} == set(CHOICES["buffers"])
        assert {(variant.cyclic, variant.robot) for variant in variants} == set(product([False, True], repeat=2))
        assert all(any(has(*case) and other(*case) for case in cases) for other in new)


def line(*times, **fields):
    route = tuple(Operation({f"M{number}": Fraction(time)}) for number, time in enumerate(times, start=1))
    return Instance(tuple(machine for step in route for machine in step.times), (Job("J", route),), **fields)


@pytest.mark.parametrize(
    ("shop", "variant", "best"),
    [
        (line(3, 10, 3, units={"M2": 2}), Variant(buffers="blocking"), 5),
        (line(3, 10, 3, units={"M2": 2}), Variant(max_wip=3), Fraction(16, 3)),
        (line(3, 10, 3, units={"M2": 3}, pools=(Pool("Pallet", 2, carries=("J",)),)), Variant(), 8),
        (line(3, 4, 3, pools=(Pool("Operator", runs=("M1", "M3")),)), Variant(), 6),
        # The second use of the operator begins 7 after the first, and must miss it in every cycle.
        (line(3, 4, 3, pools=(Pool("Operator", runs=("M1", "M3")),)), Variant(buffers="no-wait"), 10),
    ],
)
def test_brute_force_agrees_with_arithmetic_on_real_shops(shop, variant, best):
    assert optimum(shop, variant) == best
