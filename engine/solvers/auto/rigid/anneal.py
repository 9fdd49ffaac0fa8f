"""The compiled entry points: take over the windows of a schedule, and improve them by simulated annealing."""

import math

from engine.arrays import Int64s
from engine.jit import inner, kernel, shared
from engine.solvers.auto.rigid import state as s
from engine.solvers.auto.rigid.paths import add_paths, find_paths
from engine.solvers.auto.rigid.place import draw, place
from engine.solvers.auto.rigid.state import State

FEWEST, MOST = 2, 7
"""The number of parts that a move takes out is drawn from between these, and rounded down."""
BLUR = 0.8
"""How far the choice strays from the nearest parts, as a share of the time that they take."""
RESERVE = 0.35
"""A part leaves this share of an average part's period for each that is still to be placed."""


@inner
def _copy(source: Int64s, target: Int64s) -> None:
    for at in range(source.size):
        target.flat[at] = source.flat[at]


@inner
def _push(state: State, period: int) -> int:
    """One pass, which notes in `spare` who last delayed each part. Returns one that was delayed, or -1."""
    arcs, times, delayed = state.arcs, state.sweep.low, -1
    for b in range(len(times)):
        for a in range(len(times)):
            time = times[a] + arcs[0, a, b] - arcs[1, a, b] * period
            if time > times[b]:
                times[b], state.sweep.spare[b], delayed = time, a, b
    state.number[s.WORK] += len(times) ** 2 // 8
    return delayed


@inner
def _needed(state: State, part: int) -> int:
    """The period for the circuit to which the delays of a part lead back; 0 if there is none, `FAR` if none will do."""
    via, delay, height = state.sweep.spare, 0, 0
    for _ in range(len(via)):
        part = via[part]
        if part < 0:
            return 0
    at = part
    while True:
        delay, height, at = delay + state.arcs[0, via[at], at], height + state.arcs[1, via[at], at], via[at]
        if at == part:
            return -(-delay // height) if height > 0 else s.FAR


@shared
def _keep(state: State, most: int) -> bool:
    """Make the present windows the current ones, if their least period is at most `most`. It is Newton's method."""
    number, period, needed = state.number, 0, state.number[s.LEAST]
    while needed:
        period, needed = max(needed, period + 1), 0
        if period > most:
            return False
        for part in range(len(state.times)):
            state.sweep.low[part], state.sweep.spare[part] = state.times[part], -1
        while not needed:
            delayed = _push(state, period)
            if delayed < 0:
                break
            needed = _needed(state, delayed)
    for part in range(len(state.times)):
        state.times[part] = state.sweep.low[part] - state.sweep.low[0]
    number[s.VALUE] = period
    _copy(state.arcs, state.current)
    if period < number[s.BEST]:
        number[s.BEST] = period
        _copy(state.arcs, state.best)
    return True


@kernel
def take_over(state: State, period: int) -> bool:
    """Go on from the `arcs` that were written, if they allow `period` or less."""
    fits = _keep(state, period)
    _copy(state.current, state.arcs)
    return fits


@inner
def _take_out(state: State, count: int) -> None:
    """Shuffle parts that start at about the same time to the end of `parts`."""
    parts, distance, value = state.sweep.parts, state.sweep.spare, state.number[s.VALUE]
    centre, blur = int(draw(state) * value), BLUR * count * value / len(parts)
    for part in range(len(parts)):
        distance[part] = abs((state.times[part] - centre) % value - value // 2) + int(draw(state) * blur)
    for end in range(len(parts) - 1, len(parts) - 1 - count, -1):
        nearest = 0
        for at in range(end + 1):
            nearest = at if distance[parts[at]] < distance[parts[nearest]] else nearest
        parts[end], parts[nearest] = parts[nearest], parts[end]
        other = end + int(draw(state) * (len(parts) - end))
        parts[end], parts[other] = parts[other], parts[end]


@inner
def _rebuild(state: State, count: int, period: int) -> bool:
    """True if the parts fit back within `period`, in other windows than before."""
    parts, changes = state.sweep.parts, 0
    if not find_paths(state, len(parts) - count, period):
        return False
    for left in range(count - 1, -1, -1):
        at, margin = len(parts) - 1 - left, int(RESERVE * left * period / len(parts))
        if not place(state, period, margin):
            return False
        for other in parts[:at]:
            changes += state.arcs[0, other, parts[at]] != state.current[0, other, parts[at]]
        if left:
            add_paths(state, period)
    return changes > 0


@kernel
def anneal(state: State, temperature: float, work: int) -> None:
    """Make moves until `work` is done. Each draws the longest period that it will accept, and fits parts into that."""
    number = state.number
    end = number[s.WORK] + work
    while number[s.WORK] < end and number[s.BEST] > number[s.LEAST]:
        period = number[s.VALUE] + int(-temperature * math.log(draw(state)))
        count = min(int(FEWEST + (MOST - FEWEST) * draw(state)), len(state.times) - 1)
        _take_out(state, count)
        number[s.WORK] += 4 * len(state.times)
        if not (_rebuild(state, count, period) and _keep(state, period)):
            _copy(state.current, state.arcs)
