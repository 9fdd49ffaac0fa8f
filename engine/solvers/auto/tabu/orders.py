"""Machine orders, with a topological order of all operations that is repaired after each move."""

from engine.arrays import Indices
from engine.jit import inner, kernel
from engine.solvers.auto.tabu import state as s
from engine.solvers.auto.tabu.state import Orders, Routes, State


@inner
def draw(state: State, count: int) -> int:
    """A random number below `count`."""
    state.number[s.RANDOM] = state.number[s.RANDOM] * 2862933555777941757 + 3037000493
    return (((state.number[s.RANDOM] >> 33) & (2**31 - 1)) * count) >> 31


@inner
def _attach(routes: Routes, orders: Orders, use: int, option: int, ahead: int) -> None:
    none, machine = len(orders.order), routes.machine[option]
    behind = orders.leader[machine] if ahead == none else orders.next[ahead]
    orders.option[use], orders.time[use] = option, routes.time[option]
    orders.previous[use], orders.next[use] = ahead, behind
    orders.next[ahead] = orders.previous[behind] = use
    if ahead == none:
        orders.leader[machine] = use


@inner
def _retime(state: State, low: int, high: int) -> None:
    """Heads from place `low` of the order on, and tails from place `high` back."""
    routes, orders = state.routes, state.orders
    done, rest, time = orders.done, orders.rest, orders.time
    for use in orders.order[low:]:
        done[use] = max(done[routes.before[use]], done[orders.previous[use]]) + time[use]
    for place in range(high, -1, -1):
        use = orders.order[place]
        rest[use] = max(rest[routes.after[use]], rest[orders.next[use]]) + time[use]
    makespan = 0
    for use in orders.leader:
        makespan = max(makespan, rest[use])
    state.number[s.MAKESPAN] = makespan
    if makespan < state.number[s.BEST]:
        state.number[s.BEST], state.number[s.IMPROVED] = makespan, state.number[s.ITERATION]
        for use in range(len(orders.order)):
            state.best_option[use], state.best_order[use] = orders.option[use], orders.order[use]
            state.best_done[use] = done[use]


@inner
def _reorder(state: State, earlier: int, later: int) -> int:
    """Repair the order for a new arc: what `later` leads to, up to `earlier`, moves behind that. Returns the last
    place that changed."""
    routes, orders, moved = state.routes, state.orders, state.scratch
    none, low, high = len(orders.order), orders.rank[later], orders.rank[earlier]
    if earlier == none or later == none or high < low:
        return 0
    count, kept, flagged = 0, low + 0, none + 1
    for place in range(low, high + 1):
        use = orders.order[place]
        if use == later or flagged in (orders.rank[routes.before[use]], orders.rank[orders.previous[use]]):
            moved[count], orders.rank[use] = use, flagged
            count += 1
        else:
            orders.order[kept], orders.rank[use] = use, kept
            kept += 1
    for at in range(count):
        orders.order[kept + at], orders.rank[moved[at]] = moved[at], kept + at
    return high


@inner
def shift(state: State, use: int, option: int, ahead: int) -> None:
    """Move an operation directly behind `ahead`, on the machine of `option`."""
    routes, orders, none = state.routes, state.orders, len(state.orders.order)
    previous, following, rank = orders.previous[use], orders.next[use], orders.rank
    orders.next[previous], orders.previous[following] = following, previous
    if previous == none:
        orders.leader[routes.machine[orders.option[use]]] = following
    _attach(routes, orders, use, option, ahead)
    low, high = min(rank[use], rank[orders.next[use]]) + 0, rank[use] + 0
    if ahead != none:
        high = max(high, rank[ahead])
    _reorder(state, ahead, use)
    _reorder(state, use, orders.next[use])
    _retime(state, low, high)


@kernel
def begin(state: State, order: Indices, option: Indices) -> None:
    """Start afresh from the machines `option`, each of which serves its operations as they come in `order`."""
    orders, none, last = state.orders, len(order), state.scratch
    for machine in range(len(orders.leader)):
        orders.leader[machine] = last[machine] = none
    for place in range(none):
        use = orders.order[place] = order[place]
        orders.rank[use], machine = place, state.routes.machine[option[use]]
        _attach(state.routes, orders, use, option[use], last[machine])
        last[machine] = use
    state.number[s.ITERATION] += 1000
    state.number[s.BEST] = 2**62
    _retime(state, 0, none - 1)


@kernel
def dispatch(state: State, noise: int, order: Indices, option: Indices) -> None:
    """A first schedule: again and again, the operation that can start first and has the most work behind it.

    The work is blurred by up to `noise` percent. Each operation goes to the machine that ends it first.
    """
    routes, done, work, none = state.routes, state.orders.done, state.orders.rest, len(order)
    free, waiting, count = state.scratch, state.path, 0
    for machine in range(len(state.orders.leader)):
        free[machine] = 0
    for use in range(none - 1, -1, -1):
        work[use] = work[routes.after[use]] + routes.time[routes.first[use]]
        if routes.before[use] == none:
            waiting[count] = use
            count += 1
    for use in range(none):
        work[use] += work[use] * draw(state, noise + 1) // 100
    for place in range(none):
        chosen, soonest, most = 0, 2**62, 0
        for at in range(min(count, 30_000_000 // len(routes.time) + 8)):
            use, start, end = waiting[at], 0, 2**62
            for way in range(routes.first[use], routes.first[use + 1]):
                begins = max(done[routes.before[use]], free[routes.machine[way]])
                if begins + routes.time[way] < end:
                    option[use], start, end = way, begins, begins + routes.time[way]
            if start < soonest or (start == soonest and work[use] > most):
                chosen, soonest, most = at, start, work[use]
        use = order[place] = waiting[chosen]
        done[use] = free[routes.machine[option[use]]] = soonest + routes.time[option[use]]
        waiting[chosen] = routes.after[use]
        if routes.after[use] == none:
            count -= 1
            waiting[chosen] = waiting[count]
