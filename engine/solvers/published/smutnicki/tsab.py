"""Nowicki and Smutnicki's tabu search with back jumps (TSAB), for the makespan."""

import numpy as np

from engine.arrays import Int64s
from engine.jit import compiled
from engine.solvers.published.smutnicki.state import BEST, FRESH, IDLE, ITERATIONS, RANDOM, SAVED, Routes, Search

DEADLOCK = 2**62


@compiled
def makespan(routes: Routes, order: Int64s, ends: Int64s) -> int:
    """(13) and (14): write each operation's earliest end, and return the last one."""
    count, ready, done, latest = len(ends), 0, 0, 0
    waiting, stack = np.empty(count, np.int64), np.empty(count, np.int64)
    for use in range(count):
        waiting[use] = int(routes.before[use] >= 0) + int(order[0, use] >= 0)
        if waiting[use] == 0:
            stack[ready] = use
            ready += 1
    while ready:
        ready -= 1
        use, start = stack[ready], 0
        for before in (routes.before[use], order[0, use]):
            if before >= 0:
                start = max(start, ends[before])
        ends[use] = start + routes.time[use]
        done, latest = done + 1, max(latest, ends[use])
        for after in (routes.after[use], order[1, use]):
            if after >= 0:
                waiting[after] -= 1
                if waiting[after] == 0:
                    stack[ready] = after
                    ready += 1
    return latest if done == count else DEADLOCK


@compiled
def advance(routes: Routes, search: Search, iterations: int, patience: int) -> bool:
    """Make so many swaps. False once the search is stuck and there is no order left to jump back to."""
    order, counters, count = search.order, search.counters, len(routes.time)
    ends, swaps = np.empty(count, np.int64), np.empty(count, np.int64)
    for _ in range(iterations):
        counters[ITERATIONS] += 1
        elite = -1
        if counters[IDLE] >= patience:
            if counters[SAVED] == 0:
                return False
            elite, counters[IDLE] = counters[SAVED] - 1, 0
            _copy(search.elite_order[elite], order)
            _copy(search.elite_tabu[elite], search.tabu)
        elif counters[FRESH] and len(search.elite_order):
            elite = _save(search)
        counters[FRESH] = 0

        found = _border_swaps(routes, order, ends, makespan(routes, order, ends), swaps, counters)
        pick, least, value, untried = -1, DEADLOCK, DEADLOCK, 0
        for first in swaps[:found]:
            if elite >= 0 and search.elite_tried[elite, first]:
                continue
            untried += 1
            second = order[1, first]
            _swap(order, first)
            rank = length = makespan(routes, order, ends)
            _swap(order, second)
            for place in range(len(search.tabu) if counters[BEST] <= length < DEADLOCK else 0):
                if search.tabu[place, 0] == first and search.tabu[place, 1] == second:
                    rank = DEADLOCK // 2 + place  # if all are tabu, the oldest
            if rank < least:
                pick, least, value = first, rank, length
        if elite >= 0:
            if pick >= 0 and untried > 1:
                search.elite_tried[elite, pick] = 1
            else:
                counters[SAVED] -= 1
        if pick < 0:
            counters[IDLE] = patience
            continue

        _copy(search.tabu[1:], search.tabu[:-1])
        search.tabu[-1, 0], search.tabu[-1, 1] = order[1, pick], pick
        _swap(order, pick)
        counters[IDLE] += 1
        if value < counters[BEST]:
            counters[BEST], counters[IDLE], counters[FRESH] = value, 0, 1
            _copy(order, search.best)
    return True


@compiled
def _border_swaps(routes: Routes, order: Int64s, ends: Int64s, length: int, swaps: Int64s, counters: Int64s) -> int:
    """The first two and last two operations of each block of a critical path, but not at the path's own ends."""
    use = found = 0
    while ends[use] != length:
        use += 1
    last, closing = use, True
    while use >= 0:
        start, on_route, on_machine = ends[use] - routes.time[use], routes.before[use], order[0, use]
        by_route = on_route >= 0 and ends[on_route] == start
        by_machine = on_machine >= 0 and ends[on_machine] == start
        if by_route and by_machine:
            counters[RANDOM] = counters[RANDOM] * 48271 % 2147483647
            by_machine = on_machine != on_route and counters[RANDOM] % 2 == 0
        if by_machine:
            use = on_machine
            continue
        if use != last:
            if not closing:
                swaps[found] = order[0, last]
                found += 1
            if by_route and (closing or use != order[0, last]):
                swaps[found] = use
                found += 1
        use = last = on_route if by_route else -1
        closing = False
    return found


@compiled
def _swap(order: Int64s, first: int) -> None:
    second = order[1, first]
    before, after = order[0, first], order[1, second]
    order[0, second], order[1, second], order[0, first], order[1, first] = before, first, second, after
    if before >= 0:
        order[1, before] = second
    if after >= 0:
        order[0, after] = first


@compiled
def _save(search: Search) -> int:
    """Put the present order on the elite list, from which the oldest drops out."""
    if search.counters[SAVED] == len(search.elite_order):
        search.counters[SAVED] -= 1
        for place in range(search.counters[SAVED]):
            _copy(search.elite_order[place + 1], search.elite_order[place])
            _copy(search.elite_tabu[place + 1], search.elite_tabu[place])
        _copy(search.elite_tried[1:], search.elite_tried[:-1])
    elite = search.counters[SAVED]
    _copy(search.order, search.elite_order[elite])
    _copy(search.tabu, search.elite_tabu[elite])
    search.elite_tried[elite, :] = 0
    search.counters[SAVED] += 1
    return elite


@compiled
def _copy(source: Int64s, target: Int64s) -> None:
    for row in range(source.shape[0]):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]
