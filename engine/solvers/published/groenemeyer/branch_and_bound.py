"""`robot-branch-and-bound`: section 4.2, with the correction of (4.49) and (4.53) that `bounds` explains."""

from fractions import Fraction

import numpy as np

from engine.model.problem import Problem
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import Run, rehearsal
from engine.solvers.published.groenemeyer.cell import best_value, cell_of, new_counters, plan_of
from engine.solvers.published.groenemeyer.partial import empty_partial
from engine.solvers.published.groenemeyer.state import CYCLES, NODES, Cell, Tree
from engine.solvers.published.groenemeyer.tree import explore

WORK_AT_A_TIME = 300_000
"""Nodes times moves between two looks at the clock."""


def search(run: Run) -> None:
    run.offer(serial_plan(run.network))
    assert run.best is not None
    cell = cell_of(run.problem)
    partial, tree = empty_partial(cell), _root(run.problem, cell, run.best.value)
    limit, done = run.settings.iterations or 2**62, False
    while not (done or run.over) and tree.counters[NODES] < limit:
        done = explore(cell, partial, tree, min(WORK_AT_A_TIME // len(cell.carry), limit - tree.counters[NODES]), True)
        value = best_value(tree.counters)
        if value < run.best.value:
            run.offer(plan_of(run.problem, tree.best.tolist()))
        still_open = tree.bounds[np.arange(tree.bounds.shape[1]) < tree.untried[:, None]]
        run.raise_bound(min([value, *still_open.tolist()]))
    run.statistics.update(nodes=int(tree.counters[NODES]), cycles=int(tree.counters[CYCLES]))


def count_cycles(problem: Problem) -> int:
    """How many blocking-feasible robot cycles a small shop has, whatever their height."""
    cell = cell_of(problem)._replace(shop_height=0, job_height=0)
    tree = _root(problem, cell, Fraction(problem.horizon))
    explore(cell, empty_partial(cell), tree, 2**62, False)
    return int(tree.counters[CYCLES])


def prepare() -> None:
    search(rehearsal(buffers="blocking", robot=True))


def _root(problem: Problem, cell: Cell, value: Fraction) -> Tree:
    """The first job opens the cycle. Under a shop height the opener also begins a repetition, so each job is tried."""
    openers = [part.moves[0] for part in problem.parts if part.copy == 1] if cell.shop_height else [0]
    moves = len(cell.carry)
    children, bounds = np.zeros((2, moves + 1, moves), np.int64)
    tree = Tree(children, bounds, np.zeros(moves + 1, np.int64), np.arange(moves, dtype=np.int64), new_counters(value))
    tree.children[0, : len(openers)], tree.untried[0] = openers[::-1], len(openers)
    return tree
