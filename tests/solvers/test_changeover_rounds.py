"""The changeovers between copies: tours, the bound on them, and the plans that meet it."""

import random
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from brute_force import optimum
from tiny_shops import seeds

from benchmarks.quantities import weekly_shop
from engine import Instance, Job, Operation, Variant, solve, variant_of
from engine.graph import Network, time_plan
from engine.model.instance import Pool
from engine.model.problem import Problem
from engine.solvers.core import tours
from engine.solvers.core.bounds import strong_bound
from engine.solvers.core.plain_plans import pipelined_plan
from engine.solvers.core.rounds import Workload


def shop_with_copies(seed, operations):
    """Short steps and long setups, which break the triangle inequality and may lie between copies too."""
    draw = random.Random(f"copies {seed}")
    machines, alternatives, jobs = ("A", "B", "C")[: draw.choice([1, 2, 2, 3])], draw.choice([0, 0, 0.5]), []

    def step():
        able = draw.sample(machines, min(len(machines), 1 + (draw.random() < alternatives)))
        own = {machine: Fraction(draw.randint(1, 9)) for machine in able if draw.random() < 0.2}
        return Operation({machine: Fraction(draw.randint(0 if jobs else 1, 4)) for machine in able}, setup=own)

    while operations:
        length = draw.choice([1, 1, 1, 2]) if operations > 1 else 1
        quantity = min(draw.choice([1, 2, 2, 3]), operations // length)
        route = tuple(step() for _ in range(length))
        jobs.append(Job(f"J{len(jobs)}", route, quantity, family=draw.choice([None, None, "F"])))
        operations -= quantity * length
    names = sorted({draw.choice([job.name, job.family or job.name]) for job in jobs})

    def row(before):
        listed = (after for after in names if draw.random() < (0.25 if after == before else 0.9))
        return {after: Fraction(draw.randint(1, draw.choice([3, 20, 20]))) for after in listed}

    shop = Instance(
        machines,
        tuple(jobs),
        setups={machine: {before: row(before) for before in names} for machine in machines},
        units={machine: draw.choice([2, 2, 3]) for machine in machines if draw.random() < 0.25},
        pools=(Pool("Setter", sets_up=machines),) * (draw.random() < 0.15),
    )
    return shop, Variant(
        objective=draw.choice(["cycle-time"] * 3 + ["makespan"]),
        buffers=draw.choice(["unlimited"] * 4 + ["blocking"]),
        setups=draw.choice(["anticipatory", "non-anticipatory"]),
    )


def bound_of(shop, variant=None):
    network = Network(Problem(shop, variant or variant_of(shop)))
    return network.problem.units(strong_bound(network))


def one_machine(quantities, setups, **fields):
    jobs = tuple(Job(name, (Operation({"M": Fraction(1)}),), quantity) for name, quantity in quantities.items())
    table = {a: {b: Fraction(setups.get(a + b, 0 if a == b else 50)) for b in quantities} for a in quantities}
    return Instance(("M",), jobs, setups={"M": table}, **fields)


@pytest.mark.parametrize("seed", seeds(60))
def test_the_bound_is_not_above_the_optimum(seed):
    shop, variant = shop_with_copies(seed, 5)
    best = optimum(shop, variant)
    assert best is None or bound_of(shop, variant) <= best


@pytest.mark.parametrize("seed", seeds(8))
def test_auto_and_milp_agree_on_copies(seed):
    shop, variant = shop_with_copies(seed, 6)
    auto, milp = (solve(shop, variant, solver=solver, workers=1, time_limit=120) for solver in ("auto", "milp"))
    assert (auto.status, auto.value) == (milp.status, milp.value)


@pytest.mark.parametrize("seed", seeds(60))
def test_a_round_has_every_use_and_its_bound_holds_for_every_order(seed):
    draw = np.random.default_rng(seed)
    size = int(draw.integers(1, 5))
    counts, gaps = draw.integers(1, 3, size), draw.integers(0, 4, (size, size)) ** 3
    states, workload = np.repeat(range(size), counts).tolist(), Workload([[0] * n for n in counts], [0] * size, gaps, 1)
    orders = np.array(list(set(permutations(states))))
    between = gaps[orders, np.roll(orders, -1, axis=1)]
    assert workload.least_gaps(cyclic=True) <= between.sum(axis=1).min()
    assert workload.least_gaps(cyclic=False) <= between[:, :-1].sum(axis=1).min()
    assert [sorted(ring) for ring, _ in workload.rings()] == [states]


@pytest.mark.parametrize("seed", range(6))
def test_branch_and_bound_finds_the_tour_of_dynamic_programming(seed):
    costs = np.random.default_rng(seed).integers(0, 30, (tours.FEW_NODES + 1,) * 2)
    costs = np.minimum(costs, costs.T) if seed % 2 else costs
    tour = tours.best_tour(costs)
    assert sorted(tour.nodes) == list(range(len(costs)))
    assert tour.bound == tour.cost == tours.tour_cost(costs, tour.nodes) == tours.subset_tours(costs)[-1]


@pytest.mark.parametrize(
    ("shop", "value"),
    [
        (one_machine({"A": 40, "B": 30, "C": 20}, {"AB": 3, "BC": 4, "CA": 5}), 90 + 12),
        (one_machine({"A": 40, "B": 30, "C": 20}, {"AB": 1, "BA": 1, "AC": 1, "CA": 1}), 90 + 4),
        (one_machine({"A": 1, "B": 30, "C": 20}, {"AB": 1, "BA": 1, "AC": 1, "CA": 1}), 51 + 52),
        (one_machine({"A": 30, "B": 20}, {"AA": 9, "AB": 1, "BA": 1}), 50 + 40 + 90),
        (one_machine({"A": 40, "B": 40}, {}, units={"M": 2}), 40),
        (one_machine({"A": 400, "B": 40}, {}, units={"M": 2}), (440 + 100) / 2),
    ],
    ids=["a tour", "a detour", "no copy for a detour", "a setup between copies", "a unit each", "units share a round"],
)
def test_the_first_plan_meets_the_bound(shop, value):
    network = Network(Problem(shop, variant_of(shop)))
    assert strong_bound(network) == time_plan(network, pipelined_plan(network)).value == value


def test_a_makespan_saves_the_longest_changeover():
    shop = one_machine({"A": 40, "B": 30, "C": 20}, {"AB": 3, "BC": 4, "CA": 5})
    assert bound_of(shop, variant_of(shop, objective="makespan")) == 90 + 7


def test_a_setter_does_the_rounds_of_all_its_machines():
    step = {machine: Operation({machine: Fraction(1)}, setup={machine: Fraction(40)}) for machine in "AB"}
    jobs = tuple(Job(name, (step["A"], step["B"]), 10) for name in "XY")
    assert bound_of(Instance(("A", "B"), jobs, pools=(Pool("Setter", sets_up=("A", "B")),))) == 4 * 40


def test_copies_stay_together_on_alternative_machines():
    step = Operation(dict.fromkeys("AB", Fraction(1)), setup=dict.fromkeys("AB", Fraction(10)))
    shop = Instance(("A", "B"), tuple(Job(f"J{count}", (step,), count) for count in (20, 30, 70, 80)))
    result = solve(shop, workers=1, iterations=1)
    assert (result.status, result.value) == ("optimal", 100 + 20)


@pytest.mark.parametrize("recipe", [{"setups": "own"}, {"setups": "families"}, {"setups": "tables", "units": True}])
@pytest.mark.parametrize("setups", ["anticipatory", "non-anticipatory"])
def test_a_weekly_plan_is_proved_at_once(recipe, setups):
    shop = weekly_shop(1, 7, (11, 20, 32), routes="any", **recipe)
    network = Network(Problem(shop, variant_of(shop, setups=setups)))
    assert strong_bound(network) == time_plan(network, pipelined_plan(network)).value
