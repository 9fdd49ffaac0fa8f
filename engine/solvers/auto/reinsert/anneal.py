"""The compiled entry points: build a schedule part by part, and improve one by simulated annealing."""

import math

from engine.arrays import Int64s
from engine.jit import inner, kernel, shared
from engine.solvers.auto.reinsert import state as s
from engine.solvers.auto.reinsert.labels import least_period, set_period, settle, sort_events
from engine.solvers.auto.reinsert.openings import is_needed
from engine.solvers.auto.reinsert.place import place
from engine.solvers.auto.reinsert.rings import draw, link, load, unlink
from engine.solvers.auto.reinsert.state import State
from engine.solvers.auto.reinsert.turns import cross, deal

SKIP, JUMP = 0.3, 0.2
"""The chances that the choice of parts to take out passes over a neighbour, or goes on somewhere else."""
BLINK = 0.03
"""The chance that a possible place is overlooked, which varies where a part ends up."""
BEST_FIT, CROSS = 0.9, 0.3
"""The chances that a resource is dealt by best fit before a part is put in, and that a move crosses two rings."""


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


@inner
def _allow_two_periods(state: State) -> None:
    graph, number, events = state.graph, state.graph.number, len(state.sweep.times)
    anchored = number[s.LAZY] or number[s.OPEN_RINGS] or number[s.BEGIN] >= 0
    for event in range(events):
        loose = anchored or not _is_placed(state, graph.part_of[event])
        graph.label[events + event] = s.UNBOUNDED if loose else -graph.label[event] - 2 * number[s.PERIOD]


@inner
def _allow_leeway(state: State, moving: int) -> None:
    """Each other part may end later by a random share of the leeway."""
    graph, events, later = state.graph, len(state.sweep.times), -1
    for event in range(events - 1, -1, -1):
        part, graph.label[events + event] = graph.part_of[event], s.UNBOUNDED
        if part != later and part != moving and _is_placed(state, part):
            graph.label[events + event] = -graph.label[event] - int(graph.number[s.LEEWAY] * (0.5 + draw(graph)))
        later = part


@shared
def insert(state: State, begin: int, end: int, effort: int, patience: int, blink: float) -> bool:
    """Put these stages of one part back, given the earliest times, and bring those up to date."""
    graph, sweep, number = state.graph, state.sweep, state.graph.number
    if number[s.SHARED]:
        deal(state, BEST_FIT)
        number[s.PUSH_PRICE] = int(5 * draw(graph))
    stages, enough = state.search.stages[begin:end], 0
    if number[s.LEEWAY]:
        _allow_leeway(state, state.rings.uses[stages[0], s.PART])
    else:
        _allow_two_periods(state)
        enough = number[s.PERIOD] - (graph.label[number[s.FINISH]] if number[s.OPEN_RINGS] else number[s.LEAST])
    if not (
        settle(graph, sweep, 1)
        and place(state, stages, max(enough, 0), effort, patience, blink)
        and settle(graph, sweep, 0)
    ):
        return False
    if not number[s.LEEWAY]:
        sort_events(graph, sweep)
    return True


@inner
def _insert_part(state: State, part: int, effort: int, patience: int, blink: float) -> bool:
    return insert(state, state.search.first_stage[part], state.search.first_stage[part + 1], effort, patience, blink)


@shared
def call_setters(state: State, effort: int) -> bool:
    """A part changes the setups of those that follow it. Free the pool of each that is gone, and place each new one."""
    graph, rings, stages = state.graph, state.rings, state.search.stages
    for placing in range(2):
        for at in range(len(stages)):
            if rings.uses[stages[at], s.LENGTH]:
                needed, placed = is_needed(graph, rings, stages[at]), rings.ring[stages[at], s.OPTION] >= 0
                if placed and not needed:
                    unlink(graph, rings, stages[at])
                elif placing and needed and not placed and not insert(state, at, at + 1, effort, effort, 0.0):
                    return False
    return True


