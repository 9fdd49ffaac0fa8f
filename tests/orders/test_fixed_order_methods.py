"""The five published ways to a fixed order's cycle time agree."""

import random
from fractions import Fraction

import pytest

from engine import SolverError, Variant, generate, solve
from engine.examples import load_example
from engine.graph import ArcTable, cycle_ratio
from engine.orders import load_order, solve_order
from engine.orders.methods import METHODS, cycle_time_bounds, cycle_time_by
from engine.orders.methods.graph import one_pass
from tests.orders.ordered_brute_force import random_order
from tests.orders.test_given_orders import ORDERS, PER_MACHINE
from tests.solvers.tiny_shops import seeds, tiny_shop


def by_all(result):
    return {cycle_time_by(method, result) for method in METHODS}


def test_smutnickis_order_has_the_bounds_266_and_272():
    order = load_order(ORDERS / "three-point-times.order.json")
    result = solve_order(load_example("three-point-times"), Variant(estimate="pert", **PER_MACHINE), order)
    assert cycle_time_bounds(result) == (266, 272)
    assert by_all(result) == {272}


@pytest.mark.parametrize("seed", seeds(100))
def test_on_random_graphs(seed):
    rng = random.Random(seed)
    nodes, longest = rng.randint(1, 25), rng.choice([3, 100, 10**7])
    ends = [(rng.randrange(nodes), rng.randrange(nodes)) for _ in range(2 * nodes)]
    arcs = [(0, 0, 1, 1)] + [(a, b, rng.randint(0, longest), (a >= b) + (rng.random() < 0.2)) for a, b in ends]
    value, graph = cycle_ratio(ArcTable.of(nodes, arcs)).value, one_pass(arcs)
    assert {name: method(graph) for name, method in METHODS.items()} == dict.fromkeys(METHODS, value)


@pytest.mark.parametrize("seed", seeds(80))
def test_under_every_variant_they_agree_or_decline(seed):
    instance, variant = tiny_shop(seed)
    result = solve_order(instance, variant, random_order(instance, variant, seed), time_limit=60)
    limits = variant.blocking and any(step.max_time is not None for job in instance.jobs for step in job.operations)
    if result.schedule is None:
        with pytest.raises(ValueError, match="no schedule"):
            by_all(result)
        return
    try:
        assert by_all(result) == {result.value}
        assert max(cycle_time_bounds(result)) <= result.value
    except SolverError as error:
        assert "upper limit" in str(error)
        assert limits or instance.links or variant.buffers == "no-wait" or variant.robot


def test_on_a_large_robot_cycle_and_a_fractional_cycle_time():
    cell = solve(generate("groenemeyer", jobs=10, machines=10), solver="robot-tabu", iterations=30, time_limit=60)
    assert by_all(cell) == {cell.value}
    assert by_all(solve(load_example("heights"), Variant(height=2), time_limit=60)) == {Fraction(26, 3)}
