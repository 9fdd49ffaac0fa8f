"""How far a delay of each event reaches the others: shortest paths over the slack of the arcs."""

import numpy as np

from engine.jit import inner, shared
from engine.jit_vectors import merge_lanes
from engine.solvers.auto.weave import state as s
from engine.solvers.auto.weave.state import State


@inner
def float_between(state: State, row: int, base: int, column: int) -> int:
    """How far the event with this row and base can be delayed before that delays the one in `column`."""
    place = min(np.uint32(column - base), np.uint32(state.number[s.BLOCKS] * s.LANES))
    return s.FULL - np.int64(state.reach.table[np.uint32(row + place)])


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
            event = orders.listed[np.uint32(listed - 1 - place)]
            use = np.uint32(event - blocking)
            onward, following, delay, gap = routes.onward[event], orders.next[use], routes.delay[event], orders.gap[use]
            tail[event] = max(tail[onward] + delay, tail[following] + gap)
            to_onward = min(max(at[onward] + routes.height[event] * period - at[event] - delay, 0), s.FULL)
            to_next = min(max(at[following] + orders.rise[use] * period - at[event] - gap, 0), s.FULL)
            first = np.int64(base[event])
            a = row[onward] - min(np.uint32(base[onward] - first), np.uint32(width))
            b = row[following] - min(np.uint32(base[following] - first), np.uint32(width))
            to, own = width + stride * np.int64(event), middle - (orders.column[event] - first)
            for lane in range(0, min(width, columns - first), s.LANES):
                merge_lanes(reach.table, to + lane, a + lane, to_onward, b + lane, to_next, reach.unit, own + lane)
            row[event] = to
    number[s.WORK] += number[s.PASSES] * listed * (number[s.BLOCKS] + 8) // 16
