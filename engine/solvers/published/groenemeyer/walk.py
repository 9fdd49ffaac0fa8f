"""The iterations of the tabu search (section 4.3.2)."""

import numpy as np

from engine.arrays import Int64s
from engine.jit import compiled
from engine.solvers.published.groenemeyer import state as s
from engine.solvers.published.groenemeyer.cycles import cycle_time, opening, positions
from engine.solvers.published.groenemeyer.neighbours import overtake, reinsert, robot_swap
from engine.solvers.published.groenemeyer.state import Cell, Walk

STUCK = 25
"""With shaking, every so many iterations without a better cycle take a random neighbour."""


@compiled
def advance(cell: Cell, walk: Walk, iterations: int, shake: bool, overtaking: bool) -> bool:
    """Take the best neighbour that is not tabu, so many times. False once there is no neighbour at all."""
    counters, count = walk.counters, len(walk.cycle)
    trial, chosen, critical = np.empty(count, np.int64), np.empty(count, np.int64), np.empty(count, np.int64)
    for _ in range(iterations):
        cycle_time(cell, walk.cycle, critical)
        wander = shake and counters[s.IDLE] % STUCK == STUCK - 1
        changes, pick, least, ties = _changes(cell, walk.cycle, critical, overtaking), -1, np.inf, 0
        for number in range(len(changes)):
            kind, a, b, place = changes[number, 0], changes[number, 1], changes[number, 2], changes[number, 3]
            if kind == s.ROBOT_SWAP:
                made = robot_swap(cell, walk.cycle, place, trial)
            elif kind == s.OVERTAKING:
                made = overtake(cell, walk.cycle, a, b, trial)
            else:
                made = reinsert(cell, walk.cycle, a, place, trial)
            begin = opening(cell, trial) if made else -1
            if begin < 0 or _same_cycle(walk.cycle, trial):
                continue
            delay, height = cycle_time(cell, trial, critical[:0])
            rank, age = delay / height, walk.taken[kind] - walk.listed[kind, min(a, b), max(a, b)]
            if delay * counters[s.BEST_HEIGHT] < counters[s.BEST_DELAY] * height:
                counters[s.BEST_DELAY], counters[s.BEST_HEIGHT], counters[s.IDLE] = delay, height, -1
                _rotate(trial, begin, walk.best)
            elif wander and kind != s.ROBOT_SWAP:
                rank = counters[s.BEST_DELAY] / counters[s.BEST_HEIGHT] if counters[s.IDLE] >= 0 else rank
            elif age < walk.lengths[kind]:
                rank = 1e18 - 1e9 * age  # if all are tabu, the one that was made longest ago
            ties = 1 if rank < least else ties + (rank == least)
            if rank < least or (shake and rank == least and _draw(counters, ties) == 0):
                pick, least = number, rank
                _rotate(trial, begin, chosen)
        if pick < 0:
            return False
        kind, a, b = changes[pick, 0], changes[pick, 1], changes[pick, 2]
        walk.taken[kind] += 1
        walk.listed[kind, min(a, b), max(a, b)] = walk.taken[kind]
        _rotate(chosen, 0, walk.cycle)
        counters[s.ITERATIONS] += 1
        counters[s.IDLE] += 1
    return True


@compiled
def _changes(cell: Cell, cycle: Int64s, critical: Int64s, overtaking: bool) -> Int64s:
    """A row for each neighbour: its kind, the two moves or parts that its tabu list keeps, and the position."""
    count, position = len(cycle), positions(cycle)
    changes, found = np.empty((4 * count, 4), np.int64), 0
    shifted, loaded = np.zeros(len(cell.first), np.int64), np.full(len(cell.travel), -1, np.int64)
    for move in cycle:
        loaded[cell.target[move]] = move
    for place in range(count):
        move, following = cycle[place], cycle[(place + 1) % count]
        part, machine, before = cell.part[move], cell.target[move], loaded[cell.target[move]]
        loaded[machine] = move
        if critical[move] and not shifted[part]:
            shifted[part] = 1
            found = _add(changes, found, s.JOB_SHIFT, part, part, 0)
        if critical[move] or critical[following]:
            found = _add(changes, found, s.ROBOT_SWAP, move, following, place)
        if machine < cell.machines and cell.part[before] != part and (critical[move] or critical[before]):
            found = _add(changes, found, s.MACHINE_SWAP, cell.part[before], part, (position[move + 1] + 1) % count)
            if overtaking:
                found = _add(changes, found, s.OVERTAKING, before, move, 0)
    return changes[:found]


@compiled
def _add(changes: Int64s, found: int, kind: int, a: int, b: int, place: int) -> int:
    changes[found, 0], changes[found, 1], changes[found, 2], changes[found, 3] = kind, a, b, place
    return found + 1


@compiled
def _rotate(cycle: Int64s, begin: int, out: Int64s) -> None:
    for place in range(len(cycle)):
        out[place] = cycle[(begin + place) % len(cycle)]


@compiled
def _same_cycle(one: Int64s, other: Int64s) -> bool:
    shift = place = 0
    while other[shift] != one[0]:
        shift += 1
    while place < len(one) and one[place] == other[(place + shift) % len(one)]:
        place += 1
    return place == len(one)


@compiled
def _draw(counters: Int64s, count: int) -> int:
    """A random number below `count` (Park and Miller)."""
    counters[s.RANDOM] = counters[s.RANDOM] * 48271 % 2147483647
    return counters[s.RANDOM] % count
