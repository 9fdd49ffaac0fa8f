"""Simulated annealing on a list of operations, each started as early as its resources allow.

That is the serial generation scheme (Kolisch, 1996). Each schedule is built against the direction of the one before,
latest end first. Unchanged, this justification never lengthens it (Valls, Ballestín and Quintanilla, 2005), so a move
is one small change to that list.
"""

import math

from engine.arrays import Int64s
from engine.jit import inner, kernel
from engine.solvers.auto.justify import state as s
from engine.solvers.auto.justify.state import State

NEVER = 2**60
REACH, MOST_SHIFTS = 14, 3
"""The mean number of places by which an operation is shifted, and the most that are shifted in one move."""


@inner
def _draw(number: Int64s) -> float:
    number[s.RANDOM] = number[s.RANDOM] * 6364136223846793005 + 1442695040888963407
    return (((number[s.RANDOM] >> 24) & (2**40 - 1)) + 0.5) / 2**40


@inner
def _earliest(steps: Int64s, resource: Int64s, start: int, time: int) -> int:
    """From `start` on, when a unit is free for `time`. The list runs in time, so the answer lies near the end."""
    at = last = resource[s.FIRST_STEP] + resource[s.SIZE] - 1
    while steps[at, s.SINCE] > start:
        at -= 1
    while at < last and steps[at, s.SINCE] < start + time:
        if steps[at, s.FREE] == 0:
            start = steps[at + 1, s.SINCE]
        at += 1
    return start


@inner
def _split(steps: Int64s, resource: Int64s, time: int) -> int:
    """The step that begins at `time`, which is made if there is none."""
    at = last = resource[s.FIRST_STEP] + resource[s.SIZE] - 1
    while steps[at, s.SINCE] > time:
        at -= 1
    if steps[at, s.SINCE] == time:
        return at
    for later in range(last, at - 1, -1):
        steps[later + 1, s.SINCE], steps[later + 1, s.FREE] = steps[later, s.SINCE], steps[later, s.FREE]
    steps[at + 1, s.SINCE] = time
    resource[s.SIZE] += 1
    return at + 1


@inner
def _decode(state: State, side: int, longest: int) -> int:
    """Time the trial list. Returns its makespan, or NEVER as soon as that must pass `longest`."""
    steps, resources, trial, span = state.steps, state.resources, state.trial, 0
    for resource in resources:
        resource[s.SIZE], steps[resource[s.FIRST_STEP], s.FREE] = 1, resource[s.CAPACITY]
    for operation in trial[s.ORDER]:
        before, mode = state.operations[operation, s.BEFORE + side], state.modes[trial[s.MODE, operation]]
        start, time = trial[s.END, before] if before >= 0 else 0, mode[s.TIME]
        first, end = mode[s.FIRST_NEED], mode[s.END_OF_NEEDS]
        need, agreed = first, 0
        while agreed < end - first:
            later = _earliest(steps, resources[state.needs[need]], start, time)
            start, agreed, need = later, 1 + agreed * (later == start), need + 1 if need + 1 < end else first
        state.number[s.WORK] += 1
        if start + time + state.operations[operation, s.TAIL + side] > longest:
            return NEVER
        for need in range(first, end):
            resource = resources[state.needs[need]]
            for at in range(_split(steps, resource, start), _split(steps, resource, start + time)):
                steps[at, s.FREE] -= 1
        trial[s.END, operation], span = start + time, max(span, start + time)
    return span


@inner
def _keep(state: State, side: int, span: int) -> None:
    number, current, trial = state.number, state.current, state.trial
    for place in range(trial.shape[1]):
        current[s.MODE, place], current[s.END, place] = trial[s.MODE, place], trial[s.END, place]
        operation, at = trial[s.ORDER, place], place
        while at and trial[s.END, current[s.ORDER, at - 1]] > trial[s.END, operation]:
            current[s.ORDER, at] = current[s.ORDER, at - 1]
            at -= 1
        current[s.ORDER, at] = operation
    number[s.SIDE], number[s.VALUE] = side, span
    if span < number[s.BEST]:
        number[s.BEST] = span
        for operation in range(trial.shape[1]):
            mode, end = trial[s.MODE, operation], trial[s.END, operation]
            state.best[s.MODE, operation] = mode
            state.best[s.END, operation] = span - end + state.modes[mode, s.TIME] if side else end


@inner
def _shift(state: State, side: int) -> None:
    """Move an operation up or down the list, with the steps of its part that it meets, and perhaps to another mode."""
    number, operations, order = state.number, state.operations, state.trial[s.ORDER]
    place, way = int(_draw(number) * len(order)), 1 if _draw(number) < 0.5 else -1
    operation = order[place]
    if _draw(number) < 0.5:
        choice = int(_draw(number) * operations[operation, s.MODE_COUNT])
        state.trial[s.MODE, operation] = operations[operation, s.FIRST_MODE] + choice
    neighbour, carried = s.BEFORE + (side if way < 0 else 1 - side), 1
    for _ in range(1 + int(-REACH * math.log(_draw(number)))):
        if not 0 <= place + way < len(order):
            return
        place += way
        passed = order[place]
        if passed == operations[operation, neighbour]:
            operation, carried = passed, carried + 1
            continue
        for at in range(carried):
            order[place - way * at] = order[place - way * (at + 1)]
        order[place - way * carried] = passed


@kernel
def begin(state: State) -> None:
    """Make the trial list, read forwards, the current schedule."""
    _keep(state, 0, _decode(state, 0, NEVER))


@kernel
def anneal(state: State, temperature: float, work: int) -> None:
    """Make moves until `work` operations have been timed."""
    number, current, trial = state.number, state.current, state.trial
    end, count = number[s.WORK] + work, trial.shape[1]
    while number[s.WORK] < end and number[s.BEST] > number[s.LEAST]:
        side = 1 - number[s.SIDE]
        for at in range(count):
            trial[s.ORDER, at], trial[s.MODE, at] = current[s.ORDER, count - 1 - at], current[s.MODE, at]
        for _ in range(1 + int(_draw(number) * MOST_SHIFTS)):
            _shift(state, side)
        span = _decode(state, side, number[s.VALUE] + int(-temperature * math.log(_draw(number))))
        if span < NEVER:
            _keep(state, side, span)
