"""The earliest times at which a part fits between those that are booked.

A hold that meets a full slot must begin after it. That and the part's own arcs only ever push events later, so
repeating both ends at the earliest fit. As the timetable fills, the search for a part goes on where it last stopped.
"""

import numpy as np

from engine.arrays import Int64s
from engine.jit import inner, kernel, shared
from engine.solvers.auto.timetable import state as s
from engine.solvers.auto.timetable.state import State

HALVINGS = 5
"""Of the search for the latest start that does not delay a part's end."""


@inner
def _settle(state: State, part: int, latest: int) -> bool:
    """Push times along the part's arcs, forwards and backwards in turn. False on a circuit, or past `latest`."""
    times, arcs = state.times, state.arcs
    first, end = state.parts[part, s.FIRST_ARC], state.parts[part + 1, s.FIRST_ARC]
    for sweep in range(end - first + 2):
        pushed = False
        for step in range(end - first):
            arc = arcs[end - 1 - step if sweep & 1 else first + step]
            if times[arc[s.TAIL]] + arc[s.DELAY] > times[arc[s.HEAD]]:
                times[arc[s.HEAD]], pushed = times[arc[s.TAIL]] + arc[s.DELAY], True
        state.number[s.WORK] += end - first
        if not pushed:
            cycle = state.used.shape[1] * state.number[s.GRAIN]  # a part that starts later has been everywhere
            return _end(state, part) <= latest and times[state.parts[part, s.FIRST_EVENT]] <= 2 * cycle
    return False


@inner
def _end(state: State, part: int) -> int:
    return state.times[state.parts[part + 1, s.FIRST_EVENT] - 1]


@inner
def _slots(state: State, hold: Int64s) -> tuple[int, int]:
    since, until = state.times[hold[s.TAKE]] - hold[s.LEAD], state.times[hold[s.GIVE]] + hold[s.LAG]
    grain = state.number[s.GRAIN]
    return (since // grain, (until + grain - 1) // grain) if since < until else (0, 0)


@inner
def _book(state: State, first: int, end: int, count: int) -> None:
    for at in range(first, end):
        hold = state.holds[at]
        used = state.used[hold[s.RESOURCE]]
        place, left = hold[s.SINCE] % len(used), hold[s.UNTIL] - hold[s.SINCE]
        while left:
            end_of_lap = min(place + left, len(used))
            for slot in range(np.uint64(place), np.uint64(end_of_lap)):
                used[slot] += count
            place, left = 0, left - (end_of_lap - place)
        state.number[s.WORK] += 1 + (hold[s.UNTIL] - hold[s.SINCE]) // 8


@inner
def _free_from(state: State, hold: Int64s) -> int:
    """The first slot at which the hold could begin. One that is longer than the cycle meets itself."""
    used, capacity = state.used[hold[s.RESOURCE]], state.capacity[hold[s.RESOURCE]]
    begin = slot = hold[s.UNTIL]
    place, laps = (begin - 1) % len(used), 0
    while begin > hold[s.SINCE] and used[np.uint64(place)] + laps < capacity:
        begin, place = begin - 1, place - 1 if place else len(used) - 1
        laps += slot - begin == (laps + 1) * len(used)
    place, needed = slot % len(used), hold[s.LEAST] // state.number[s.GRAIN]
    while begin > hold[s.SINCE] and slot < min(begin + needed, hold[s.UNTIL] + len(used)):
        slot += 1
        if used[np.uint64(place)] >= capacity:
            begin = slot
        place = place + 1 if place + 1 < len(used) else 0
    state.number[s.WORK] += (slot - hold[s.SINCE]) // 2
    return begin


@shared
def _fit(state: State, part: int, latest: int) -> bool:
    """Raise the part's times to its earliest fit, if that ends by `latest`. Its own holds count against each other."""
    times, holds = state.times, state.holds
    first, end = state.parts[part, s.FIRST_HOLD], state.parts[part + 1, s.FIRST_HOLD]
    at, fits = first, _settle(state, part, latest)
    while fits and at < end:
        hold = holds[at]
        hold[s.SINCE], hold[s.UNTIL] = _slots(state, hold)
        begin = _free_from(state, hold)
        if begin == hold[s.SINCE]:
            _book(state, at, at + 1, 1)
            at += 1
            continue
        take = begin * state.number[s.GRAIN] + hold[s.LEAD]
        times[hold[s.TAKE]] = take if hold[s.LEAST] else min(take, times[hold[s.GIVE]])
        fits, kept = _settle(state, part, latest), first
        while kept < at and _slots(state, holds[kept]) == (holds[kept, s.SINCE], holds[kept, s.UNTIL]):
            kept += 1
        _book(state, kept, at, -1)
        at = kept
    _book(state, first, at, -1)
    return fits


@inner
def _copy(state: State, part: int, source: Int64s, target: Int64s) -> None:
    for event in range(state.parts[part, s.FIRST_EVENT], state.parts[part + 1, s.FIRST_EVENT]):
        target[event] = source[event]


@inner
def _start_late(state: State, part: int) -> None:
    """A part that starts sooner than its end calls for only stands in the way."""
    first, end = state.parts[part, s.FIRST_EVENT], _end(state, part)
    too_late = end
    for _ in range(HALVINGS):
        _copy(state, part, state.times, state.saved)
        start = state.times[first] = (state.times[first] + too_late) // 2
        if not _fit(state, part, end):
            _copy(state, part, state.saved, state.times)
            too_late = start


@inner
def _most_urgent(state: State, first: int, end: int) -> int:
    queue, parts, best = state.queue, state.parts, first
    for at in range(first + 1, end):
        if _end(state, queue[at]) - parts[queue[at], s.BONUS] < _end(state, queue[best]) - parts[queue[best], s.BONUS]:
            best = at
    state.number[s.WORK] += end - first
    return best


@kernel
def fill(state: State, latest: int, work: int) -> bool:
    """Book parts until `work` is done or none is left. False if one does not fit by `latest`."""
    number, queue, parts, times = state.number, state.queue, state.parts, state.times
    work += number[s.WORK]
    while number[s.PLACED] < len(queue) and number[s.WORK] < work:
        placed = number[s.PLACED]
        end = min(placed + number[s.WINDOW], len(queue))
        at = _most_urgent(state, placed, end)
        part = queue[at]
        if not _fit(state, part, latest):
            return False
        if _most_urgent(state, placed, end) != at:
            continue
        if end < len(queue):  # it enters the window, and need not search the times that this part has passed
            passed = max(2 * times[parts[part, s.FIRST_EVENT]] - _end(state, part), 0)
            times[parts[queue[end], s.FIRST_EVENT]] = min(passed, state.used.shape[1] * number[s.GRAIN])
        _start_late(state, part)
        for row in range(parts[part, s.FIRST_HOLD], parts[part + 1, s.FIRST_HOLD]):
            state.holds[row, s.SINCE], state.holds[row, s.UNTIL] = _slots(state, state.holds[row])
            _book(state, row, row + 1, 1)
        queue[at], queue[placed] = queue[placed], part
        number[s.PLACED], number[s.SPAN] = placed + 1, max(number[s.SPAN], _end(state, part))
    return True
