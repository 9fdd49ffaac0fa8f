"""Putting one part back: a depth-first search along its route, through the gaps of each ring.

Each use is linked in, and the earliest times are pushed on. No event may pass its latest time. The least distance
between the two is the insertion's *slack*, and the search keeps the insertion with the most.
"""

import numpy as np

from engine.arrays import Int64s
from engine.jit import inner, shared
from engine.solvers.auto.reinsert import state as s
from engine.solvers.auto.reinsert.openings import NEVER, is_needed, next_opening
from engine.solvers.auto.reinsert.rings import choose, draw, link, unlink
from engine.solvers.auto.reinsert.state import Graph, Rings, Search, State

MOST_RISES = 4
"""A new use that is pushed later more often than this is taken to be on a circuit."""
MOST_OPENINGS, MOST_FOR_A_HOLDER = 8, 3
"""How many openings are tried on a resource of several rings."""


@inner
def _note(graph: Graph, search: Search, node: int) -> None:
    at = graph.number[s.LOGGED]
    search.log[at, 0], search.log[at, 1] = node, graph.label[node]
    graph.number[s.LOGGED] = at + 1


@inner
def _tighten(graph: Graph, rings: Rings, search: Search, use: int) -> None:
    """Lower the latest times of the events of a use that has just been linked."""
    label, events, grip = graph.label, graph.number[s.EVENTS], rings.uses[use, s.GRIP_OUT]
    for event in range(graph.owner[grip] if grip else rings.uses[use, s.GIVE], rings.uses[use, s.TAKE] - 1, -1):
        latest = label[events + event]
        for slot in range(graph.first[event], graph.first[event + 1]):
            latest = max(latest, label[events + graph.to[slot]] + graph.weight[slot])
        if latest > label[events + event]:
            _note(graph, search, events + event)
            label[events + event] = latest


@inner
def _note_tails(graph: Graph, rings: Rings, search: Search, use: int) -> None:
    """Queue the tail of each arc that linking `use` has changed."""
    uses, ahead, span = rings.uses, rings.ring[use, s.PREVIOUS], rings.options[rings.ring[use, s.OPTION], s.SPAN_IN]
    if span:
        _note(graph, search, graph.owner[span])
    if uses[use, s.GRIP_OUT]:
        _note(graph, search, graph.owner[uses[ahead, s.GRIP_OUT]])
    _note(graph, search, uses[ahead, s.GIVE])
    for event in range(uses[use, s.TAKE], uses[use, s.GIVE] + 1):
        _note(graph, search, event)
    if uses[use, s.GRIP_OUT]:
        _note(graph, search, graph.owner[uses[use, s.GRIP_OUT]])
    setup = uses[rings.ring[use, s.NEXT], s.SETUP]
    if setup:
        _note(graph, search, graph.owner[setup])
        _note(graph, search, graph.to[setup])


@inner
def _push(graph: Graph, rings: Rings, search: Search, use: int, waiting: int, margin: int, lazy: bool) -> int:
    """Push earliest times on from a use that has just been linked. Returns the least slack met, or -1 on failure.

    A lazy push defers the events that lie after the use: their latest times already answer for them. Those that
    the stage before deferred begin at `waiting`.
    """
    label, number, log, deferred = graph.label, graph.number, search.log, search.deferred
    events, part, give = number[s.EVENTS], rings.uses[use, s.PART], rings.uses[use, s.GIVE]
    take = rings.uses[use, s.TAKE] if use >= number[s.WORKED] else give
    at = start = number[s.LOGGED]
    _note_tails(graph, rings, search, use)
    logged, carried, put_off = number[s.LOGGED], number[s.DEFERRED], number[s.DEFERRED]
    seeds, slack, rises, segment, horizon = logged, NEVER, 0, put_off, NEVER
    while slack >= margin:
        if waiting < carried and at >= seeds:
            node, key = deferred[waiting, 0], deferred[waiting, 1]
            waiting += 1
        elif at < logged:
            node, key = log[at, 0], log[at, 1] if at >= seeds else -NEVER
            at += 1
            if key > -NEVER and graph.part_of[node] == part:
                key = label[node] if node > give else -NEVER
        elif label[give] > horizon:  # the use has moved on, perhaps past something that was deferred
            waiting, carried, put_off, horizon = segment, put_off, segment, NEVER
            continue
        else:
            break
        begin, end = graph.first[np.uint32(node)], graph.first[np.uint32(node + 1)]
        if logged + end - begin + 16 > len(log) or put_off == len(deferred) or rises > MOST_RISES:
            slack = -1
        elif lazy and key > label[give]:
            deferred[put_off, 0], deferred[put_off, 1] = node, key
            put_off, horizon = put_off + 1, min(horizon, key - 1)
        else:
            time = label[np.uint32(node)]
            for slot in range(begin, end):
                head, reached = graph.to[slot], time + graph.weight[slot]
                if reached > label[head]:
                    log[logged, 0], log[logged, 1], label[head] = head, label[head], reached
                    logged += 1
                    slack = min(slack, -label[np.uint32(events + head)] - reached)
                    rises += (head == give) | (head == take)
    number[s.LOGGED], number[s.DEFERRED] = logged, put_off
    number[s.WORK] += logged - start + 8
    return slack if slack >= margin else -1


