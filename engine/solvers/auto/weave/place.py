"""Putting one part back: a depth-first search along its route for the gaps that leave the most slack.

In a gap, a step waits for the operation *ahead* and pushes the one *behind*. A push may come back to the part: at a
later step, which it delays, or at an earlier one, which closes a circuit. The slack is what the tightest circuit
through the part has to spare, or in a makespan the tightest path.
"""

import numpy as np

from engine.arrays import Int64s
from engine.jit import inner, shared
from engine.jit_vectors import i64, u32
from engine.solvers.auto.weave import state as s
from engine.solvers.auto.weave.orders import draw, gap_between, join
from engine.solvers.auto.weave.reach import float_between
from engine.solvers.auto.weave.state import State

TOO_EARLY, TOO_LATE = -1, -2
BLINK = 0.025
"""The chance that a gap is overlooked, so that a part does not always go back to where it was."""


@inner
def _begins(state: State, behind: int) -> int:
    """The stand-in that closes a machine's order is at the end of the makespan."""
    return state.number[s.PERIOD] if behind < state.routes.first[0] else i64(state.orders.at[behind])


@inner
def _closes(state: State, use: int, ahead: int, lap: int) -> int:
    """The latest that the give of `use` can be, in the gap behind `ahead`, without a push."""
    behind, rise = state.orders.next[ahead], state.orders.rise[ahead]
    return _begins(state, behind) + (lap + rise) * state.number[s.PERIOD] - gap_between(state, use, behind)


@inner
def _to_the_end(state: State, behind: int) -> int:
    return state.number[s.PERIOD] - _begins(state, behind) - state.reach.tail[behind]


@inner
def _room(state: State, step: int, newest: int, push: int) -> int:
    """The slack that is left if `step` pushes so far. `newest` is the step at whose arrival that is known."""
    frames, slack = state.search.frames, s.FAR
    row, base = frames[step, s.ROW], frames[step, s.BASE]
    if not state.number[s.OPEN]:
        for earlier in range(step + 1):
            frame = frames[earlier]
            spare = frame[s.ARRIVAL] - frame[s.FREE] + state.search.floats[newest, earlier]
            slack = min(slack, spare + float_between(state, row, base, frame[s.COLUMN]))
        return slack - push
    for earlier in range(step + 1 if push > 0 else 0):
        frame = frames[earlier]
        slack = min(slack, frame[s.ARRIVAL] - frame[s.FREE] + float_between(state, row, base, frame[s.COLUMN]))
    return -1 if slack < push else _to_the_end(state, state.orders.next[u32(frames[step, s.AHEAD])]) - push


@inner
def _lasts(state: State, step: int, use: int, ahead: int, lap: int, done: int) -> bool:
    """False if neither this gap nor any before it can last until `done`."""
    behind, push = state.orders.next[ahead], done - _closes(state, use, ahead, lap)
    if state.number[s.OPEN]:
        return push <= _to_the_end(state, behind)
    frames, row = state.search.frames, state.reach.row[behind]
    last, first = frames[u32(step - 1)], frames[0]
    near = last[s.ARRIVAL] - last[s.FREE] + float_between(state, row, 0, last[s.COLUMN])
    far = first[s.ARRIVAL] - first[s.FREE] + last[s.WAITED] + float_between(state, row, 0, first[s.COLUMN])
    return push <= min(near, far, s.FULL)


@inner
def _first_gap(state: State, step: int, use: int, margin: int) -> None:
    """Go to the first gap that may last long enough, from the one at which this step began the last time."""
    orders, frame, is_open = state.orders, state.search.frames[step], state.number[s.OPEN]
    ahead, lap = u32(frame[s.FIRST_AHEAD]), frame[s.FIRST_LAP]
    done = state.search.frames[u32(step - 1), s.ARRIVAL] + state.routes.time[u32(use - 1)] + margin
    done += state.routes.time[use] * state.number[s.BLOCKING]
    if ahead != s.NONE and _lasts(state, step, use, ahead, lap, done):
        while not (is_open and state.routes.part_of[ahead] < 0):
            before = orders.previous[ahead]
            if not _lasts(state, step, use, before, lap - orders.rise[before], done):
                break
            ahead, lap = before, lap - orders.rise[before]
    elif ahead != s.NONE:
        while not (is_open and state.routes.part_of[orders.next[ahead]] < 0):
            ahead, lap = orders.next[ahead], lap + orders.rise[ahead]
            if _lasts(state, step, use, ahead, lap, done):
                break
    frame[s.AHEAD] = frame[s.FIRST_AHEAD] = ahead
    frame[s.LAP] = frame[s.FIRST_LAP] = lap
    frame[s.LEFT] = 1


