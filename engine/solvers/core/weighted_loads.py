"""A bound for copies on alternative machines of different speeds, with a change to each state.

No weighted mean of the machines' loads is above the value, and each step adds least to it on the machine where its
weighted time is least. The best weights give the bound of the linear program that splits steps freely.
"""

from collections import Counter
from fractions import Fraction

import numpy as np

from engine.arrays import Floats, Int64s
from engine.graph import Network

TURNS, MOST_CELLS = 400, 8
MOST_CHOICES = 200_000
"""Steps times machines."""
FINEST = 10**6
"""The largest weight. Weights are whole numbers, so that the bound is exact."""


def weighted_load(network: Network) -> Fraction:
    problem = network.problem
    if sum(len(job.operations) for job in problem.instance.jobs) * problem.machine_count > MOST_CHOICES:
        return Fraction(0)
    steps, spared = _costs(network)
    cells = cells_of(steps)
    cells.sort(key=lambda cell: -sum(min(step.values()) for step in steps if min(step) in cell) / len(cell))
    return max((_bound(cell, steps, spared, problem.capacity) for cell in cells[:MOST_CELLS]), default=Fraction(0))


def cells_of(steps: list[dict[int, int]]) -> list[list[int]]:
    """The sets of machines that can pass work on to each other."""
    cells: list[frozenset[int]] = []
    for machines in dict.fromkeys(map(frozenset, steps)):
        joined = machines.union(*(cell for cell in cells if cell & machines))
        cells = [joined, *(cell for cell in cells if not cell & machines)]
    return [sorted(cell) for cell in cells]


def _bound(cell: list[int], steps: list[dict[int, int]], spared: list[int], units: list[int]) -> Fraction:
    steps = [step for step in steps if any(machine in step for machine in cell)]
    costs = np.array([[step.get(machine, np.inf) for machine in cell] for step in steps])
    weights = dict(zip(cell, balancing_weights(costs, np.array(spared)[cell], np.array(units)[cell]), strict=True))
    total = sum(min(weights[machine] * cost for machine, cost in step.items()) for step in steps)
    total -= sum(weights[machine] * spared[machine] for machine in cell)
    return Fraction(total, sum(weights[machine] * units[machine] for machine in cell))


def _costs(network: Network) -> tuple[list[dict[int, int]], list[int]]:
    """What all copies of each step take on each machine, and what each machine may be spared of that.

    The steps of one state share the cheapest change to it, which a unit is spared if it starts or stays in that state.
    """
    problem = network.problem
    uses = [use for part in problem.parts if part.copy == 1 for use in part.operations]
    quantity = {use: problem.instance.jobs[problem.job_of[use]].quantity for use in uses}
    steps = {use: {machine: time * quantity[use] for machine, time in problem.times[use].items()} for use in uses}
    spared = [0] * problem.machine_count
    for machine in (each for each in network.workers[: problem.machine_count] if each.has_gaps):
        states = {use: problem.state(use, machine.number) for use in uses if use in machine.uses}
        sharing = Counter(states.values())
        if len(sharing) < 2:
            continue
        gaps = machine.gap_table[np.ix_(list(sharing), list(sharing))]
        entries = dict(zip(sharing, (gaps + np.diag(gaps.max(axis=0))).min(axis=0).tolist(), strict=True))
        for use, state in states.items():
            steps[use][machine.number] += entries[state] // sharing[state]
        must_change = len({state for use, state in states.items() if len(steps[use]) == 1}) > 1
        if not (network.cyclic and must_change and machine.capacity == 1):
            spared[machine.number] = sum(sorted(entries.values())[-machine.capacity :])
    return list(steps.values()), spared


def balancing_weights(costs: Floats, spared: Int64s, units: Int64s) -> list[int]:
    """Each turn raises the weights of the machines that the steps would then load most, by ever smaller steps."""
    weights = best = np.ones(len(units))
    highest, rows = -np.inf, np.arange(len(costs))
    for turn in range(TURNS if len(units) > 1 else 0):
        chosen = (costs * weights).argmin(axis=1)
        loads = (np.bincount(chosen, costs[rows, chosen], len(units)) - spared) / units
        if (mean := float(loads @ (weights * units) / (weights @ units))) > highest:
            highest, best = mean, weights
        weights = weights * np.exp(np.clip(loads / max(mean, 1) - 1, -1, 1) * 2 * 0.985**turn)
        weights = np.maximum(weights / weights.max(), 0.1 / FINEST)
    return [round(weight * FINEST) for weight in best]
