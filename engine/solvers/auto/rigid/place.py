"""Putting one part back: a sweep through the windows that it has with the others.

It fits if, for any two others, what the one demands at the earliest is not later than the other allows. If it is
later, only a later window with that other can help. So no window is visited twice.
"""

import math

from engine.jit import inner, shared
from engine.jit_vectors import i64, u64
from engine.solvers.auto.rigid import state as s
from engine.solvers.auto.rigid.paths import length_of, raise_row, weight_of
from engine.solvers.auto.rigid.state import State

BLINK = 0.025
"""The chance that a fit is overlooked, so that a part does not always go back to where it was."""


@inner
def draw(state: State) -> float:
    """A random number between 0 and 1."""
    state.number[s.RANDOM] = state.number[s.RANDOM] * 6364136223846793005 + 1442695040888963407
    return (((state.number[s.RANDOM] >> 24) & (2**40 - 1)) + 0.5) / 2**40


@inner
def _open(state: State, at: int, part: int, period: int) -> None:
    sweep, windows, window = state.sweep, state.windows, u64(state.sweep.window[at])
    is_last = sweep.window[at] == windows.last[u64(sweep.parts[at]), u64(part)]
    sweep.low[at] = weight_of(windows.opens[window], -sweep.lap[at], period)
    sweep.high[at] = weight_of(windows.closes[window], -sweep.lap[at] - is_last, period)


@inner
def _next_window(state: State, at: int, part: int, period: int) -> None:
    sweep, other = state.sweep, u64(state.sweep.parts[at])
    if sweep.window[at] == state.windows.last[other, u64(part)]:
        sweep.window[at], sweep.lap[at] = state.windows.first[other, u64(part)], sweep.lap[at] + 1
    else:
        sweep.window[at] += 1
    _open(state, at, part, period)


@inner
def _fit(state: State, part: int, period: int) -> bool:
    """Go on to the first windows that fit together. False once the first of the others has come round."""
    sweep, count, moved = state.sweep, u64(state.number[s.PRESENT]), True
    earliest = sweep.back[count]
    while moved and sweep.lap[0] < 1:
        moved = False
        for at in range(count):
            if earliest[at] - sweep.high[at] >= s.LAPS // 2:
                while earliest[at] - sweep.high[at] >= s.LAPS // 2:
                    _next_window(state, at, part, period)
                raise_row(state, count, at, sweep.low[at])
                moved = True
        state.number[s.WORK] += 2 + i64(count) // 2
    return sweep.lap[0] < 1


@inner
def _tightest(state: State) -> tuple[int, int]:
    """The weight of the tightest circuit through the part that a shorter period would break, and whom it pushes."""
    sweep, count, tightest, pushed = state.sweep, u64(state.number[s.PRESENT]), -s.FAR, 0
    for at in range(count):
        for other in range(count):
            circuit = sweep.back[at, other] + sweep.low[at] - sweep.high[other]
            if circuit > tightest and not (circuit - 1) & s.LAPS // 2:
                tightest, pushed = circuit, i64(other)
    state.number[s.WORK] += i64(count * count) // 16
    return tightest, pushed


@shared
def place(state: State, period: int, margin: int) -> bool:
    """Give the next of `parts` the windows that leave the most slack, if that is `margin` or more."""
    sweep, windows, arcs, count = state.sweep, state.windows, state.arcs, state.number[s.PRESENT]
    part, best = sweep.parts[count], -margin * s.LAPS + s.LAPS // 2
    for at in range(count):
        sweep.window[at], sweep.back[count, at] = windows.first[sweep.parts[at], part], -s.FAR
    for at in range(count):
        closes = windows.closes[windows.last[sweep.parts[at], part]]
        sweep.lap[at] = math.floor((length_of(sweep.back[count, at]) - closes - 1) / period) if at else 0
        _open(state, u64(at), part, period)
        raise_row(state, count, at, sweep.low[at])
    is_found = False
    while _fit(state, part, period):
        weight, pushed = _tightest(state)
        if weight < best and draw(state) >= BLINK:
            best, is_found = weight, True
            for at in range(count):
                sweep.found[0, at], sweep.found[1, at] = sweep.window[at], sweep.lap[at]
        _next_window(state, u64(pushed), part, period)
        raise_row(state, count, pushed, sweep.low[pushed])
    for at in range(count if is_found else 0):
        other, window, lap = sweep.parts[at], sweep.found[0, at], sweep.found[1, at]
        arcs[0, other, part], arcs[1, other, part] = windows.opens[window], -lap
        arcs[0, part, other], arcs[1, part, other] = (
            -windows.closes[window],
            lap + (window == windows.last[other, part]),
        )
    return is_found