@inner
def _retract(graph: Graph, rings: Rings, search: Search, frame: Int64s, use: int) -> None:
    for at in range(graph.number[s.LOGGED] - 1, frame[s.LOG_MARK] - 1, -1):
        graph.label[np.uint32(search.log[at, 0])] = search.log[at, 1]
    graph.number[s.LOGGED], graph.number[s.DEFERRED] = frame[s.LOG_MARK], frame[s.DEFER_MARK]
    if rings.ring[use, s.OPTION] >= 0:
        unlink(graph, rings, use)


@inner
def _closes(graph: Graph, rings: Rings, ahead: int, height: int) -> int:
    """The latest time at which the gap behind `ahead` can end."""
    rise = rings.ring[ahead, s.RISE] - height
    if rise and graph.number[s.OPEN_RINGS]:
        return NEVER if rise > 0 else -NEVER
    latest = -graph.label[graph.number[s.EVENTS] + rings.uses[rings.ring[ahead, s.NEXT], s.TAKE]]
    return latest + rise * graph.number[s.PERIOD]


@inner
def _first_gap(graph: Graph, rings: Rings, frame: Int64s, resource: int, done: int) -> None:
    """Go to the first gap of a ring that lasts until `done`, but to none that is over a period earlier."""
    ring, period, ahead, height = rings.ring, graph.number[s.PERIOD], rings.entry[resource], 0
    if not graph.number[s.OPEN_RINGS]:
        height = (graph.label[rings.uses[ahead, s.GIVE]] - done) // period
    while graph.label[rings.uses[ahead, s.GIVE]] - (height - 1) * period > done or graph.number[s.OPEN_RINGS]:
        earlier = ring[ahead, s.PREVIOUS]
        if _closes(graph, rings, earlier, height + ring[earlier, s.RISE]) < done:
            break
        ahead, height = earlier, height + ring[earlier, s.RISE]
    frame[s.AHEAD], frame[s.HEIGHT] = ahead, height


@inner
def _first_turn(graph: Graph, rings: Rings, frame: Int64s, move: int) -> bool:
    """With one gripper, go to the gap after the part's last move or the emptying of its next machine, if later."""
    uses, ring, target = rings.uses, rings.ring, rings.uses[move, s.AFTER]
    frame[s.AHEAD], frame[s.HEIGHT], free = -1, 0, -NEVER
    if uses[move, s.BEFORE] >= 0:
        frame[s.AHEAD], free = move - 1, graph.label[uses[move - 1, s.GIVE]]
    if target >= 0:
        user = ring[target, s.PREVIOUS]
        emptying, height = uses[user, s.BEFORE] + 1, ring[user, s.RISE]
        binds = ring[emptying, s.OPTION] >= 0 and not (height and graph.number[s.OPEN_RINGS])
        if binds and graph.label[uses[emptying, s.GIVE]] - height * graph.number[s.PERIOD] > free:
            frame[s.AHEAD], frame[s.HEIGHT] = emptying, height
    return frame[s.AHEAD] >= 0


@inner
def _loads_over(rings: Rings, operation: int, move: int, height: int) -> bool:
    """Whether `move` brings the next part to the machine of `operation`, which rules out the gap behind it."""
    if operation < 0:
        return False
    return rings.uses[rings.ring[operation, s.NEXT], s.BEFORE] == move and 1 - height > rings.ring[operation, s.RISE]


