"""The compiled entry points: build a schedule part by part, and improve one by simulated annealing."""

import math

from engine.arrays import Int64s
from engine.jit import inner, kernel, shared
from engine.solvers.auto.reinsert import state as s
from engine.solvers.auto.reinsert.labels import least_period, set_period, settle, sort_events
from engine.solvers.auto.reinsert.place import draw, place
from engine.solvers.auto.reinsert.rings import link, unlink
from engine.solvers.auto.reinsert.state import State

SKIP, JUMP = 0.3, 0.2
"""The chances that the choice of parts to take out passes over a neighbour, or goes on somewhere else."""
BLINK = 0.03
"""The chance that a possible place is overlooked, which varies where a part ends up."""


@inner
def _is_placed(state: State, part: int) -> bool:
    return part >= 0 and state.rings.ring[state.search.stages[state.search.first_stage[part]], s.OPTION] >= 0


@shared
def _earliest(state: State, period: int) -> bool:
    """Time the placed parts as early as they can be, from the shop's beginning or else from a random event."""
    graph, number, times = state.graph, state.graph.number, state.sweep.times
    events = len(times)
    set_period(graph, period)
    if number[s.LAZY] or number[s.OPEN_RINGS]:
        number[s.ORIGIN] = number[s.BEGIN]
        for event in range(events):
            graph.label[event] = 0
    else:
        origin = int(draw(graph) * events)
        for _ in range(events):
            if not _is_placed(state, graph.part_of[origin]):
                origin = (origin + 1) % events
        number[s.ORIGIN], shift = origin, times[origin]
        for event in range(events):
            times[event] -= shift
            graph.label[event] = times[event]
        sort_events(graph, state.sweep)
        for event in range(events):
            part = graph.part_of[event]
            if part < 0 or _is_placed(state, part):
                graph.label[event] = times[event] - period
            elif event == 0 or graph.part_of[event - 1] != part:
                graph.label[event] = times[event] * number[s.TIED] - period
            else:
                graph.label[event] = graph.label[event - 1]
    return settle(graph, state.sweep, 0)


@shared
def _insert(state: State, part: int, effort: int, patience: int, blink: float) -> bool:
    """Put a part back, given the earliest times, and bring those up to date."""
    graph, sweep, number = state.graph, state.sweep, state.graph.number
    events, period = len(sweep.times), number[s.PERIOD]
    anchored = number[s.LAZY] or number[s.OPEN_RINGS] or number[s.BEGIN] >= 0
    for event in range(events):
        loose = anchored or not _is_placed(state, graph.part_of[event])
        graph.label[events + event] = s.UNBOUNDED if loose else -graph.label[event] - 2 * period
    if not settle(graph, sweep, 1):
        return False
    enough = period - (graph.label[number[s.FINISH]] if number[s.OPEN_RINGS] else number[s.LEAST])
    if not (place(state, part, max(enough, 0), effort, patience, blink) and settle(graph, sweep, 0)):
        return False
    sort_events(graph, sweep)
    return True


@shared
def _adopt(state: State, guess: int) -> bool:
    """Take the present orders as the current schedule, which is expected to be worth `guess` or more."""
    graph, sweep, number = state.graph, state.sweep, state.graph.number
    if number[s.OPEN_RINGS]:
        value = graph.label[number[s.FINISH]]
    else:
        value = least_period(graph, sweep, max(guess, number[s.LEAST]))
        if number[s.LEAST] < value < guess + number[s.GRAIN]:
            value = least_period(graph, sweep, number[s.LEAST])
        if value < 0:
            return False
    number[s.VALUE] = value
    for event in range(len(sweep.times)):
        sweep.times[event] = graph.label[event]
    if value < number[s.BEST]:
        number[s.BEST] = value
        for use in range(len(state.rings.ring)):
            for column in range(s.OPTION + 1):
                state.search.best[use, column] = state.rings.ring[use, column]
    return True


@kernel
def build(state: State, parts: Int64s, period: int, effort: int, complete: bool) -> int:
    """Add `parts` to the schedule at `period`, and return how many found a place. Then adopt it if it is `complete`."""
    number = state.graph.number
    for at in range(len(parts)):
        if not (_earliest(state, period) and _insert(state, parts[at], effort, 200 * effort, 0.0)):
            return at
        for event in range(len(state.sweep.times)):
            state.sweep.times[event] = state.graph.label[event]
    if complete and not (_earliest(state, period) and _adopt(state, number[s.LEAST])):
        return -1
    return len(parts)


@inner
def _choose_parts(state: State, count: int) -> int:
    """List up to `count` parts that are near each other on some machine."""
    rings, taken = state.rings, state.search.taken
    use, chosen = int(draw(state.graph) * state.graph.number[s.OPERATIONS]), 0
    for _ in range(4 * count):
        known = False
        for at in range(chosen):
            known |= taken[at] == rings.uses[use, s.PART]
        if not known:
            at = int(draw(state.graph) * (chosen + 1))
            taken[chosen] = taken[at]
            taken[at] = rings.uses[use, s.PART]
            chosen += 1
            if chosen == count:
                break
        use = rings.ring[use, s.NEXT]
        while draw(state.graph) < SKIP:
            use = rings.ring[use, s.NEXT]
        if draw(state.graph) < JUMP:
            use = int(draw(state.graph) * state.graph.number[s.OPERATIONS])
    return chosen


@inner
def _take_out(state: State, part: int, noted: int) -> int:
    """Unlink a part, last use first, and note where each use was from row `noted` of `undo`."""
    search, ring = state.search, state.rings.ring
    for stage in range(search.first_stage[part + 1] - 1, search.first_stage[part] - 1, -1):
        use, row = search.stages[stage], search.undo[noted]
        if ring[use, s.OPTION] >= 0:
            ahead = ring[use, s.PREVIOUS]
            row[0], row[1], row[2], row[3] = (
                use,
                ring[use, s.OPTION],
                -1 if ahead == use else ahead,
                ring[ahead, s.RISE],
            )
            noted += 1
            unlink(state.graph, state.rings, use)
    return noted


@kernel
def anneal(state: State, temperature: float, work: int, effort: int) -> None:
    """Make moves until `work` is done. Each draws the longest period that it will accept, and fits parts into that."""
    graph, search, number = state.graph, state.search, state.graph.number
    end = number[s.WORK] + work
    while number[s.WORK] < end and number[s.BEST] > number[s.LEAST]:
        period = number[s.VALUE] + int(-temperature * math.log(draw(graph))) // number[s.GRAIN] * number[s.GRAIN]
        count = _choose_parts(state, int(1.5 + 2 * draw(graph)))
        noted = 0
        for at in range(count):
            noted = _take_out(state, search.taken[at], noted)
        fits = _earliest(state, period)
        for at in range(count):
            fits = fits and _insert(state, search.taken[at], effort, effort, BLINK)
        if fits and _adopt(state, number[s.VALUE] - number[s.VALUE] // 32):
            continue
        for at in range(count):
            _take_out(state, search.taken[at], noted)
        for at in range(noted - 1, -1, -1):
            row = search.undo[at]
            link(graph, state.rings, row[0], row[1], row[2], row[3])
        for event in range(len(state.sweep.times)):
            graph.label[event] = state.sweep.times[event]
        sort_events(graph, state.sweep)
