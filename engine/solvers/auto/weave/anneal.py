"""The compiled entry points: take over a schedule, and improve it by simulated annealing."""

import math

from engine.jit import inner, kernel, shared
from engine.solvers.auto.weave import state as s
from engine.solvers.auto.weave.orders import copy, draw, drop_events, join, list_events, sort_events, take_out
from engine.solvers.auto.weave.place import find_gaps, link_part, push_on
from engine.solvers.auto.weave.reach import find_reach
from engine.solvers.auto.weave.state import State
from engine.solvers.auto.weave.times import earliest_times, find_laps, least_period, set_period

FEWEST, MOST = 1.5, 4.0
"""The number of parts that a move takes out is drawn from between these, and rounded down."""
JUMP, SKIP = 0.3, 0.5
"""The chances that the next of them is from anywhere, and that a neighbour is passed over."""
RESERVE = 0.25
"""A part leaves this share of an average part's period for each that is still to be placed."""


@shared
def _keep(state: State, least: int, most: int) -> bool:
    """Make the present orders the current schedule, if their value is at most `most`. It is `least` or more."""
    number, orders = state.number, state.orders
    if not list_events(state):
        return False
    value = earliest_times(state) if number[s.OPEN] else least_period(state, max(least, number[s.LEAST]), most)
    if value > most:
        return False
    number[s.VALUE] = number[s.PERIOD] = value
    if number[s.OPEN]:
        sort_events(state)
    else:
        begin = state.routes.first[0]
        shift = orders.at[begin]
        for event in range(begin, len(orders.at)):
            orders.at[event] -= shift
        find_laps(state)
    if not list_events(state):
        return False
    copy(orders.memory, state.search.current)
    number[s.KEPT_LISTED] = number[s.LISTED]
    if value < number[s.BEST]:
        number[s.BEST] = value
        copy(orders.memory, state.search.best)
    return True


@inner
def _go_back(state: State, value: int) -> None:
    number = state.number
    copy(state.search.current, state.orders.memory)
    number[s.LISTED], number[s.VALUE], number[s.PERIOD] = number[s.KEPT_LISTED], value, value


@kernel
def take_over(state: State, period: int) -> bool:
    """Go on from the `next`, `rise` and `at` that were written into the orders, which run at about `period`."""
    number, orders, first, value = state.number, state.orders, state.routes.first, state.number[s.VALUE]
    for use in range(len(orders.next)):
        if orders.next[use] != s.NONE:
            join(state, use, orders.next[use], orders.rise[use])
            orders.entry[state.routes.machine[use]] = use
    number[s.PERIOD], number[s.LISTED] = period, first[-1] - first[0]
    for place in range(number[s.LISTED]):
        orders.listed[place] = first[0] + place
    if not number[s.OPEN]:
        find_laps(state)
    if _keep(state, period - period // 32, s.FAR - 1):
        return True
    _go_back(state, value)
    return False


@inner
def _choose_parts(state: State, count: int) -> int:
    """List up to `count` parts that are near each other on some machine."""
    routes, taken, begin, chosen, use = state.routes, state.search.taken, state.routes.first[0], 0, s.NONE
    for _ in range(6 * count):
        if routes.part_of[use] < 0 or draw(state) < JUMP:
            use = begin + int(draw(state) * (len(routes.part_of) - begin))
        known = False
        for at in range(chosen):
            known |= taken[at] == routes.part_of[use]
        if not known:
            at = int(draw(state) * (chosen + 1))
            taken[chosen] = taken[at]
            taken[at] = routes.part_of[use]
            chosen += 1
            if chosen == count:
                break
        use = state.orders.next[use]
        while draw(state) < SKIP:
            use = state.orders.next[use]
    return chosen


@inner
def _has_changed(state: State) -> bool:
    memory, current, changes = state.orders.memory, state.search.current, 0
    for use in range(len(state.orders.next)):
        changes += memory[use] != current[use]
    return changes > 0


@inner
def _rebuild(state: State, count: int, period: int, effort: int) -> bool:
    """Take the chosen parts out, and put them back within `period`. True if that gives another schedule."""
    number, taken, slack = state.number, state.search.taken, 0
    for at in range(count):
        take_out(state, taken[at])
    drop_events(state)
    for at in range(count):
        for event in range(state.routes.first[taken[at]], state.routes.first[taken[at] + 1]):
            state.search.mark[event] = 0
    set_period(state, period)
    for at in range(count):
        if at and not list_events(state):
            return False
        if number[s.OPEN]:
            earliest_times(state)
        find_reach(state)
        margin = int(RESERVE * (count - 1 - at) * period / (len(state.routes.first) - 1))
        slack = find_gaps(state, taken[at], margin, effort)
        if slack < 0:
            return False
        link_part(state, taken[at])
        if at == count - 1 and not _has_changed(state):
            return False
        if not number[s.OPEN]:
            if not push_on(state, taken[at]):
                return False
            find_laps(state)
    return _keep(state, period - slack, period)


@kernel
def anneal(state: State, temperature: float, work: int, effort: int) -> None:
    """Make moves until `work` is done. Each draws the longest period that it will accept, and fits parts into that."""
    number = state.number
    end = number[s.WORK] + work
    while number[s.WORK] < end and number[s.BEST] > number[s.LEAST]:
        value = number[s.VALUE]
        period = value + int(-temperature * math.log(draw(state)))
        count = _choose_parts(state, int(FEWEST + (MOST - FEWEST) * draw(state)))
        number[s.WORK] += 20
        if not _rebuild(state, count, period, effort):
            _go_back(state, value)
