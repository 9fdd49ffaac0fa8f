"""The arc-pair algorithm (section 3.5): the least cycle time of a graph with few arcs into the next cycle.

Each such arc is cut into a pair: a piece of length x at the start of the cycle, and the rest at its end.
`lengths[p, q]` is the longest path from where pair p comes in to where pair q goes out, plus all of q. The cycle time
is the least that is no shorter than any `x[p] + lengths[p, q] - x[q]`, which is (3.18). The thesis's constant arcs
are here the pair that closes the robot's round.
"""

import numpy as np

from engine.arrays import Floats, Int64s
from engine.jit import compiled
from engine.solvers.published.groenemeyer.state import NO_PATH


@compiled
def insert_pairs(lengths: Int64s, x: Floats) -> tuple[int, int]:
    """Insert the pairs in turn (Procedure 3.5.1), and return the delay and height of the alternating cycle.

    `x` is in floating point. The answer is not: it is added up along a circuit.
    """
    count, largest = len(lengths), 1
    for p in range(count):
        for q in range(count):
            if lengths[p, q] != NO_PATH:
                largest = max(largest, abs(lengths[p, q]))
    tolerance = 1e-13 * largest * count
    cycle_time, delay, height = 0.0, 0, 1
    for new in range(count):
        least, most = -np.inf, np.inf
        for old in range(new):
            if lengths[old, new] != NO_PATH:
                least = max(least, x[old] + lengths[old, new] - cycle_time)
            if lengths[new, old] != NO_PATH:
                most = min(most, x[old] - lengths[new, old] + cycle_time)
        rise = max((least - most) / 2, lengths[new, new] - cycle_time, 0.0)  # step 4: split what is left evenly
        x[new] = least - rise if least > -np.inf else min(most, 0.0)
        if rise > tolerance:
            longer, taller = _correct(lengths, x, new + 1, cycle_time + rise, cycle_time, tolerance)
            if taller:
                cycle_time, delay, height = longer / taller, longer, taller
    return delay, height


@compiled
def _correct(
    lengths: Int64s, x: Floats, count: int, cycle_time: float, floor: float, tolerance: float
) -> tuple[int, int]:
    """Shorten all critical paths by epsilon until they close an alternating cycle; (0, 0) if `floor` comes first.

    A pair that is k steps along an alternating path shifts by k epsilons, which covers the cases A and B alike.
    """
    slack = np.empty((count, count))
    level, waiting, queue = np.empty(count, np.int64), np.empty(count, np.int64), np.empty(count, np.int64)
    while True:
        queued = 0
        for q in range(count):
            level[q] = waiting[q] = 0
            for p in range(count):
                slack[p, q] = np.inf if lengths[p, q] == NO_PATH else x[q] - x[p] + cycle_time - lengths[p, q]
                waiting[q] += slack[p, q] <= tolerance
            if waiting[q] == 0:
                queue[queued] = q
                queued += 1
        for turn in range(count):
            if turn == queued:
                return _alternating_cycle(lengths, slack, waiting, tolerance)
            p = queue[turn]
            for q in range(count):
                if slack[p, q] <= tolerance:
                    level[q] = max(level[q], level[p] + 1)
                    waiting[q] -= 1
                    if waiting[q] == 0:
                        queue[queued] = q
                        queued += 1
        epsilon = cycle_time - floor
        for p in range(count):
            for q in range(count):
                if level[p] >= level[q]:
                    epsilon = min(epsilon, slack[p, q] / (level[p] - level[q] + 1))
        for p in range(count):
            x[p] += level[p] * epsilon
        cycle_time -= epsilon
        if cycle_time <= floor + tolerance:
            return 0, 0


@compiled
def _alternating_cycle(lengths: Int64s, slack: Floats, waiting: Int64s, tolerance: float) -> tuple[int, int]:
    """Walk back along critical paths among the pairs that are still `waiting`, which must lead round in a circle."""
    count, pair = len(waiting), 0
    while waiting[pair] == 0:
        pair += 1
    start, delay, height = -1, 0, 0
    for step in range(2 * count + 1):
        if step == count:
            start, delay, height = pair, 0, 0
        before = 0
        while waiting[before] == 0 or slack[before, pair] > tolerance:
            before += 1
        delay, height, pair = delay + lengths[before, pair], height + 1, before
        if pair == start:
            break
    return delay, height
