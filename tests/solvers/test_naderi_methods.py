"""The steps of Naderi and Gohari's heuristics, on the paper's own examples where it has them."""

import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from engine import Instance, Job, Operation, Variant, generate, solve
from engine.examples import load_example
from engine.model.problem import Problem
from engine.solvers.core.run import Run, Settings
from engine.solvers.published.naderi.breeding import cross, redundant
from engine.solvers.published.naderi.insertion import Counters, inserted, longest_first
from engine.solvers.published.naderi.sequences import machines_along, makespan, plan_of, routes_of

MAKESPAN = Variant(objective="makespan")
TABLE_3 = Problem(load_example("cycle-shop-three-jobs"), MAKESPAN)


def numbers(*jobs):
    return np.array(jobs, np.int64) - 1


def shop_of(*routes):
    jobs = (
        Job(f"J{number}", tuple(Operation({machine: Fraction(time)}) for machine, time in route))
        for number, route in enumerate(routes, start=1)
    )
    return Instance(("A", "B"), tuple(jobs))


def test_insertion_follows_the_papers_example():
    routes = routes_of(TABLE_3)
    assert list(longest_first(routes)) == list(numbers(1, 3, 2, 1, 2, 3, 2, 1, 3, 2))
    assert makespan(routes, numbers(2, 3, 1, 3, 1, 2, 3, 2, 1, 2), 10) == 28
    assert makespan(routes, numbers(3, 1, 2, 3, 1, 2, 3, 2, 1, 2), 10) == 25
    assert solve(TABLE_3.instance, MAKESPAN, solver="insertion", time_limit=600).value == 25


def test_insertion_is_the_plain_method_whatever_it_skips():
    shop = Problem(generate("naderi-small", jobs=8, machines=4), MAKESPAN)
    routes, plain = routes_of(shop), []
    for entry in longest_first(routes):
        places = [[*plain[:place], entry, *plain[place:]] for place in range(len(plain) + 1)]
        plain = min(places, key=lambda sequence: makespan(routes, np.array(sequence), len(sequence)))
    for theorems in (False, True):
        counters = Counters()
        assert list(inserted(Run(shop, Settings(600)), routes, longest_first(routes), theorems, counters)) == plain
        assert counters.tried == sum(range(2, len(plain) + 1))
        assert (counters.skipped > counters.tried / 2) if theorems else (counters.skipped == 0)


def test_the_theorems_change_nothing_but_the_work_of_scatter_search():
    shop, settings = generate("taillard", jobs=8, machines=8), {"iterations": 3, "time_limit": 600}
    on, off = (
        solve(shop, MAKESPAN, solver="scatter-search", options={"theorems": theorems, "population": 20}, **settings)
        for theorems in (True, False)
    )
    assert on.schedule == off.schedule
    assert on.statistics["skipped"] > off.statistics["skipped"] == 0
    assert on.value < solve(shop, MAKESPAN, solver="insertion", time_limit=600).value


def test_a_swap_that_is_called_redundant_keeps_every_machine_order_or_is_within_one_job():
    routes = routes_of(Problem(generate("naderi-small", jobs=6, machines=5), MAKESPAN))
    sequence, machines, far_apart = routes.part.copy(), routes.part.copy(), 0
    random.Random(0).shuffle(sequence)
    machines_along(routes, sequence, len(sequence), machines)
    for left, right in combinations(range(len(sequence)), 2):
        swapped = sequence.copy()
        swapped[[left, right]] = swapped[[right, left]]
        same = plan_of(routes, swapped) == plan_of(routes, sequence)
        if redundant(sequence, machines, left, right):
            far_apart += right > left + 1 and sequence[left] != sequence[right]
            assert same
        elif right == left + 1:
            assert not same  # theorem 3.1 holds both ways
    assert far_apart


def test_crossing_keeps_the_donors_middle_and_the_fillers_order():
    donor, filler = numbers(3, 1, 1, 3, 2, 2, 3, 1, 2, 1), numbers(1, 2, 3, 1, 3, 3, 2, 2, 1, 1)
    child = np.empty(10, np.int64)
    cross(routes_of(TABLE_3), donor, filler, 2, 7, child)
    # The middle takes one 1, two 2s and two 3s, which leaves 1, 3, 2, 1, 1 of the filler. As in section 4.3.
    assert list(child) == list(numbers(1, 3, 1, 3, 2, 2, 3, 2, 1, 1))


@pytest.mark.parametrize(
    ("solver", "value"),
    [
        ("spt", 14),  # J1 on A 0-1 and on B 1-4, though B is free for J2 from 0; J2 on B 4-9 and on A 9-14
        ("non-delay", 10),  # J2 on B 0-5 and on A 5-10; J1 waits for B until 5
    ],
)
def test_spt_may_keep_a_machine_waiting_and_non_delay_never_does(solver, value):
    shop = shop_of([("A", 1), ("B", 3)], [("B", 5), ("A", 5)])
    assert solve(shop, MAKESPAN, solver=solver, time_limit=600).value == value


@pytest.mark.parametrize(("rule", "value"), [("most-work-left", 7), ("shortest-step", 8)])
def test_the_rule_of_non_delay_decides_between_waiting_parts(rule, value):
    shop = shop_of([("A", 1)], [("A", 2), ("B", 5)])
    assert solve(shop, MAKESPAN, solver="non-delay", options={"rule": rule}, time_limit=600).value == value


def test_the_sequence_model_opens_a_machine_on_which_no_route_begins():
    shop = shop_of([("A", 4), ("B", 1)], [("A", 1), ("B", 4)], [("A", 2), ("B", 3)])
    result = solve(shop, MAKESPAN, solver="sequence-milp", time_limit=600)
    assert (result.status, result.value) == ("optimal", 9)  # B carries 8, and cannot begin before 1
