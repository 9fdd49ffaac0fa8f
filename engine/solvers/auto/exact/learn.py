"""Conflict analysis: a clause with one literal of the last decision level."""

from engine.jit import inner
from engine.solvers.auto.exact.propagate import explain, explain_assigned
from engine.solvers.auto.exact.state import (
    ASSIGNED,
    CLASH,
    CLASH_KIND,
    CLASH_LITERAL,
    CONFLICTS,
    DECIDED,
    FLOOR,
    FLOORS_SEEN,
    LEVEL,
    TRACK_FLOORS,
    State,
)
from engine.solvers.auto.exact.trail import bump


@inner
def explain_clash(state: State) -> int:
    """Write true literals that cannot all hold to `scratch.reason`."""
    counters = state.trail.counters
    size = explain(state, counters[CLASH_LITERAL], counters[CLASH_KIND], counters[CLASH], counters[ASSIGNED])
    state.scratch.reason[size] = counters[CLASH_LITERAL] ^ 1
    return size + 1


@inner
def settle_floors(state: State) -> None:
    """Give each new literal of level 0 the highest floor of all that it rests on."""
    trail = state.trail
    for at in range(trail.counters[FLOORS_SEEN], trail.counters[ASSIGNED]):
        variable, floor = trail.literals[at] >> 1, 0.0
        if trail.counters[TRACK_FLOORS] and trail.kind[variable] != DECIDED:
            size = explain_assigned(state, trail.literals[at])
            floor = trail.real[FLOOR]
            for i in range(size):
                floor = max(floor, trail.floor[state.scratch.reason[i] >> 1])
        trail.floor[variable] = floor
    trail.counters[FLOORS_SEEN] = trail.counters[ASSIGNED]


@inner
def analyse(state: State) -> tuple[int, int, float]:
    """Write the clause to `scratch.learnt`, its two latest literals first. Returns its size, glue and floor."""
    trail, scratch = state.trail, state.scratch
    seen, learnt, reason = scratch.seen, scratch.learnt, scratch.reason
    found = explain_clash(state)
    floor, size, touched, pending, at = 0.0, 1, 0, 0, trail.counters[ASSIGNED]
    while True:
        floor = max(floor, trail.real[FLOOR])
        for i in range(found):
            variable = reason[i] >> 1
            if trail.level[variable] == 0:
                floor = max(floor, trail.floor[variable])
            elif not seen[variable]:
                seen[variable], scratch.touched[touched] = 1, variable
                touched += 1
                bump(trail, state.choices, variable)
                if trail.level[variable] == trail.counters[LEVEL]:
                    pending += 1
                else:
                    learnt[size] = reason[i] ^ 1
                    size += 1
        at -= 1
        while not seen[trail.literals[at] >> 1]:
            at -= 1
        pending -= 1
        if pending == 0:
            break
        found = explain_assigned(state, trail.literals[at])
    learnt[0] = trail.literals[at] ^ 1

    kept = 1
    for i in range(1, size):
        implied = trail.kind[learnt[i] >> 1] != DECIDED
        if implied:
            found = explain_assigned(state, learnt[i] ^ 1)
            needs = trail.real[FLOOR]
            for j in range(found):
                variable = reason[j] >> 1
                if trail.level[variable] == 0:
                    needs = max(needs, trail.floor[variable])
                elif not seen[variable]:
                    implied = False
                    bump(trail, state.choices, variable)
            if implied:
                floor = max(floor, needs)
        if not implied:
            learnt[kept] = learnt[i]
            kept += 1
    for i in range(touched):
        seen[scratch.touched[i]] = 0

    glue = 1
    for i in range(1, kept):
        level = trail.level[learnt[i] >> 1]
        if scratch.level_seen[level] != trail.counters[CONFLICTS]:
            scratch.level_seen[level] = trail.counters[CONFLICTS]
            glue += 1
        if level > trail.level[learnt[1] >> 1]:
            learnt[1], learnt[i] = learnt[i], learnt[1]
    return kept, glue, floor
