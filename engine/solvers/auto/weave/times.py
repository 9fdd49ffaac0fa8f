"""Times for the listed events, and the least makespan or period of the present orders."""

import math

from engine.jit import inner, shared
from engine.jit_vectors import i64, u32
from engine.solvers.auto.weave import state as s
from engine.solvers.auto.weave.state import State

QUICK_PASSES, MOST_ROUNDS = 3, 30


@shared
def earliest_times(state: State) -> int:
    """Time a makespan, and return it."""
    routes, orders, at, blocking, end = state.routes, state.orders, state.orders.at, state.number[s.BLOCKING], 0
    for event in range(len(at)):
        at[event] = 0
    for place in range(state.number[s.LISTED]):
        event = orders.listed[place]
        before, ahead = routes.earlier[event], orders.previous[event]
        at[event] = time = max(at[before] + routes.delay[before], at[u32(ahead + blocking)] + orders.gap[ahead])
        end = max(end, time + routes.time[event])
    state.number[s.WORK] += state.number[s.LISTED] // 6
    return end


@inner
def find_laps(state: State) -> None:
    at, lap, per_tick = state.orders.at, state.orders.lap, 1 / state.number[s.PERIOD]
    for event in range(len(at)):
        lap[event] = math.floor((at[event] + 0.5) * per_tick)


@inner
def set_period(state: State, period: int) -> None:
    """Each event keeps its time within its lap, so a longer period keeps all arcs."""
    at, lap, longer = state.orders.at, state.orders.lap, period - state.number[s.PERIOD]
    for event in range(len(at)):
        at[event] += lap[event] * longer
    state.number[s.PERIOD] = period


@inner
def _push(state: State) -> bool:
    """One pass, which notes in `spare` by which arc each event was last delayed. False if none was."""
    routes, orders, at, via = state.routes, state.orders, state.orders.at, state.search.spare
    period, blocking, moved = state.number[s.PERIOD], state.number[s.BLOCKING], False
    for place in range(state.number[s.LISTED]):
        event = orders.listed[place]
        before, ahead = routes.earlier[event], orders.previous[event]
        ready = at[before] + routes.delay[before] - routes.height[before] * period
        free = at[u32(ahead + blocking)] + orders.gap[ahead] - orders.rise[ahead] * period
        later = max(ready, free) > at[event]
        via[event] = (1 if ready >= free else 2) if later else via[event]
        at[event] = max(at[event], ready, free)
        moved |= later
    state.number[s.WORK] += state.number[s.LISTED] // 4
    return moved


@inner
def _arc_into(state: State, event: int) -> tuple[int, int, int]:
    """The tail, delay and height of the arc that last delayed an event."""
    routes, orders = state.routes, state.orders
    if state.search.spare[event] == 1:
        before = routes.earlier[event]
        return i64(before), i64(routes.delay[before]), i64(routes.height[before])
    ahead = orders.previous[event]
    return ahead + state.number[s.BLOCKING], i64(orders.gap[ahead]), i64(orders.rise[ahead])


@inner
def _steepest_circuit(state: State) -> int:
    """The least period that the circuits among those arcs allow; `FAR` for a deadlock."""
    seen, via, period = state.search.stack, state.search.spare, 0
    for event in range(len(state.orders.at)):
        seen[event] = 0
    for start in range(1, len(state.orders.at)):
        event = start
        while not seen[event] and via[event]:
            seen[event], event = start, _arc_into(state, event)[0]
        if seen[event] == start:
            node, delay, height = _arc_into(state, event)
            while node != event:
                node, more, rise = _arc_into(state, node)
                delay, height = delay + more, height + rise
            period = max(period, -(-delay // height) if height > 0 else s.FAR)
    return period


@shared
def least_period(state: State, period: int, most: int) -> int:
    """The least from `period` on, by Newton's method, with times for it. `FAR` if it is above `most`."""
    for _ in range(MOST_ROUNDS):
        if period > most:
            break
        set_period(state, period)
        for event in range(len(state.orders.at)):
            state.search.spare[event] = 0
        needed = 0
        for turn in range(MOST_ROUNDS):
            if not _push(state):
                return period
            if turn >= QUICK_PASSES - 1:
                needed = _steepest_circuit(state)
                if needed > period:
                    break
        period = max(needed, period + 1)
    return s.FAR
