"""Propagation and conflict analysis on random formulas, against a list of all their solutions.

The list comes from trying every assignment, and shares no code with the search.
"""

import random
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product

import numpy as np
import pytest
from tiny_shops import seeds

from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.formula import Formula, Gap, Load, Ordering
from engine.solvers.auto.exact.solver import Solver

NODES, PERIOD = 6, 40
PERIODS = [Fraction(PERIOD), Fraction(75, 2), Fraction(33), Fraction(26), Fraction(12)]


@cache
def random_formula(seed):
    """Choices between arcs, some of negative height, with a few clauses, a load and a resource with neighbours."""
    rng, formula = random.Random(seed), Formula(list(range(NODES)), [0] * NODES)
    for a, b in permutations(range(NODES), 2):
        formula.arc(s.TRUE, Gap(a, b, 0), 1)
    ordering = Ordering([0, 1, 2], [s.TRUE] * 3, [0, 1, 2])
    formula.orderings.append(ordering)
    pairs = [*combinations(range(3), 2), *(rng.sample(range(NODES), 2) for _ in range(9))]
    choices = [formula.literal() for _ in pairs]
    for number, ((a, b), literal) in enumerate(zip(pairs, choices, strict=True)):
        for tail, head, side in ((a, b, literal), (b, a, literal ^ 1)):
            height = rng.choice([0, 0, 0, 0, 1, -1]) if number >= 3 else 0
            formula.arc(side, Gap(tail, head, rng.randint(3, 16) + height * PERIOD), height)
            if number < 3:
                ordering.heights += [(tail, head, 0, side), (head, tail, 1, side)]
    for a in (0, 1):
        ordering.follows[a, 2] = formula.literal(decidable=False)
        formula.arc(ordering.follows[a, 2], Gap(a, rng.randrange(3, NODES), rng.randint(5, 25)))
    formula.require(*ordering.follows.values())
    for _ in range(rng.randint(3, 12)):
        formula.require(*(literal ^ rng.randrange(2) for literal in rng.sample(choices, 3)))
    formula.loads.append(
        Load([(literal ^ rng.randrange(2), rng.randint(5, 15)) for literal in rng.sample(choices, 6)], 3, 1)
    )
    return formula


@cache
def solutions(seed, period):
    """A row for each assignment that keeps the formula at `period`, with a column for each literal."""
    formula = random_formula(seed)
    values = np.array([(True, *row) for row in product([False, True], repeat=len(formula.decidable) - 1)])
    true = np.stack([values, ~values], axis=2).reshape(len(values), -1)
    for clause in formula.clauses:
        true = true[true[:, clause].any(axis=1)]
    for terms, fixed, periods in formula.loads:
        true = true[fixed + sum(true[:, literal] * weight for literal, weight in terms) <= periods * float(period)]
    (ordering,) = formula.orderings
    for (a, c), follows in ordering.follows.items():
        (b,) = {0, 1, 2} - {a, c}
        ahead = {(x, y): true[:, literal] for x, y, height, literal in ordering.heights if height == 0}
        between = ahead[a, b].astype(int) + ahead[b, c] + ahead[c, a] >= 2  # round the cycle, they come as a, b, c
        true = true[~(true[:, follows] & between)]
    longest = np.full((len(true), NODES, NODES), -np.inf)
    for tail, head, delay, height, literal, _ in formula.arcs:
        weight = np.where(true[:, literal], float(delay - height * period), -np.inf)
        longest[:, tail, head] = np.maximum(longest[:, tail, head], weight)
    for via in range(NODES):
        longest = np.maximum(longest, longest[:, :, via, None] + longest[:, None, via])
    return true[longest.diagonal(axis1=1, axis2=2).max(axis=1) <= 0]


def solver_for(seed, assumed=()):
    solver = Solver(random_formula(seed), 4, seed)
    solver.counters[s.TRACK_FLOORS] = 1
    solver.set_period(Fraction(PERIOD), np.array(assumed, np.int32))
    return solver


