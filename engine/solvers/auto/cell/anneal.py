"""The compiled entry points: take over an order of the robot, and improve it by simulated annealing."""

import math

from engine.jit import inner, kernel, shared
from engine.solvers.auto.cell import state as s
from engine.solvers.auto.cell.align import begin, copy, draw, find_columns, insert, run_once
from engine.solvers.auto.cell.state import State

FEWEST, MOST = 1.5, 4.5
"""The number of parts that a move takes out is drawn from between these, and rounded down."""
JUMP, NEAR = 0.3, 12
"""The next of them is from anywhere by this chance, or else from so many moves of the robot further on."""
RESERVE = 0.15
"""A part leaves this share of an average part's period for each that is still to be placed."""


@inner
def _value(state: State) -> int:
    """No period is longer than the most by which any time grows in one lap."""
    label, before, longest = state.alignment.labels[0], state.alignment.labels[1], 0
    begin(state, label)
    run_once(state, label)
    if not state.number[s.WRAPS]:
        return label[s.ROBOT] + state.number[s.WAY_BACK]
    run_once(state, label)
    copy(label, before)
    run_once(state, label)
    for column in range(len(label)):
        longest = max(longest, label[column] - before[column])
    return longest


@shared
def _keep(state: State, most: int) -> bool:
    """Make the present order the current one, if its value is at most `most`."""
    value = _value(state)
    state.number[s.WORK] += len(state.order)
    if value <= most:
        state.number[s.VALUE] = value
        copy(state.order, state.current)
    if value < state.number[s.BEST]:
        state.number[s.BEST] = value
        copy(state.order, state.best)
    return value <= most


@kernel
def take_over(state: State) -> bool:
    """Go on from what was written into `order`."""
    state.number[s.LENGTH] = len(state.order)
    return _keep(state, s.FAR)


@inner
def _take_out(state: State, count: int) -> int:
    """Leave up to `count` parts that are in the cell at about the same time out of the order, and list them."""
    taken, is_out, current, chosen, at = state.taken, state.is_out, state.current, 0, 0
    for turn in range(6 * count):
        jumps = not turn or draw(state) < JUMP
        at = (at + 1 + int(draw(state) * (len(current) if jumps else NEAR))) % len(current)
        part = state.moves[current[at], s.PART]
        if not is_out[part] and chosen < count:
            place = int(draw(state) * (chosen + 1))
            taken[chosen] = taken[place]
            taken[place], is_out[part], chosen = part, 1, chosen + 1
    length = 0
    for move in current:
        state.order[length] = move
        length += 1 - is_out[state.moves[move, s.PART]]
    for part in taken[:chosen]:
        is_out[part] = 0
    state.number[s.LENGTH] = length
    return chosen


@kernel
def anneal(state: State, temperature: float, work: int) -> None:
    """Make moves until `work` is done. Each draws the longest period that it will accept, and fits parts into that."""
    number, parts = state.number, len(state.first) - 1
    end = number[s.WORK] + work
    while number[s.WORK] < end and number[s.BEST] > number[s.LEAST]:
        period = number[s.VALUE] + int(-temperature * math.log(draw(state)))
        count = _take_out(state, min(int(FEWEST + (MOST - FEWEST) * draw(state)), parts - 1))
        for at in range(count):
            margin = int(RESERVE * (count - 1 - at) * period / parts)
            last = find_columns(state, state.taken[at], period - margin)
            if last < 0:
                break
            insert(state, state.taken[at], last)
        else:
            _keep(state, period)