@inner
def _note_floats(state: State, step: int, wait: int) -> bool:
    """Fill the row of `floats`. True if a push leads to this step with less float than its route does."""
    frames, floats, blocking = state.search.frames, state.search.floats, state.number[s.BLOCKING]
    frame, shorter = frames[step], False
    for earlier in range(step):
        floats[step, earlier] = floats[u32(step - 1), earlier] + wait
    for pusher in range(step - blocking):
        other, give = frames[pusher], u32(pusher + blocking)
        spare = (
            frame[s.ARRIVAL] - frame[s.FREE] - other[s.PUSH] + float_between(state, other[s.ROW], 0, frame[s.COLUMN])
        )
        if spare < floats[step, give]:
            shorter = True
            for earlier in range(give + 1):
                floats[step, earlier] = min(floats[step, earlier], floats[give, earlier] + spare)
    return shorter


@inner
def _try_gap(state: State, step: int, use: int, margin: int) -> int:
    """Fill the frame for its gap. Returns the slack so far, or why the gap is of no use."""
    number, routes, orders, frames = state.number, state.routes, state.orders, state.search.frames
    frame, last, blocking = frames[step], frames[u32(max(step - 1, 0))], number[s.BLOCKING]
    ahead, period = u32(frame[s.AHEAD]), number[s.PERIOD]
    give, behind = u32(ahead + blocking), orders.next[ahead]
    free, column = orders.at[give] + frame[s.LAP] * period + gap_between(state, ahead, use), orders.column[give]
    closes = _closes(state, use, ahead, frame[s.LAP])
    if ahead == s.NONE:
        free, closes = -s.FAR if step else int(draw(state) * period), s.FAR
    ready, pushed = last[s.ARRIVAL] + routes.time[u32(use - 1)] if step else free, 0
    for pusher in range(step - blocking):
        other = frames[pusher]
        pushed = max(pushed, other[s.PUSH] - float_between(state, other[s.ROW], other[s.BASE], column))
    arrival, slack = max(ready, free + pushed), last[s.SLACK] if step else s.FAR
    frame[s.ARRIVAL], frame[s.FREE], frame[s.COLUMN], frame[s.CLOSES] = arrival, free, column, closes
    frame[s.ROW], frame[s.BASE] = state.reach.row[behind], orders.base[behind]
    frame[s.WAITED] = last[s.WAITED] + arrival - ready if step else 0
    if step and blocking:
        last[s.PUSH] = arrival - last[s.CLOSES]
        swap = arrival - free + float_between(state, last[s.ROW], last[s.BASE], column) - last[s.PUSH]
        if swap < 0:
            return TOO_LATE
        if swap and not number[s.OPEN]:
            slack = min(slack, swap)
    if number[s.OPEN]:
        slack, tighter = min(slack, period - arrival - routes.rest[use]), arrival > ready
    else:
        tighter = _note_floats(state, step, arrival - ready)
        if number[s.HEIGHT]:
            flow = arrival - frames[0, s.ARRIVAL] - state.search.floats[step, 0] + routes.rest[use]
            slack = min(slack, number[s.HEIGHT] * period - flow)
    if step and blocking and tighter:
        slack = min(slack, _room(state, step - 1, step, last[s.PUSH]))
    if slack < margin or arrival - ready > period:
        return TOO_LATE
    frame[s.PUSH] = arrival + routes.time[use] * blocking - closes
    room = _room(state, step, step, frame[s.PUSH])
    if step and not blocking and room >= slack:
        frame[s.LEFT] = 0  # a later gap would only make the part wait
    return min(slack, room) if room >= margin else TOO_EARLY


@inner
def _is_new(state: State, step: int, use: int, slack: int) -> bool:
    """False if the gap was tried with no later arrival and no less slack, or if the part has it in another lap."""
    frames, machine = state.search.frames, state.routes.machine
    frame = frames[step]
    for earlier in range(step * state.number[s.REVISITS]):
        shares = frames[earlier, s.AHEAD] == frame[s.AHEAD] and machine[use - step + earlier] == machine[use]
        if shares and frames[earlier, s.LAP] != frame[s.LAP]:
            return False
    visit, key = (
        state.search.visits[u32(frame[s.AHEAD])],
        (state.number[s.STAMP] << 20) + 64 * step + frame[s.LAP],
    )
    if visit[0] == key and visit[1] <= frame[s.ARRIVAL] and visit[2] >= slack:
        return False
    visit[0], visit[1], visit[2] = key, frame[s.ARRIVAL], slack
    return True


@inner
def _move_on(state: State, step: int, frame: Int64s) -> None:
    """The first step goes once round its machine, and any other to the end of a makespan."""
    ahead = u32(frame[s.AHEAD])
    behind = state.orders.next[ahead]
    frame[s.AHEAD], frame[s.LAP] = behind, frame[s.LAP] + state.orders.rise[ahead]
    if state.routes.part_of[behind] < 0 if step else behind == frame[s.FIRST_AHEAD]:
        frame[s.LEFT] = 0


