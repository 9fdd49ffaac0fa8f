"""Assigning literals, and the heap that picks the next variable."""

from engine.jit import inner
from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.state import Choices, Trail


@inner
def assign(trail: Trail, literal: int, kind: int, reason: int) -> None:
    variable, position = literal >> 1, trail.counters[s.ASSIGNED]
    trail.value[literal], trail.value[literal ^ 1] = 1, -1
    trail.level[variable], trail.position[variable] = trail.counters[s.LEVEL], position
    trail.kind[variable], trail.reason[variable], trail.because[variable, 0] = kind, reason, -1
    trail.literals[position] = literal
    trail.counters[s.ASSIGNED] = position + 1


@inner
def clash(trail: Trail, literal: int, kind: int, reason: int) -> bool:
    """Record that `reason` demands `literal`, which is false."""
    trail.counters[s.CLASH_LITERAL], trail.counters[s.CLASH_KIND], trail.counters[s.CLASH] = literal, kind, reason
    return False


@inner
def _rise(choices: Choices, variable: int, at: int) -> None:
    heap, activity = choices.heap, choices.activity
    while at > 0 and activity[heap[(at - 1) >> 1]] < activity[variable]:
        heap[at] = heap[(at - 1) >> 1]
        choices.place[heap[at]] = at
        at = (at - 1) >> 1
    heap[at], choices.place[variable] = variable, at


@inner
def reopen(trail: Trail, choices: Choices, variable: int) -> None:
    if choices.place[variable] < 0 and choices.open[variable]:
        trail.counters[s.HEAP] += 1
        _rise(choices, variable, trail.counters[s.HEAP] - 1)


@inner
def bump(trail: Trail, choices: Choices, variable: int) -> None:
    choices.activity[variable] += trail.real[s.BUMP] * choices.weight[variable]
    if choices.place[variable] >= 0:
        _rise(choices, variable, choices.place[variable])


@inner
def most_active(trail: Trail, choices: Choices) -> int:
    """Take the unassigned variable that was in the most recent conflicts off the heap; 0 if none is left."""
    heap, activity = choices.heap, choices.activity
    while trail.counters[s.HEAP]:
        top, size = heap[0], trail.counters[s.HEAP] - 1
        trail.counters[s.HEAP] = size
        last, at = heap[size], 0
        while 2 * at + 1 < size:
            child = 2 * at + 1
            if child + 1 < size and activity[heap[child + 1]] > activity[heap[child]]:
                child += 1
            if activity[heap[child]] <= activity[last]:
                break
            heap[at] = heap[child]
            choices.place[heap[at]] = at
            at = child
        heap[at], choices.place[last] = last, at
        choices.place[top] = -1
        if trail.value[2 * top] == 0:
            return top
    return 0