def learnt_clauses(solver):
    clauses, at = solver.state.clauses, solver.given
    while at < solver.counters[s.ARENA]:
        size = clauses.arena[at + s.SIZE]
        yield clauses.arena[at + s.HEADER : at + s.HEADER + size].tolist(), clauses.floors[at // s.HEADER]
        at += s.HEADER + size


@cache
def searched(seed):
    """The outcome and the learnt clauses of searches that each begin with other guesses."""
    runs, rng = [], np.random.default_rng(seed)
    for _ in range(6):
        solver = solver_for(seed)
        solver.state.choices.phase[:] = rng.integers(2, size=len(solver.state.choices.phase))
        runs.append((solver.search(10_000), solver.value > 0, solver.refuted, list(learnt_clauses(solver))))
    return runs


@pytest.mark.parametrize("seed", seeds(40))
def test_every_learnt_clause_is_implied_at_each_period_above_its_floor(seed):
    for _, _, _, clauses in searched(seed):
        for (clause, floor), period in product(clauses, PERIODS):
            assert floor < PERIOD
            assert period <= floor or solutions(seed, period)[:, clause].any(axis=1).all()


@pytest.mark.parametrize("seed", seeds(40))
def test_the_outcome_is_a_solution_or_there_is_none_down_to_the_floor(seed):
    for outcome, true, floor, _ in searched(seed):
        if outcome == s.SOLVED:
            assert solutions(seed, PERIODS[0])[:, true].all(axis=1).any()
        else:
            assert outcome == s.REFUTED and floor < PERIOD
            assert not any(len(solutions(seed, period)) for period in PERIODS if period > floor)


@pytest.mark.parametrize("seed", seeds(40))
def test_propagation_draws_only_what_follows_and_leaves_no_arc_that_closes_a_circuit(seed):
    rng, formula = random.Random(seed), random_formula(seed)
    for _ in range(10):
        assumed = [2 * variable + rng.randrange(2) for variable in rng.sample(range(1, 13), rng.randint(1, 4))]
        solver, left = solver_for(seed, assumed), solutions(seed, PERIODS[0])
        left = left[left[:, assumed].all(axis=1)]
        if solver.search(0) == s.REFUTED:  # no conflict is allowed, so nothing is decided
            assert not len(left)
            continue
        assert left[:, solver.value > 0].all()
        longest = np.where(np.eye(NODES), 0, -np.inf)
        for tail, head, delay, height, literal, _ in formula.arcs:
            if solver.value[literal] > 0:
                longest = np.maximum(longest, longest[:, tail, None] + delay - height * PERIOD + longest[head])
        assert (solver.state.paths.longest[:, :NODES] == longest).all()
        for tail, head, delay, height, literal, _ in formula.arcs:
            assert solver.value[literal] < 0 or longest[head, tail] + delay - height * PERIOD <= 0
        assert all(
            (solver.value[clause] > 0).any() or (solver.value[clause] == 0).sum() > 1 for clause in formula.clauses
        )


def test_a_minimised_clause_takes_the_floor_of_the_reason_that_shortened_it():
    formula = Formula([0, 1], [0, 0])
    a, c, b, d = (formula.literal() for _ in range(4))
    formula.arc(a, Gap(0, 1, -30), -1)  # with the next arc, a circuit that is positive above 30: there, a demands b
    formula.arc(b ^ 1, Gap(1, 0, 0))
    for last in (d, d ^ 1):
        formula.require(a ^ 1, b ^ 1, c ^ 1, last)
    solver = Solver(formula, 4, 0)
    solver.state.choices.activity[:] = 0, 4, 3, 2, 1  # so it decides a, and then c
    solver.set_period(Fraction(PERIOD))
    assert solver.search(10) == s.SOLVED
    assert list(learnt_clauses(solver)) == [([c ^ 1, a ^ 1], 30)]


def test_the_formulas_make_the_search_learn():
    runs = [run for seed in range(40) for run in searched(seed)]
    clauses = [clause for *_, learnt in runs for clause in learnt]
    assert {outcome for outcome, *_ in runs} == {s.SOLVED, s.REFUTED}
    assert sum(len(literals) > 2 for literals, _ in clauses) > 50
    assert sum(floor > 0 for _, floor in clauses) > 50
