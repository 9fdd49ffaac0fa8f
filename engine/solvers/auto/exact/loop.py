"""The compiled entry points: start afresh at a period, and search for a number of conflicts."""

from engine.arrays import Int32s
from engine.jit import inner, kernel
from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.clauses import store, watch
from engine.solvers.auto.exact.learn import analyse, explain_clash, settle_floors
from engine.solvers.auto.exact.propagate import backtrack, open_level, propagate
from engine.solvers.auto.exact.state import Arcs, Choices, Clauses, Paths, State, Trail
from engine.solvers.auto.exact.trail import assign, most_active, reopen


@kernel
def clear_paths(arcs: Arcs, paths: Paths) -> None:
    """Empty the matrix, and sort each queue by the arcs' present weights."""
    queue = paths.queue
    for i in range(paths.longest.shape[0]):
        paths.dirty[i] = (2 << paths.longest.shape[1] // s.LANES - 1) - 1
        for j in range(paths.longest.shape[1]):
            front = end = paths.front[i, j] = paths.first_front[i, j]
            while queue[end] >= 0:
                arc, at = queue[end], end
                while at > front and arcs.weight[queue[at - 1]] < arcs.weight[arc]:
                    queue[at] = queue[at - 1]
                    at -= 1
                queue[at] = arc
                end += 1
            paths.limit[i, j] = s.NO_LIMIT if end == front else -arcs.weight[queue[front]]
            paths.longest[i, j] = 0 if i == j else s.NO_PATH


@kernel
def clear_trail(trail: Trail, clauses: Clauses, choices: Choices, assumed: Int32s, period: float, stale: int) -> float:
    """Unassign everything but `assumed`, and keep the clauses that hold at `period` and are worth it.

    A clause goes if its glue is above 2 and it was last used before `stale`. Returns the floor of a contradiction
    between clauses of one literal, or -1.
    """
    arena, counters = clauses.arena, trail.counters
    for literal in range(len(trail.value)):
        trail.value[literal] = clauses.watches[literal, 1] = clauses.watches[literal, 2] = 0
    for log in range(s.LOGS):
        counters[log] = 0
    counters[s.LEVEL] = counters[s.CLAUSES_SEEN] = counters[s.ARCS_SEEN] = counters[s.FLOORS_SEEN] = 0
    counters[s.POOL] = counters[s.HEAP] = counters[s.LEARNT] = 0
    assign(trail, s.TRUE, s.DECIDED, 0)
    for literal in assumed:
        if trail.value[literal] == 0:
            assign(trail, literal, s.DECIDED, 0)
    clause, kept, refuted = 0, 0, -1.0
    while clause < counters[s.ARENA]:
        size, glue, floor = arena[clause + s.SIZE], arena[clause + s.GLUE], clauses.floors[clause // s.HEADER]
        if glue == 0 or (floor < period and (glue <= 2 or arena[clause + s.USED] >= stale)):
            for i in range(s.HEADER + size):
                arena[kept + i] = arena[clause + i]
            clauses.floors[kept // s.HEADER] = floor
            counters[s.LEARNT] += glue > 2
            first = arena[kept + s.HEADER]
            for i in range(2 if size > 1 else 0):
                watch(trail, clauses, arena[kept + s.HEADER + i], kept, arena[kept + s.HEADER + 1 - i])
            if size == 1 and trail.value[first] == 0:
                assign(trail, first, s.BY_CLAUSE, kept)
                trail.floor[first >> 1] = floor
            elif size == 1 and trail.value[first] < 0:
                refuted = max(floor, trail.floor[first >> 1] if first >> 1 else 0.0)
            kept += s.HEADER + size
        clause += s.HEADER + size
    counters[s.ARENA] = kept
    for variable in range(len(choices.place)):
        choices.place[variable] = -1
    for variable in range(len(choices.place)):
        if trail.value[2 * variable] == 0:
            reopen(trail, choices, variable)
    return refuted


@kernel
def list_uses(trail: Trail, clauses: Clauses, used: Int32s) -> None:
    """When each clause that may be dropped was last used, and then the present."""
    arena, clause, listed = clauses.arena, 0, 0
    while clause < trail.counters[s.ARENA]:
        if arena[clause + s.GLUE] > 2:
            used[listed] = arena[clause + s.USED]
            listed += 1
        clause += s.HEADER + arena[clause + s.SIZE]
    used[listed] = trail.counters[s.CONFLICTS] >> 6


@inner
def _luby(index: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, ... from index 1."""
    while True:
        power = 1
        while 2 * power - 1 < index:
            power *= 2
        if 2 * power - 1 == index:
            return power
        index -= power - 1


@inner
def _age(trail: Trail, choices: Choices) -> None:
    trail.real[s.BUMP] /= trail.real[s.DECAY]
    if trail.real[s.BUMP] > 1e100:
        trail.real[s.BUMP] *= 1e-100
        for variable in range(len(choices.activity)):
            choices.activity[variable] *= 1e-100


@inner
def _side(state: State, variable: int) -> int:
    """The literal that was true last. An unguided search takes that whose arc leaves less room, to fail sooner."""
    arcs, longest = state.arcs, state.paths.longest
    a, b, end = arcs.first[2 * variable], arcs.first[2 * variable + 1], arcs.first[2 * variable + 2]
    if not (state.trail.counters[s.UNGUIDED] and a < b < end):
        return 2 * variable + state.choices.phase[variable]
    circuit = arcs.weight[a] + longest[arcs.head[a], arcs.tail[a]]
    return 2 * variable + (circuit < arcs.weight[b] + longest[arcs.head[b], arcs.tail[b]])


@kernel
def search(state: State, steps: int) -> int:
    """Go on for `steps` conflicts, or ten times as many decisions. REFUTED leaves its floor in `real[FLOOR]`."""
    trail, choices, learnt, counters = state.trail, state.choices, state.scratch.learnt, state.trail.counters
    last_conflict, last_decision = counters[s.CONFLICTS] + steps, counters[s.DECISIONS] + 10 * steps
    while True:
        sound = propagate(state)
        if counters[s.LEVEL] == 0:
            size = 0 if sound else explain_clash(state)
            floor = trail.real[s.FLOOR]
            for i in range(size):
                learnt[i] = state.scratch.reason[i]
            settle_floors(state)
            if not sound:
                for i in range(size):
                    floor = max(floor, trail.floor[learnt[i] >> 1])
                trail.real[s.FLOOR] = floor
                return s.REFUTED
        size, glue, floor, level = 0, 0, 0.0, counters[s.LEVEL]
        if not sound:
            counters[s.CONFLICTS] += 1
            counters[s.SINCE_RESTART] += 1
            size, glue, floor = analyse(state)
            level = trail.level[learnt[1] >> 1] if size > 1 else 0
            _age(trail, choices)
        elif counters[s.SINCE_RESTART] >= trail.real[s.RESTART_BASE] * _luby(counters[s.RESTARTS] + 1):
            counters[s.RESTARTS] += 1
            level = counters[s.SINCE_RESTART] = 0
        if counters[s.ROWS] + 2 * state.paths.longest.shape[0] > len(state.paths.row_of):
            level = size = 0  # no room to save more rows: restart
        backtrack(state, level)
        if size:
            counters[s.LEARNT] += glue > 2
            assign(trail, learnt[0], s.BY_CLAUSE, store(trail, state.clauses, learnt, size, glue, floor))
            if counters[s.ARENA] + s.HEADER + len(learnt) > len(state.clauses.arena):
                return s.UNDECIDED
            continue
        if counters[s.CONFLICTS] >= last_conflict or counters[s.DECISIONS] >= last_decision:
            return s.UNDECIDED
        variable = most_active(trail, choices)
        if variable == 0:
            return s.SOLVED
        counters[s.DECISIONS] += 1
        open_level(state)
        assign(trail, _side(state, variable), s.DECIDED, 0)
