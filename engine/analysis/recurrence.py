"""Compiled: the event graph run through one cycle after another, and the search that looks ahead for its limits."""

import heapq

import numpy as np

from engine.arrays import Floats, Int64s
from engine.jit import compiled


def prepare() -> None:
    """Load the compiled code, or compile it."""
    one = np.zeros(1, np.int64)
    lateness(1, one, one, one, np.zeros(1), one, np.zeros((1, 1)))
    look_ahead(one, np.zeros(2, np.int64), one, one, one, one, 1, 1)


@compiled
def lateness(
    events: int, tail: Int64s, head: Int64s, back: Int64s, slack: Floats, operation: Int64s, extra: Floats
) -> Floats:
    """How far each event is behind its timetable, with a row for each row of `extra`. Earlier cycles were on time.

    An arc comes from `back` cycles before, and follows all arcs that lead to its tail within the cycle. If it is the
    work of an `operation`, and not -1, it takes that column of `extra` longer than planned. The arcs into an event
    lie together: first the works, and then the others by their slack, so that most need no look.
    """
    late, reach = np.full((len(extra), events), -np.inf), back.max() if len(back) else 0
    latest_in = np.full(len(extra), -np.inf)
    firsts = [arc for arc in range(len(head) + 1) if arc in (0, len(head)) or head[arc] != head[arc - 1]]
    for cycle in range(len(extra)):
        latest = 0.0 if cycle < reach else -np.inf  # of all events that an arc may come from
        for before in range(max(cycle - reach, 0), cycle):
            latest = max(latest, latest_in[before])
        for group in range(len(firsts) - 1):
            most = -np.inf
            for arc in range(firsts[group], firsts[group + 1]):
                passed = (late[cycle - back[arc], tail[arc]] if cycle >= back[arc] else 0.0) - slack[arc]
                if operation[arc] >= 0:
                    passed += extra[cycle, operation[arc]]
                elif latest - slack[arc] <= most:
                    break
                most = max(most, passed)
            late[cycle, head[firsts[group]]] = most
            latest, latest_in[cycle] = max(latest, most), max(latest_in[cycle], most)
    return late


@compiled
def look_ahead(
    held: Int64s, first: Int64s, tail: Int64s, delay: Int64s, back: Int64s, slack: Int64s, reach: int, most: int
) -> Int64s:
    """Rows of tail, head, delay and cycles back, for arcs that stand in for the negative ones into the events `held`.

    Paths are followed back, those with the least slack first, until their delay is negative no more: there they begin
    at an event that is past. The arcs into event v are `first[v]:first[v + 1]`. A search stays within `reach` cycles
    of its event, and takes `most` steps at most.
    """
    seen, found = np.full((len(first) - 1, 2 * reach + 1), -1, np.int32), [(0, 0, 0, 0)][:0]
    for goal in held:
        heap = [(0, 0, 0, 0)][:0]
        for arc in range(first[goal], first[goal + 1]):
            if delay[arc] < 0:
                heapq.heappush(heap, (slack[arc], -delay[arc], tail[arc], back[arc]))
        seen[goal, reach], steps = goal, 0
        while heap and steps < most:
            spare, ahead, event, cycles = heapq.heappop(heap)
            if abs(cycles) > reach or seen[event, reach + cycles] == goal:
                continue
            seen[event, reach + cycles] = goal
            steps += 1
            if ahead <= 0:
                found.append((event, goal, -ahead, cycles))
                continue
            for arc in range(first[event], first[event + 1]):
                heapq.heappush(heap, (spare + slack[arc], ahead - delay[arc], tail[arc], cycles + back[arc]))
    rows = np.empty((len(found), 4), np.int64)
    for row in range(len(found)):
        rows[row, 0], rows[row, 1], rows[row, 2], rows[row, 3] = found[row]
    return rows
