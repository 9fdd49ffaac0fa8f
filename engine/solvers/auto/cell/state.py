"""The arrays of the search for robot cells. A *place* is a machine, or one of the two stations, which come last."""

from typing import NamedTuple

from engine.arrays import Indices, Int64s

FAR = 2**60
MOST_MOVES = 60
"""Of one part, as each is a bit of a word."""

# Places in `State.number`. A cycle WRAPS if parts may stay in the cell from one to the next.
WORK, RANDOM, LEAST, VALUE, BEST, LENGTH, WRAPS, WAY_BACK = range(8)
NUMBERS = 8

# Columns of `State.moves`. STAY is the carrying and the processing that follows.
SOURCE, TARGET, CARRY, STAY, PART = range(5)

# Columns of a label, before the time at which the part in each place is ready.
ROBOT, PLACE, OWN, BOUND, TRAIL, BEGAN, READY = range(7)


class Alignment(NamedTuple):
    """Column j lies just before `unrolled[j]`, and the part that is being placed has made k of its moves.

    `head[j]` is the time up to there, `tail[j]` that to the end, and `rest[j, k]` the least from move k of the part.
    `alive[j]` has a bit for each of its moves that can still be in time, `blocked[j]` for each whose machine is taken,
    and `bound_for[place]` for each that goes there.
    `labels[k]` is the state of the cell after the best way to k, and `trail` has each move's column and forerunner.
    """

    unrolled: Indices
    head: Int64s
    tail: Int64s
    alive: Int64s
    rest: Int64s
    blocked: Int64s
    bound_for: Int64s
    labels: Int64s
    trail: Int64s
    ready: Int64s


class State(NamedTuple):
    """The moves of part p are `first[p]` up to `first[p + 1]`. `order` has `LENGTH` of them while parts are out."""

    number: Int64s
    first: Indices
    moves: Int64s
    travel: Int64s
    order: Indices
    current: Indices
    best: Indices
    taken: Int64s
    is_out: Int64s
    alignment: Alignment
