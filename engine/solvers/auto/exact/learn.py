"""Conflict analysis: from a dead end to a clause with one literal of the last decision level."""

from engine.jit import inner
from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.propagate import explain, explain_assigned
from engine.solvers.auto.exact.state import State
from engine.solvers.auto.exact.trail import bump


@inner
def explain_clash(state: State) -> int:
    """Write true literals that cannot all hold to `scratch.reason`."""
    counters = state.trail.counters
    size = explain(state, counters[s.CLASH_LITERAL], counters[s.CLASH_KIND], counters[s.CLASH], counters[s.ASSIGNED])
    state.scratch.reason[size] = counters[s.CLASH_LITERAL] ^ 1
    return size + 1


@inner
def settle_floors(state: State) -> None:
    """Give each new literal of level 0 the highest floor of all that it rests on."""
    trail = state.trail
    for at in range(trail.counters[s.FLOORS_SEEN], trail.counters[s.ASSIGNED]):
        variable, floor = trail.literals[at] >> 1, 0.0
        if trail.counters[s.TRACK_FLOORS] and trail.kind[variable] != s.DECIDED:
            size = explain_assigned(state, trail.literals[at])
            floor = trail.real[s.FLOOR]
            for i in range(size):
                floor = max(floor, trail.floor[state.scratch.reason[i] >> 1])
        trail.floor[variable] = floor
    trail.counters[s.FLOORS_SEEN] = trail.counters[s.ASSIGNED]


@inner
def analyse(state: State) -> tuple[int, int, float]:
    """Write the clause to `scratch.learnt`, its two latest literals first. Returns its size, glue and floor."""
    size, touched, floor = resolve_to_first_uip(state)
    size, needs = minimise(state, size)
    for i in range(touched):
        state.scratch.seen[state.scratch.touched[i]] = 0
    return size, literal_block_distance(state, size), max(floor, needs)


@inner
def resolve_to_first_uip(state: State) -> tuple[int, int, float]:
    """Replace literals of the last level by their reasons until one is left (Zhang and others, 2001).

    Returns the size of the clause, the number of variables that it marked as seen, and the clause's floor.
    """
    trail, scratch = state.trail, state.scratch
    seen, learnt, reason = scratch.seen, scratch.learnt, scratch.reason
    found = explain_clash(state)
    floor, size, touched, pending, at = 0.0, 1, 0, 0, trail.counters[s.ASSIGNED]
    while True:
        floor = max(floor, trail.real[s.FLOOR])
        for i in range(found):
            variable = reason[i] >> 1
            if trail.level[variable] == 0:
                floor = max(floor, trail.floor[variable])
            elif not seen[variable]:
                seen[variable], scratch.touched[touched] = 1, variable
                touched += 1
                bump(trail, state.choices, variable)
                if trail.level[variable] == trail.counters[s.LEVEL]:
                    pending += 1
                else:
                    learnt[size] = reason[i] ^ 1
                    size += 1
        at -= 1
        while not seen[trail.literals[at] >> 1]:
            at -= 1
        pending -= 1
        if pending == 0:
            learnt[0] = trail.literals[at] ^ 1
            return size, touched, floor
        found = explain_assigned(state, trail.literals[at])


@inner
def minimise(state: State, size: int) -> tuple[int, float]:
    """Local minimisation: drop each literal whose reason has been seen whole (Sörensson and Biere, 2009).

    Returns the new size, and the floor of the reasons that this rests on.
    """
    trail, learnt, kept, floor = state.trail, state.scratch.learnt, 1, 0.0
    for i in range(1, size):
        implied = trail.kind[learnt[i] >> 1] != s.DECIDED
        if implied:
            found = explain_assigned(state, learnt[i] ^ 1)
            needs = trail.real[s.FLOOR]
            for j in range(found):
                variable = state.scratch.reason[j] >> 1
                if trail.level[variable] == 0:
                    needs = max(needs, trail.floor[variable])
                elif not state.scratch.seen[variable]:
                    implied = False
                    bump(trail, state.choices, variable)
            if implied:
                floor = max(floor, needs)
        if not implied:
            learnt[kept] = learnt[i]
            kept += 1
    return kept, floor


@inner
def literal_block_distance(state: State, size: int) -> int:
    """The clause's glue: how many levels it spans (Audemard and Simon, 2009). Puts its second latest literal second."""
    trail, learnt, level_seen, glue = state.trail, state.scratch.learnt, state.scratch.level_seen, 1
    for i in range(1, size):
        level = trail.level[learnt[i] >> 1]
        if level_seen[level] != trail.counters[s.CONFLICTS]:
            level_seen[level] = trail.counters[s.CONFLICTS]
            glue += 1
        if level > trail.level[learnt[1] >> 1]:
            learnt[1], learnt[i] = learnt[i], learnt[1]
    return glue
