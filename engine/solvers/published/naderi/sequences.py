"""The paper's encoding: a sequence of part numbers, in which a part's k-th appearance is its k-th operation."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Int64s
from engine.jit import compiled
from engine.model import Plan, Sequencing
from engine.model.problem import Problem


class Routes(NamedTuple):
    """Each part's `first` operation, and each operation's `part`, `machine` and `time`. The rest is scratch space."""

    first: Int64s
    part: Int64s
    machine: Int64s
    time: Int64s
    upcoming: Int64s
    part_free: Int64s
    machine_free: Int64s


def routes_of(problem: Problem) -> Routes:
    first = np.array([part.operations[0] for part in problem.parts], np.int64)
    machine, time = np.array([pair for times in problem.times for pair in times.items()], np.int64).T.copy()
    scratch = (np.zeros(size, np.int64) for size in (len(first), len(first), problem.machine_count))
    return Routes(first, np.array(problem.part_of, np.int64), machine, time, *scratch)


def sample_routes() -> Routes:
    """One operation, with which to load the compiled code."""
    return Routes(*(np.zeros(1, np.int64) for _ in Routes._fields))


def plan_of(routes: Routes, sequence: Int64s) -> Plan:
    operations = np.empty_like(sequence)
    operations[np.argsort(sequence, kind="stable")] = np.arange(len(sequence))
    machines = routes.machine[operations]
    queues = (operations[machines == machine].tolist() for machine in range(len(routes.machine_free)))
    return Plan(tuple(map(Sequencing.in_one_lap, queues)))


@compiled
def makespan(routes: Routes, sequence: Int64s, length: int) -> int:
    """Schedule the first `length` entries in turn, each as early as its part and machine are free."""
    upcoming, part_free, machine_free = routes.upcoming, routes.part_free, routes.machine_free
    for part in range(len(upcoming)):
        upcoming[part], part_free[part] = routes.first[part], 0
    for machine in range(len(machine_free)):
        machine_free[machine] = 0
    latest = 0
    for place in range(length):
        part = sequence[place]
        operation = upcoming[part]
        upcoming[part] = operation + 1
        machine = routes.machine[operation]
        end = max(part_free[part], machine_free[machine]) + routes.time[operation]
        part_free[part] = machine_free[machine] = end
        latest = max(latest, end)
    return latest


@compiled
def machines_along(routes: Routes, sequence: Int64s, length: int, machines: Int64s) -> None:
    """Write the machine of each of the first `length` entries into `machines`."""
    upcoming = routes.upcoming
    for part in range(len(upcoming)):
        upcoming[part] = routes.first[part]
    for place in range(length):
        machines[place] = routes.machine[upcoming[sequence[place]]]
        upcoming[sequence[place]] += 1