@inner
def copy_rings(state: State, table: Int64s) -> None:
    for use in range(len(table)):
        for column in range(s.OPTION + 1):
            table[use, column] = state.rings.ring[use, column]


@shared
def _adopt(state: State, guess: int) -> bool:
    """Take the present orders as the current schedule, which is expected to be worth `guess` or more."""
    graph, sweep, number = state.graph, state.sweep, state.graph.number
    if number[s.SHARED]:
        deal(state, 0.0)
        if number[s.OPEN_RINGS] and not _earliest(state, number[s.PERIOD]):
            return False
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
        copy_rings(state, state.search.best)
    if number[s.SHARED]:
        copy_rings(state, state.search.current)
    return True


@kernel
def build(state: State, parts: Int64s, period: int, effort: int, complete: bool) -> int:
    """Add `parts` to the schedule at `period`, and return how many found a place. Then adopt it if it is `complete`."""
    number = state.graph.number
    for at in range(len(parts)):
        if number[s.SHARED]:
            copy_rings(state, state.search.current)
        patience = effort * (10 if number[s.SHARED] else 200)
        fits = _earliest(state, period) and _insert_part(state, parts[at], effort, patience, 0.0)
        if not (fits and (not number[s.SHARED] or call_setters(state, effort))):
            if number[s.SHARED]:
                load(state.graph, state.rings, state.search.current)
            return at
        for event in range(len(state.sweep.times)):
            state.sweep.times[event] = state.graph.label[event]
    if complete and not (_earliest(state, period) and call_setters(state, effort) and _adopt(state, number[s.LEAST])):
        return -1
    return len(parts)


@inner
def choose_parts(state: State, count: int) -> int:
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
def take_out(state: State, begin: int, end: int, noted: int) -> int:
    """Unlink these stages, the last first, and note where each use was from row `noted` of `undo`."""
    search, ring = state.search, state.rings.ring
    for stage in range(end - 1, begin - 1, -1):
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


@inner
def _take_out_part(state: State, part: int, noted: int) -> int:
    return take_out(state, state.search.first_stage[part], state.search.first_stage[part + 1], noted)


@inner
def put_back(state: State, noted: int) -> None:
    """Return to the current schedule's orders. Without shared resources, all that was moved must be out again."""
    if state.graph.number[s.SHARED]:
        load(state.graph, state.rings, state.search.current)
        return
    for at in range(noted - 1, -1, -1):
        row = state.search.undo[at]
        link(state.graph, state.rings, row[0], row[1], row[2], row[3])


@kernel
def anneal(state: State, temperature: float, work: int, effort: int) -> None:
    """Make moves until `work` is done. Each draws the longest period that it will accept, and fits parts into that."""
    graph, search, number = state.graph, state.search, state.graph.number
    end = number[s.WORK] + work
    while number[s.WORK] < end and number[s.BEST] > number[s.LEAST]:
        period = number[s.VALUE] + int(-temperature * math.log(draw(graph))) // number[s.GRAIN] * number[s.GRAIN]
        count = choose_parts(state, int(1.5 + 2 * draw(graph)))
        noted = 0
        for at in range(count):
            noted = _take_out_part(state, search.taken[at], noted)
        if number[s.SHARED] and draw(graph) < CROSS:
            cross(state)
        fits = _earliest(state, period)
        for at in range(count):
            fits = fits and _insert_part(state, search.taken[at], effort, effort, BLINK)
        fits = fits and (not number[s.SHARED] or call_setters(state, effort))
        if fits and _adopt(state, number[s.VALUE] - number[s.VALUE] // 32):
            continue
        for at in range(0 if number[s.SHARED] else count):
            _take_out_part(state, search.taken[at], noted)
        put_back(state, noted)
        for event in range(len(state.sweep.times)):
            graph.label[event] = state.sweep.times[event]
        sort_events(graph, state.sweep)
