"""Earliest and latest times of all events at a period, and the least period of the present orders."""

import math

import numpy as np

from engine.jit import inner, shared
from engine.solvers.auto.reinsert import state as s
from engine.solvers.auto.reinsert.state import Graph, Sweep

NEAR = 24
"""A label that rises this few places back is followed up at once, and any other in the next pass."""
MOST_PASSES = 40


@inner
def set_period(graph: Graph, period: int) -> None:
    graph.number[s.PERIOD] = period
    for slot in range(len(graph.weight)):
        graph.weight[slot] = graph.delay[slot] - graph.height[slot] * period


@shared
def sort_events(graph: Graph, sweep: Sweep) -> None:
    """Order the events by their earliest time in the cycle: into buckets, then by insertion."""
    label, order, key, buckets, events = graph.label, sweep.order, sweep.key, sweep.buckets, len(sweep.order)
    cycle = label[graph.number[s.FINISH]] + 1 if graph.number[s.OPEN_RINGS] else graph.number[s.PERIOD]
    per_cycle = 1.0 / max(cycle, 1)
    for bucket in range(events + 2):
        buckets[bucket] = 0
    for event in range(events):
        cycles = label[event] * per_cycle
        key[event] = (cycles - math.floor(cycles)) * events
        buckets[np.uint32(key[event]) + 1] += 1
    for bucket in range(events):
        buckets[bucket + 1] += buckets[bucket]
    for event in range(events):
        home = np.uint32(key[event])
        order[buckets[home]] = event
        buckets[home] += 1
    for place in range(1, events):
        event, at = order[place], place
        while at > max(0, place - 2 * NEAR) and key[order[at - 1]] > key[event]:
            order[at] = order[at - 1]
            at -= 1
        order[at] = event
    for place in range(events):
        sweep.rank[order[place]], sweep.rank[events + order[place]] = place, events - 1 - place


@inner
def _push(graph: Graph, sweep: Sweep, side: int, steps: int) -> bool:
    """Follow up dirty labels, earliest (`side` 0) or latest (1), in at most `steps` steps. True once none is left."""
    label, first, dirty, events = graph.label, graph.first, sweep.dirty, len(sweep.order)
    at, again, left = 0, events, steps
    while left > 0:
        if at == events:
            if again == events:
                break
            at, again = again, events
        if not dirty[at]:
            at += 1
            continue
        dirty[at] = 0
        node = np.uint32(sweep.order[events - 1 - at] + events if side else sweep.order[at])
        time, onward = label[node], at + 1
        for slot in range(first[node], first[node + 1]):
            head, reached = graph.to[slot], time + graph.weight[slot]
            if reached > label[head]:
                label[head], sweep.via[head] = reached, slot
                place = sweep.rank[head]
                dirty[place] = 1
                if place <= at:
                    if at - place < NEAR:
                        onward = min(onward, place)
                    else:
                        again = min(again, place)
        at, left = onward, left - 1
    graph.number[s.WORK] += steps - left
    return left > 0


@inner
def _soil(sweep: Sweep) -> None:
    for place in range(len(sweep.dirty)):
        sweep.dirty[place] = 1


@shared
def settle(graph: Graph, sweep: Sweep, side: int) -> bool:
    """Push one side's labels until all arcs hold. False if that moves the origin, or seems not to end."""
    held, origin = graph.number[s.ORIGIN] >= 0, graph.number[s.ORIGIN] + side * len(sweep.order)
    if held:
        graph.label[origin] = 0
    _soil(sweep)
    for _ in range(MOST_PASSES):
        done = _push(graph, sweep, side, 2 * len(sweep.order) + NEAR)
        if held and graph.label[origin] > 0:
            return False
        if done:
            return True
    return False


@inner
def _circuit_ratio(graph: Graph, sweep: Sweep) -> int:
    """The largest ratio, rounded up, of a circuit among the arcs that last raised each label. -1 for a deadlock."""
    seen, via, largest = sweep.seen, sweep.via, 0
    for event in range(len(seen)):
        seen[event] = -1
    for start in range(len(seen)):
        event = start
        while seen[event] < 0 and via[event]:
            seen[event], event = start, graph.owner[via[event]]
        if seen[event] == start:
            delay, height, node = 0, 0, event
            while True:
                slot = via[node]
                delay, height, node = delay + graph.delay[slot], height + graph.height[slot], graph.owner[slot]
                if node == event:
                    break
            if height <= 0:
                return -1
            largest = max(largest, -(-delay // height))
    return largest


@shared
def least_period(graph: Graph, sweep: Sweep, period: int) -> int:
    """The least period from `period` up at which all arcs hold, by Newton's method; -1 if there is none."""
    events, grain = len(sweep.order), graph.number[s.GRAIN]
    for _ in range(MOST_PASSES):
        period = -(-period // grain) * grain
        set_period(graph, period)
        _soil(sweep)
        for event in range(events):
            sweep.via[event] = 0
        ratio = 0
        for _ in range(MOST_PASSES):
            if _push(graph, sweep, 0, 2 * events + NEAR):
                return period
            ratio = _circuit_ratio(graph, sweep)
            if ratio != 0:
                break
        if ratio <= period:
            break
        period = ratio
    return -1
