"""The tabu search proper. Its moves take an operation of a critical path elsewhere in its block, or to another machine.

The block moves are Zhang, Li, Guan and Rao's N7, valued by Balas and Vazacopoulos's estimate. Changes of machine
follow Mastrolilli and Gambardella.
"""

from engine.jit import inner, kernel, shared
from engine.solvers.auto.tabu import state as s
from engine.solvers.auto.tabu.orders import draw, shift
from engine.solvers.auto.tabu.state import State

LONGEST_SHIFT = 40


@inner
def _cell(state: State, a: int, b: int) -> int:
    return (a * 40507 + b) & (len(state.tabu) - 1)


@inner
def _is_tabu(state: State, a: int, b: int) -> bool:
    """Whether a may not come before b; or, for b past the operations, may not take that option."""
    return state.tabu[_cell(state, a, b)] > state.number[s.ITERATION]


@inner
def _consider(state: State, estimate: int, tabu: bool, use: int, option: int, ahead: int) -> None:
    row = state.move[1 if tabu and estimate >= state.number[s.BEST] else 0]
    if tabu and estimate >= state.number[s.BEST]:
        estimate = 0
    if estimate < row[s.ESTIMATE]:
        row[s.ESTIMATE], row[s.TIES] = estimate, 0
    if estimate == row[s.ESTIMATE]:
        row[s.TIES] += 1
        if draw(state, row[s.TIES]) == 0:
            row[s.OPERATION], row[s.OPTION], row[s.AHEAD] = use, option, ahead


@inner
def _may_lead(state: State, a: int, b: int) -> bool:
    """False if there is surely no path from a to b."""
    done, rest, time, none = state.orders.done, state.orders.rest, state.orders.time, len(state.orders.order)
    return a != none and b != none and (a == b or (done[a] + time[b] <= done[b] and rest[b] + time[a] <= rest[a]))


@shared
def _within_block(state: State, low: int, high: int, forward: bool) -> None:
    """Value moving `path[low]` behind `path[high]`, or `path[high]` before `path[low]`."""
    routes, orders, path, heads = state.routes, state.orders, state.path, state.scratch
    first, last = path[low], path[high]
    if _may_lead(state, routes.after[first], last) if forward else _may_lead(state, first, routes.before[last]):
        return
    moved, step, tabu = (first, 1, False) if forward else (last, -1, False)
    apart = high if forward else low
    ready = orders.done[orders.previous[first]]
    for place in range(low, high + 1):
        use = moved if place == apart else path[place + step]
        heads[place] = max(ready, orders.done[routes.before[use]])
        ready = heads[place] + orders.time[use]
        if place != apart:
            tabu |= _is_tabu(state, use, moved) if forward else _is_tabu(state, moved, use)
    rest, estimate = orders.rest[orders.next[last]], 0
    for place in range(high, low - 1, -1):
        use = moved if place == apart else path[place + step]
        rest = max(rest, orders.rest[routes.after[use]]) + orders.time[use]
        estimate = max(estimate, heads[place] + rest)
    _consider(state, estimate, tabu, moved, orders.option[moved], last if forward else orders.previous[first])


@inner
def _to_other_machines(state: State, use: int) -> None:
    routes, orders, none = state.routes, state.orders, len(state.orders.order)
    before, after = routes.before[use], routes.after[use]
    ready, left = orders.done[before], orders.rest[after]
    for option in range(routes.first[use], routes.first[use + 1]):
        if option == orders.option[use] or ready + routes.time[option] + left > state.move[0, s.ESTIMATE]:
            continue
        tabu, ahead, behind = _is_tabu(state, use, none + option), none, orders.leader[routes.machine[option]] + 0
        while not _may_lead(state, after, ahead):
            if behind == none or orders.done[behind] > ready:
                if not _may_lead(state, behind, before):
                    estimate = max(ready, orders.done[ahead]) + routes.time[option] + max(left, orders.rest[behind])
                    _consider(state, estimate, tabu, use, option, ahead)
                if orders.rest[behind] <= left:
                    break
            ahead, behind = behind, orders.next[behind] + 0


@inner
def _critical_path(state: State) -> int:
    """Write a random critical path to `path`, and return its length."""
    routes, orders, none = state.routes, state.orders, len(state.orders.order)
    use, ties, length = none, 0, 0
    for leader in orders.leader:
        if leader != none and orders.rest[leader] == state.number[s.MAKESPAN]:
            ties += 1
            if draw(state, ties) == 0:
                use = leader + 0
    while use != none:
        state.path[length] = use
        length += 1
        after, following = routes.after[use], orders.next[use]
        lead = orders.rest[after] - orders.rest[following]
        use = (after if lead > 0 or (lead == 0 and draw(state, 2) == 0) else following) + 0
    return length


@inner
def _forbid_return(state: State, use: int, option: int, ahead: int) -> None:
    orders, none = state.orders, len(state.orders.order)
    until = state.number[s.ITERATION] + state.number[s.TENURE] + draw(state, state.number[s.TENURE] + 1)
    if option != orders.option[use]:
        state.tabu[_cell(state, use, none + orders.option[use])] = until + state.number[s.TENURE]
    elif ahead != none and orders.rank[ahead] > orders.rank[use]:
        other = use
        while other != ahead:
            other = orders.next[other] + 0
            state.tabu[_cell(state, use, other)] = until
    else:
        other = orders.previous[use] + 0
        while other != ahead:
            state.tabu[_cell(state, other, use)] = until
            other = orders.previous[other] + 0


@kernel
def improve(state: State, iterations: int, patience: int) -> bool:
    """Make so many moves. False once the best is `patience` moves old, meets the bound, or no move is left."""
    number, routes, orders, path = state.number, state.routes, state.orders, state.path
    for _ in range(iterations):
        number[s.ITERATION] += 1
        if number[s.ITERATION] > number[s.IMPROVED] + patience or number[s.BEST] <= number[s.LEAST]:
            return False
        for row in state.move:
            row[s.ESTIMATE], row[s.TIES] = 2**62, 0
        length, low = _critical_path(state), 0
        for high in range(length):
            if high + 1 < length and orders.next[path[high]] == path[high + 1]:
                continue
            for inside in range(low, high):
                if high - inside <= LONGEST_SHIFT and (high + 1 < length or inside == low):
                    _within_block(state, inside, high, True)
                    if inside + 1 < high:
                        _within_block(state, inside, high, False)
                if inside > low > 0 and inside - low <= LONGEST_SHIFT:
                    _within_block(state, low, inside, False)
                    if inside > low + 1:
                        _within_block(state, low, inside, True)
            low = high + 1
        for use in path[:length]:
            if routes.first[use + 1] - routes.first[use] > 1:
                _to_other_machines(state, use)
        move = state.move[0 if state.move[0, s.TIES] else 1]
        if move[s.TIES] == 0:
            return False
        _forbid_return(state, move[s.OPERATION], move[s.OPTION], move[s.AHEAD])
        shift(state, move[s.OPERATION], move[s.OPTION], move[s.AHEAD])
    return True