@inner
def _dead_end(graph: Graph, search: Search, use: int, ahead: int, height: int) -> tuple[int, int]:
    """The row of (key, arrival) that remembers from when on a gap led nowhere, and the gap's key."""
    gap = use * 7919 + ahead + height * graph.number[s.TIED] * 104729
    return gap & (len(search.dead_ends) - 1), (graph.number[s.STAMP] << 32) + gap


@inner
def _next_of_several(state: State, frame: Int64s, use: int, mode: int, margin: int, blink: float) -> bool:
    """The next opening on a resource of several rings that is not overlooked, nor known to lead nowhere."""
    graph, is_hold = state.graph, use >= state.graph.number[s.WORKED]
    while frame[s.OPENINGS] < (MOST_FOR_A_HOLDER if is_hold else MOST_OPENINGS):
        frame[s.OPENINGS] += 1
        if not next_opening(graph, state.rings, frame, use, mode, margin):
            return False
        row, key = _dead_end(graph, state.search, use, frame[s.AHEAD], frame[s.HEIGHT])
        known = state.search.dead_ends[row]
        is_dead = known[0] == key and known[1] <= frame[s.ARRIVAL] and known[2] <= frame[s.FREE]
        if not is_dead and (frame[s.AHEAD] < 0 or draw(graph) >= blink):
            return True
    return False


@inner
def _next_gap(state: State, frame: Int64s, use: int, margin: int, blink: float) -> bool:
    """Move the frame on to the next option and gap that could take `use`."""
    graph, rings, search = state.graph, state.rings, state.search
    label, number, ring, uses = graph.label, graph.number, rings.ring, rings.uses
    take, period, options = uses[use, s.TAKE], number[s.PERIOD], uses[use, s.OPTION_COUNT]
    ready, latest = label[take], -label[number[s.EVENTS] + take] - margin
    fresh = frame[s.AHEAD] < 0 and not frame[s.OPENINGS]
    gripped = use >= number[s.OPERATIONS] and uses[0, s.GRIP_OUT] != 0
    while True:
        if fresh:
            if frame[s.TRIED] == options:
                return False
            frame[s.CHOICE] = uses[use, s.OPTIONS] + (frame[s.TRIED] + frame[s.TURN]) % options
            frame[s.TRIED] += 1
            frame[s.OPENINGS], frame[s.COST] = 0, -1
            if use >= number[s.WORKED] and not is_needed(graph, rings, use):
                frame[s.CHOICE] = -1
                return True
        mode = choose(rings, use, frame[s.CHOICE])
        time, resource = rings.options[mode, s.TIME], rings.options[mode, s.RESOURCE]
        if rings.resources[resource, s.KIND] != s.SINGLE:
            if _next_of_several(state, frame, use, mode, margin, blink):
                return True
            fresh = True
            continue
        if rings.entry[resource] < 0:
            frame[s.AHEAD], frame[s.HEIGHT], frame[s.ARRIVAL] = -1, 1, ready
            return True
        if fresh and not (gripped and _first_turn(graph, rings, frame, use)):
            _first_gap(graph, rings, frame, resource, ready + time + margin)
        ahead, height = frame[s.AHEAD], frame[s.HEIGHT]
        while True:
            if not fresh:
                ahead, height = ring[ahead, s.NEXT], height - ring[ahead, s.RISE]
            fresh, arrival, free = False, ready, ready
            number[s.WORK] += 1
            if not (number[s.OPEN_RINGS] and height > 0):
                free = label[uses[ahead, s.GIVE]] - height * period
                if free > min(latest, ready + (1 + number[s.TIED]) * period) or (number[s.OPEN_RINGS] and height < 0):
                    break
                if gripped and (
                    _loads_over(rings, uses[use, s.BEFORE], ahead, height)
                    or _loads_over(rings, uses[use, s.AFTER], ahead, height)
                ):
                    break
                setup = rings.gaps[ring[ahead, s.GAP_ROW] + ring[use, s.GAP_COLUMN]]
                arrival = (
                    max(ready, free) + setup if number[s.LOADED] and uses[use, s.SETUP] else max(ready, free + setup)
                )
            if arrival + time + margin > _closes(graph, rings, ahead, height):
                continue
            row, key = _dead_end(graph, search, use, ahead, height)
            known = search.dead_ends[row]
            if (known[0] == key and known[1] <= arrival and known[2] <= free) or draw(graph) < blink:
                continue
            frame[s.AHEAD], frame[s.HEIGHT], frame[s.ARRIVAL], frame[s.FREE] = ahead, height, arrival, free
            return True
        fresh = True


