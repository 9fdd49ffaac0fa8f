"""The longest paths between the starts of the parts that are in the schedule."""

from engine.jit import inner, shared
from engine.jit_vectors import i64, raise_lanes, u64
from engine.solvers.auto.rigid import state as s
from engine.solvers.auto.rigid.state import State


@inner
def raise_row(state: State, to: int, source: int, more: int) -> None:
    """Of `back`, as far as parts are present."""
    back = state.sweep.back
    for lane in range(0, state.number[s.PRESENT], s.LANES):
        raise_lanes(back, i64(to) * back.shape[1] + lane, i64(source) * back.shape[1] + lane, more)


@inner
def weight_of(delay: int, height: int, period: int) -> int:
    return (delay - height * period) * s.LAPS + height


@inner
def length_of(weight: int) -> int:
    return (weight + s.LAPS // 2) // s.LAPS


@inner
def _arc(state: State, tail: int, head: int, period: int) -> int:
    a, b = u64(state.sweep.parts[tail]), u64(state.sweep.parts[head])
    return weight_of(state.arcs[0, a, b], state.arcs[1, a, b], period)


@inner
def _pass_through(state: State, via: int) -> bool:
    back = state.sweep.back
    for head in range(u64(state.number[s.PRESENT]) if length_of(back[via, via]) <= 0 else u64(0)):
        raise_row(state, head, via, back[head, via])
    return length_of(back[via, via]) <= 0


@shared
def find_paths(state: State, count: int, period: int) -> bool:
    """For the first `count` of `parts`, by Floyd's method. False if their arcs do not fit the period."""
    state.number[s.PRESENT] = count
    state.number[s.WORK] += count * count * (count + 32) // 256
    for head in range(u64(count)):
        for tail in range(u64(count)):
            state.sweep.back[head, tail] = _arc(state, tail, head, period)
    fits = True
    for via in range(u64(count)):
        fits = fits and _pass_through(state, via)
    return fits


@shared
def add_paths(state: State, period: int) -> None:
    """For the next of `parts`, which fits."""
    back, new, onward = state.sweep.back, u64(state.number[s.PRESENT]), state.sweep.low
    for at in range(new):
        back[new, at], onward[at] = -s.FAR, _arc(state, new, at, period)
    for at in range(new):
        raise_row(state, new, at, _arc(state, at, new, period))
        reach = -s.FAR
        for via in range(new):
            reach = max(reach, onward[via] + back[at, via])
        back[at, new] = reach
    back[new, new] = 0
    state.number[s.PRESENT] += 1
    state.number[s.WORK] += i64(new * new) // 8
    _pass_through(state, new)
