"""How far a delay of each event reaches the others: shortest paths over the slack of the arcs."""

from engine.jit import inner, shared
from engine.jit_vectors import i64, merge_lanes, u32
from engine.solvers.auto.weave import state as s
from engine.solvers.auto.weave.state import State


@inner
def float_between(state: State, row: int, base: int, column: int) -> int:
    """How far the event with this row and base can be delayed before that delays the one in `column`."""
    place = min(u32(column - base), u32(state.number[s.BLOCKS] * s.LANES))
    return s.FULL - i64(state.reach.table[u32(row + place)])


@shared
def find_reach(state: State) -> None:
    """Fill the table for the listed events, and the tails of a makespan."""
    number, routes, orders, reach = state.number, state.routes, state.orders, state.reach
    at, row, base, tail = orders.at, reach.row, orders.base, reach.tail
    width, period, blocking, listed = number[s.BLOCKS] * s.LANES, number[s.PERIOD], number[s.BLOCKING], number[s.LISTED]
    stride, middle, columns = width * (1 + number[s.OPEN]) + s.LANES, len(reach.unit) // 2, len(at)
    for event in range(len(row)):
        row[event], tail[event] = width, 0
    for _ in range(number[s.PASSES]):
        for place in range(listed):
            event = orders.listed[u32(listed - 1 - place)]
            use = u32(event - blocking)
            onward, following, delay, gap = routes.onward[event], orders.next[use], routes.delay[event], orders.gap[use]
            tail[event] = max(tail[onward] + delay, tail[following] + gap)
            to_onward = min(max(at[onward] + routes.height[event] * period - at[event] - delay, 0), s.FULL)
            to_next = min(max(at[following] + orders.rise[use] * period - at[event] - gap, 0), s.FULL)
            first = i64(base[event])
            a = row[onward] - min(u32(base[onward] - first), u32(width))
            b = row[following] - min(u32(base[following] - first), u32(width))
            to, own = width + stride * i64(event), middle - (orders.column[event] - first)
            for lane in range(0, min(width, columns - first), s.LANES):
                merge_lanes(reach.table, to + lane, a + lane, to_onward, b + lane, to_next, reach.unit, own + lane)
            row[event] = to
    number[s.WORK] += number[s.PASSES] * listed * (number[s.BLOCKS] + 8) // 16
