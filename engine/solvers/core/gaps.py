"""The least time between two uses of a resource, whether or not others come between.

Setups and empty travel count between direct neighbours only, and a detour through other uses can be shorter.
"""

import numpy as np

from engine.arrays import Int64s
from engine.model.problem import Problem


def direct_setups(problem: Problem, machine: int) -> Int64s:
    """The setup between each two candidates of a machine."""
    uses = problem.candidates[machine]
    if not problem.has_setups:
        return np.zeros((len(uses), len(uses)), np.int64)
    sample = {problem.job_of[use]: use for use in uses}
    row = {job: number for number, job in enumerate(sample)}
    table = np.array([[problem.setup(machine, a, b) for b in sample.values()] for a in sample.values()], np.int64)
    rows = [row[problem.job_of[use]] for use in uses]
    return table.reshape(len(row), len(row))[np.ix_(rows, rows)]


def least_setups(problem: Problem, machine: int) -> Int64s:
    """The least time from one candidate's leave to another's start."""
    gaps = direct_setups(problem, machine)
    for via, use in enumerate(problem.candidates[machine] if problem.has_setups else ()):
        np.minimum(gaps, gaps[:, via, None] + problem.times[use][machine] + gaps[via], out=gaps)
    return gaps


def least_travel(problem: Problem) -> Int64s:
    """The least time from the end of a move at one place to the start of a move at another."""
    travel = np.array(problem.travel, np.int64)
    loaded = np.full_like(travel, problem.horizon)
    for move in range(len(problem.move_part)):
        sources, targets = problem.move_places(move)
        for source in sources:
            for target in targets:
                loaded[source, target] = min(loaded[source, target], problem.carry(move, source, target))
    while True:
        delivered = (travel[:, :, None] + loaded[None]).min(axis=1)
        shorter = np.minimum(travel, (delivered[:, :, None] + travel[None]).min(axis=1))
        if (shorter == travel).all():
            return travel
        travel = shorter


def empties_first(problem: Problem, emptying: int, loading: int) -> bool:
    """Whether one gripper fixes the order of these moves. Two that take no time can share an instant either way."""
    return problem.carry_range[emptying][0] + problem.carry_range[loading][0] > 0