@inner
def _begin(state: State, first: int, steps: int) -> None:
    orders, frames, period = state.orders, state.search.frames, state.number[s.PERIOD]
    for step in range(steps):
        ahead = orders.entry[state.routes.machine[first + step]]
        frames[step, s.FIRST_AHEAD] = ahead
        frames[step, s.FIRST_LAP] = 0 if state.number[s.OPEN] or ahead == s.NONE else -(orders.at[ahead] // period)
    frames[0, s.AHEAD], frames[0, s.LAP], frames[0, s.LEFT] = frames[0, s.FIRST_AHEAD], frames[0, s.FIRST_LAP], 1
    state.number[s.STAMP] += 2


@shared
def find_gaps(state: State, part: int, margin: int, effort: int) -> int:
    """Leave the best gaps in `found`, and return their slack; -1 if none have `margin`.

    The search ends after about `effort` gaps.
    """
    search, first = state.search, state.routes.first[part]
    frames, steps = search.frames, state.routes.first[part + 1] - first - state.number[s.BLOCKING]
    _begin(state, first, steps)
    step, tried, best = 0, 0, -1
    while step >= 0 and tried < effort:
        at, use = u32(step), u32(first + step)
        frame = frames[at]
        slack = _try_gap(state, at, use, margin) if frame[s.LEFT] else TOO_LATE
        tried += frame[s.LEFT]
        if slack >= 0 and _is_new(state, at, use, slack) and draw(state) >= BLINK:
            frame[s.SLACK] = slack
            if step + 1 < steps:
                step += 1
                _first_gap(state, u32(step), u32(use + 1), margin)
                continue
            best, margin = slack, slack + 1
            for kept in range(steps):
                for column in range(s.PUSH + 1):
                    search.found[kept, column] = frames[kept, column]
            while step and frames[step - 1, s.SLACK] < margin:
                step -= 1
        elif slack == TOO_LATE and (step or not frame[s.LEFT]):
            step -= 1
        if step >= 0:
            _move_on(state, step, frames[u32(step)])
    state.number[s.WORK] += 2 * tried
    return best


@shared
def link_part(state: State, part: int) -> None:
    """Put the part into the gaps that were found, and list its events last."""
    number, routes, orders, found = state.number, state.routes, state.orders, state.search.found
    first = routes.first[part]
    for use in range(first, routes.first[part + 1] - number[s.BLOCKING]):
        ahead, lap, machine = found[use - first, s.AHEAD], found[use - first, s.LAP], routes.machine[use]
        for earlier in range(first, use if number[s.REVISITS] else first):
            if routes.machine[earlier] == machine and found[earlier - first, s.AHEAD] == found[use - first, s.AHEAD]:
                ahead, lap = earlier, 0
        if ahead == s.NONE:
            join(state, use, use, 1)
            orders.entry[machine] = use
        else:
            join(state, use, orders.next[ahead], orders.rise[ahead] + lap)
            join(state, ahead, use, -lap)
    for event in range(first, routes.first[part + 1]):
        orders.listed[number[s.LISTED]] = event
        number[s.LISTED] += 1


@shared
def push_on(state: State, part: int) -> bool:
    """Give a part that was linked into a cycle its times, and delay the others. False if the pushes go round."""
    number, routes, at, found = state.number, state.routes, state.orders.at, state.search.found
    first, end, blocking = routes.first[part], routes.first[part + 1], number[s.BLOCKING]
    steps = end - first - blocking
    for step in range(steps):
        at[first + step] = found[step, s.ARRIVAL]
    at[end - 1] = at[first + steps - 1] + routes.time[first + steps - 1] * blocking
    for _ in range(steps + 1):
        moved = False
        for event in range(first, end):
            before = routes.earlier[event]
            time = at[before] + routes.delay[before] - routes.height[before] * number[s.PERIOD]
            for pusher in range(steps if event - first < steps else 0):
                push = at[first + pusher + blocking] - found[pusher, s.CLOSES]
                if push > 0:
                    spare = float_between(state, found[pusher, s.ROW], 0, found[event - first, s.COLUMN])
                    time = max(time, found[event - first, s.FREE] + push - spare)
            moved |= time > at[event]
            at[event] = max(at[event], time)
        if not moved:
            _delay_others(state, part)
            return True
    return False


@inner
def _delay_others(state: State, part: int) -> None:
    at, found, delays, first = state.orders.at, state.search.found, state.reach.tail, state.routes.first[part]
    blocking = state.number[s.BLOCKING]
    for event in range(len(at)):
        delays[event] = 0
    for step in range(state.routes.first[part + 1] - first - blocking):
        push = at[first + step + blocking] - found[step, s.CLOSES]
        less, row = np.int32(s.FULL - min(push, s.FULL)), state.reach.table[found[step, s.ROW] :]
        for event in range(len(at) if push > 0 else 0):
            delays[event] = max(delays[event], np.int32(row[event] - less))
    for event in range(len(at)):
        at[event] += delays[event]
