"""The robot solvers: what is particular to them. Random cells have re-entrant routes, copies and odd travel times."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import numba
import numpy as np
import pytest
from brute_force import optimum
from tiny_shops import seeds

from engine import Instance, Job, Operation, Robot, Variant, generate, list_solvers, solve
from engine.examples import load_example
from engine.graph import Network, Timing, time_plan
from engine.model.problem import Problem
from engine.solvers.published.groenemeyer.bounds import lower_bound
from engine.solvers.published.groenemeyer.branch_and_bound import count_cycles
from engine.solvers.published.groenemeyer.cell import cell_of, plan_of
from engine.solvers.published.groenemeyer.cycles import blocking_feasible, cycle_time, opening
from engine.solvers.published.groenemeyer.neighbours import reinsert, robot_swap
from engine.solvers.published.groenemeyer.partial import append, empty_partial

CELL = Variant(buffers="blocking", robot=True)


def random_cell(seed, moves):
    rng = random.Random(seed)
    machines, jobs = [f"M{number}" for number in range(rng.randint(2, 5))], []
    while moves > 1:
        route = [rng.choice(machines)]
        while len(route) < moves - 1 and rng.random() < 0.7:
            route.append(rng.choice([machine for machine in machines if machine != route[-1]]))
        steps = tuple(
            Operation({machine: Fraction(rng.choice([0, 2, 9, 30]) + rng.randint(0, 5))}) for machine in route
        )
        quantity = 2 if 2 * len(route) + 2 <= moves and rng.random() < 0.2 else 1
        jobs.append(Job(f"J{len(jobs)}", steps, quantity))
        moves -= quantity * (len(route) + 1)
    output, gaps = rng.choice(["In", "Out"]), rng.choice([[1, 2], [0, 1, 9]])
    places = dict.fromkeys([*machines, "In", output])
    table = {a: {b: Fraction(rng.choice(gaps)) for b in places if b != a} for a in places}
    settings = {"height": rng.choice([None, 1, 2, 2, 3]), "height_per": rng.choice(["shop", "shop", "job"])}
    instance = Instance(tuple(machines), tuple(jobs), robot=Robot("In", output, table, Fraction(1)))
    return instance, replace(CELL, whole_times=rng.random() < 0.2, **settings)


def applies(name, instance, variant):
    return next(info for info in list_solvers(instance, variant) if info.name == name)


def test_example_4_2_1_has_40_blocking_feasible_cycles():
    assert count_cycles(Problem(load_example("robot-reentrant"), CELL)) == 40


@pytest.mark.parametrize("seed", seeds(12))
def test_the_compiled_rules_agree_with_the_event_graph_on_every_cycle(seed):
    shop = Problem(*random_cell(seed, 6))
    cell, network, feasible = cell_of(shop), Network(shop), 0
    for rest in permutations(range(1, len(shop.move_part))):
        cycle = np.array([0, *rest], np.int64)
        timing = time_plan(network, plan_of(shop, cycle.tolist()))
        feasible += blocking_feasible(cell, cycle)
        assert isinstance(timing, Timing) == (blocking_feasible(cell, cycle) and opening(cell, cycle) >= 0)
        if isinstance(timing, Timing):
            assert Fraction(*cycle_time(cell, cycle, cycle[:0])) == timing.value
    assert count_cycles(shop) == feasible


@pytest.mark.parametrize("seed", seeds(10))
def test_branch_and_bound_against_brute_force(seed):
    instance, variant = random_cell(seed, 5)
    result = solve(instance, variant, solver="robot-branch-and-bound", time_limit=120)
    assert (result.status, result.value) == ("optimal", optimum(instance, variant))


@pytest.mark.parametrize("seed", seeds(40))
def test_the_three_methods_against_the_default_solver(seed):
    instance, variant = random_cell(seed, 11)
    best = solve(instance, variant, time_limit=120, workers=1)
    exact = ["robot-branch-and-bound"] + ["overlap-milp"] * applies("overlap-milp", instance, variant).applies
    for name in exact:
        result = solve(instance, variant, solver=name, time_limit=120)
        assert (name, result.status, result.value) == (name, "optimal", best.value)
    tabu = solve(instance, variant, solver="robot-tabu", iterations=300, time_limit=120)
    assert tabu.lower_bound <= best.value <= tabu.value


def test_the_neighbours_of_examples_4_3_1_to_4_3_3():
    # Moves by the thesis's operation numbers, with minus j for the move of job j to the output.
    names = [1, 2, 3, -1, 4, 5, -2, 6, 7, -3, 8, 9, 10, -4]
    cell, out = cell_of(Problem(load_example("robot-four-jobs"), CELL)), np.zeros(len(names), np.int64)
    cycle = np.array([names.index(name) for name in [1, -2, 8, 2, 9, 3, -1, 10, 6, -4, 7, -3, 4, 5]], np.int64)

    def named():
        return [names[move] for move in np.roll(out, -out.tolist().index(0))]

    assert reinsert(cell, cycle, 3, 0, out)
    assert named() == [1, 2, 3, -1, 6, 7, -3, 4, 5, -2, 8, 9, 10, -4]
    assert reinsert(cell, cycle, 2, 0, out)
    assert named() == [1, -2, 8, 2, 9, 3, -1, 10, -4, 4, 5, 6, 7, -3]
    assert reinsert(cell, cycle, 1, 5, out)
    assert named() == [1, 8, 2, 9, 3, 4, 5, -2, -1, 10, 6, -4, 7, -3]
    assert robot_swap(cell, cycle, 7, out)
    assert named() == [1, -2, 8, 2, 9, 3, -1, 6, 10, -4, 7, -3, 4, 5]
    assert not robot_swap(cell, out.copy(), 6, out)


@pytest.mark.parametrize("height", [1, 2])
def test_tabu_finds_the_optimum_of_a_small_cell_and_repeats_itself(height):
    instance, variant = generate("groenemeyer", 1, jobs=4, machines=4), replace(CELL, height=height)
    first, second = (solve(instance, variant, solver="robot-tabu", iterations=2000, time_limit=120) for _ in range(2))
    assert first.schedule == second.schedule
    assert first.value == solve(instance, variant, solver="robot-branch-and-bound", time_limit=120).value


def test_only_the_milp_needs_the_triangle_inequality():
    instance = load_example("robot-two-jobs")
    places = ["In", "M1", "M2", "Out"]
    table = {a: {b: Fraction(50 if (a, b) == ("M2", "In") else 1) for b in places if b != a} for a in places}
    instance = replace(instance, robot=replace(instance.robot, empty=table))
    assert "from M2 to In" in applies("overlap-milp", instance, CELL).reason
    assert applies("robot-branch-and-bound", instance, CELL).applies


def test_an_overlapping_operation_may_be_unloaded_late():
    # B could be unloaded at 3 and is loaded at 17, so (4.52) asks for 17 + 10 - 3 = 24. Unloaded at 9, it allows 18.
    jobs = tuple(Job(name, (Operation({f"M{name}": Fraction(10)}),)) for name in "AB")
    instance = Instance(("MA", "MB"), jobs, robot=Robot(empty=Fraction(1), handling=Fraction(1)))
    shop = Problem(instance, CELL)
    cell, cycle = cell_of(shop), [0, 3, 1, 2]
    partial, bounds = empty_partial(cell), []
    for depth, move in enumerate(cycle):
        bounds.append(bound_after(cell, partial, depth, move))
    assert time_plan(Network(shop), plan_of(shop, cycle)).value == max(bounds) == 18


@numba.njit
def bound_after(cell, partial, depth, move):
    append(cell, partial, depth, move)
    return lower_bound(cell, partial, depth, np.zeros((2, cell.machines), np.int64))
