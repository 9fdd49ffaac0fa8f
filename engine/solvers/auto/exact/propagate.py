"""Drawing all conclusions from the assigned literals, explaining them, and taking them back."""

from engine.jit import inner, shared
from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.clauses import visit_watchers
from engine.solvers.auto.exact.flow_limit import explain_flow, least_flow_time
from engine.solvers.auto.exact.paths import add_arc, copy_row, explain_arc, rule_out_arcs
from engine.solvers.auto.exact.propagators import explain_load, limit_loads, mark_loads, separate_neighbours
from engine.solvers.auto.exact.state import State
from engine.solvers.auto.exact.trail import clash, reopen


@inner
def propagate(state: State) -> bool:
    """Run every rule to a fixpoint, the cheap ones first. False on a conflict."""
    trail, arcs, counters = state.trail, state.arcs, state.trail.counters
    while counters[s.ARCS_SEEN] < counters[s.ASSIGNED]:
        loaded = False
        while counters[s.CLAUSES_SEEN] < counters[s.ASSIGNED]:
            literal = trail.literals[counters[s.CLAUSES_SEEN]]
            counters[s.CLAUSES_SEEN] += 1
            loaded |= mark_loads(state.loads, literal)
            if state.clauses.watches[literal ^ 1, 1] and not visit_watchers(trail, state.clauses, literal ^ 1):
                return False
            for fact in range(state.orders.first[literal], state.orders.first[literal + 1]):
                if not separate_neighbours(trail, state.orders, fact, state.scratch.reason):
                    return False
        if loaded and not limit_loads(trail, state.loads):
            return False
        while counters[s.ARCS_SEEN] < counters[s.CLAUSES_SEEN]:
            literal = trail.literals[counters[s.ARCS_SEEN]]
            counters[s.ARCS_SEEN] += 1
            for arc in range(arcs.first[literal], arcs.first[literal + 1]):
                if not add_arc(trail, arcs, state.paths, state.edges, arc):
                    return False
        rule_out_arcs(trail, arcs, state.paths)
    if len(state.flow.first) and least_flow_time(state.flow, state.paths) > counters[s.MOST_FLOW]:
        return clash(trail, s.FALSE, s.BY_FLOW, 0)
    return True


@shared
def explain(state: State, literal: int, kind: int, reason: int, before: int) -> int:
    """Write the true literals that demand `literal` to `scratch.reason`, and their floor to `real[FLOOR]`."""
    trail, out = state.trail, state.scratch.reason
    if kind == s.BY_ARC:
        return explain_arc(trail, state.arcs, state.paths, state.edges, reason, before, out)
    trail.real[s.FLOOR] = 0.0
    if kind == s.BY_LOAD:
        return explain_load(trail, state.loads, reason, before, out)
    if kind == s.BY_FLOW:
        return explain_flow(state, out)
    if kind != s.BY_CLAUSE:
        return 3  # a clash of neighbours has written them already
    arena, size = state.clauses.arena, 0
    arena[reason + s.USED] = trail.counters[s.CONFLICTS] >> 6
    trail.real[s.FLOOR] = state.clauses.floors[reason // s.HEADER]
    for at in range(reason + s.HEADER, reason + s.HEADER + arena[reason + s.SIZE]):
        if arena[at] != literal:
            out[size] = arena[at] ^ 1
            size += 1
    return size


@inner
def explain_assigned(state: State, literal: int) -> int:
    """As `explain`, for a literal on the trail."""
    trail, out, variable = state.trail, state.scratch.reason, literal >> 1
    because = trail.because[variable]
    size = because[0]
    if size >= 0:
        for i in range(size):
            out[i] = because[i + 1]
        trail.real[s.FLOOR] = trail.floor[variable]
        return size
    size = explain(state, literal, trail.kind[variable], trail.reason[variable], trail.position[variable])
    if size <= s.CACHED and trail.kind[variable] != s.BY_CLAUSE:
        because[0], trail.floor[variable] = size, trail.real[s.FLOOR]
        for i in range(size):
            because[i + 1] = out[i]
    return size


@inner
def open_level(state: State) -> None:
    counters = state.trail.counters
    for log in range(s.LOGS):
        state.trail.marks[counters[s.LEVEL], log] = counters[log]
    counters[s.LEVEL] += 1
    counters[s.EPOCH] += 1


@inner
def backtrack(state: State, level: int) -> None:
    trail, paths, edges, orders, counters = state.trail, state.paths, state.edges, state.orders, state.trail.counters
    if counters[s.LEVEL] <= level:
        return
    mark = trail.marks[level]
    for at in range(mark[s.ASSIGNED], counters[s.ASSIGNED]):
        literal = trail.literals[at]
        trail.value[literal] = trail.value[literal ^ 1] = 0
        state.choices.phase[literal >> 1] = literal & 1
        reopen(trail, state.choices, literal >> 1)
    counters[s.EPOCH] += 1
    for at in range(mark[s.ROWS], counters[s.ROWS]):
        node = paths.row_of[at]
        if paths.saved_in[node] != -counters[s.EPOCH]:  # the oldest copy of a row is the one that counts
            paths.saved_in[node], paths.dirty[node] = -counters[s.EPOCH], 0
            copy_row(paths.longest, node, paths.row_log, at)
    for at in range(counters[s.FRONTS] - 1, mark[s.FRONTS] - 1, -1):
        log = paths.front_log[at]
        paths.front[log[0], log[1]], paths.limit[log[0], log[1]] = log[2], log[3]
    for at in range(mark[s.EDGES], counters[s.EDGES]):
        edges.end[edges.log[at]] -= 1
    for at in range(counters[s.HEIGHTS] - 1, mark[s.HEIGHTS] - 1, -1):
        log = orders.log[at]
        orders.tightest[log[0], 0], orders.tightest[log[0], 1] = log[1], log[2]
    for i in range(s.LOGS):
        counters[i] = mark[i]
    counters[s.CLAUSES_SEEN] = counters[s.ARCS_SEEN] = counters[s.ASSIGNED]
    counters[s.LEVEL] = level
