"""The arrays of the tabu search. Operation number n stands for none: it takes no time, and has no head or tail."""

from typing import NamedTuple

from engine.arrays import Indices, Int64s

# Places in `State.number`.
RANDOM, ITERATION, IMPROVED, MAKESPAN, BEST, TENURE, LEAST = range(7)
# Places in `State.move`: the best admissible move, then one picked at random for when all are tabu.
ESTIMATE, TIES, OPERATION, OPTION, AHEAD, MOVE = range(6)


class Routes(NamedTuple):
    """Operation v may run on `machine[k]` in `time[k]`, for k from `first[v]` up to `first[v + 1]`."""

    before: Indices
    after: Indices
    first: Indices
    machine: Indices
    time: Int64s


class Orders(NamedTuple):
    """`done[v]` is the earliest end of v, and `rest[v]` the least time from its start to the end of everything."""

    option: Indices
    time: Int64s
    previous: Indices
    next: Indices
    leader: Indices
    order: Indices
    rank: Indices
    done: Int64s
    rest: Int64s


class State(NamedTuple):
    """`tabu` holds, by a hash of two numbers, the iteration until which that order or machine may not come back."""

    number: Int64s
    routes: Routes
    orders: Orders
    tabu: Int64s
    move: Int64s
    path: Indices
    scratch: Int64s
    best_option: Indices
    best_order: Indices
    best_done: Int64s