@inner
def _open(graph: Graph, rings: Rings, frame: Int64s, use: int) -> None:
    options = rings.uses[use, s.OPTION_COUNT]
    frame[s.TRIED], frame[s.AHEAD], frame[s.TURN] = 0, -1, int(draw(graph) ** 3 * options) if options > 1 else 0
    frame[s.OPENINGS] = 0
    frame[s.LOG_MARK], frame[s.DEFER_MARK] = graph.number[s.LOGGED], graph.number[s.DEFERRED]


@shared
def place(state: State, stages: Int64s, enough: int, effort: int, patience: int, blink: float) -> bool:
    """Link the uses `stages` of one part, and give their events their earliest times. False if no place was found.

    The search ends at a slack of `enough`, or after `effort`. It overlooks each gap with the chance `blink`.
    """
    graph, rings, search = state.graph, state.rings, state.search
    number, frames = graph.number, search.frames
    first, last = number[s.EVENTS], 0
    for use in stages:
        first, last = min(first, rings.uses[use, s.TAKE]), max(last, rings.uses[use, s.GIVE])
    number[s.LOGGED] = number[s.DEFERRED] = 0
    number[s.STAMP] += 1
    stage, margin, limit = 0, 0, number[s.WORK] + effort
    _open(graph, rings, frames[0], stages[0])
    while stage >= 0:
        frame, use = frames[stage], stages[stage]
        spent = margin > enough or number[s.WORK] > (limit if margin else limit + patience)
        if spent or not _next_gap(state, frame, use, margin, blink):
            stage -= 1
            if stage >= 0:
                _retract(graph, rings, search, frames[stage], stages[stage])
                if stages[stage] >= number[s.WORKED]:
                    number[s.STAMP] += stage == 0  # another carrier makes all that follows worth trying again
                elif number[s.DOMINANCE] and (stages[stage] >= number[s.OPERATIONS] or not rings.uses[0, s.GRIP_OUT]):
                    row, key = _dead_end(graph, search, stages[stage], frames[stage, s.AHEAD], frames[stage, s.HEIGHT])
                    search.dead_ends[row, 0], search.dead_ends[row, 1] = key, frames[stage, s.ARRIVAL]
                    search.dead_ends[row, 2] = frames[stage, s.FREE]
            continue
        complete, slack = stage == len(stages) - 1, NEVER
        if frame[s.CHOICE] >= 0:
            link(graph, rings, use, frame[s.CHOICE], frame[s.AHEAD], frame[s.HEIGHT])
            _tighten(graph, rings, search, use)
            lazy = number[s.ONE_PASS if complete else s.LAZY] != 0
            slack = _push(graph, rings, search, use, frames[stage - 1, s.DEFER_MARK] if stage else 0, margin, lazy)
        frame[s.SLACK] = min(slack, frames[stage - 1, s.SLACK] if stage else enough)
        if slack < 0:
            _retract(graph, rings, search, frame, use)
        elif not complete:
            stage += 1
            _open(graph, rings, frames[stage], stages[stage])
        else:
            margin = frame[s.SLACK] + 1
            for event in range(first, last + 1):
                search.found_times[event] = graph.label[event]
            for at in range(len(stages)):
                for column in range(s.CHOICE, s.HEIGHT + 1):
                    search.found[at, column] = frames[at, column]
            while stage >= 0 and frames[stage, s.SLACK] < margin:
                _retract(graph, rings, search, frames[stage], stages[stage])
                stage -= 1
            stage += 1
    if margin == 0:
        return False
    for at in range(len(stages)):
        found = search.found[at]
        if found[s.CHOICE] >= 0:
            link(graph, rings, stages[at], found[s.CHOICE], found[s.AHEAD], found[s.HEIGHT])
    for event in range(first, last + 1):
        graph.label[event] = search.found_times[event]
    return True
