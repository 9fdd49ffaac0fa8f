"""The arrays of the reinsertion search.

With n events, node v holds the earliest time of event v, and node n + v minus its latest time. An arc has one slot
at its tail among the first n nodes and one at its head among the others, so one routine pushes labels either way.
Uses and resources are numbered as in the network. The uses of each resource form a ring.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Indices, Int64s

UNBOUNDED = -(2**56)
OFF = -(2**60)
"""The delay of an arc that is not in force."""

# Places in `Graph.number`.
EVENTS, OPERATIONS, PERIOD, ORIGIN, BEGIN, FINISH, WORK, RANDOM, STAMP, LOGGED, DEFERRED = range(11)
OPEN_RINGS, ONE_PASS, LAZY, DOMINANCE, TIED, STRICT, GRAIN, LEAST, VALUE, BEST = range(11, 21)
NUMBERS = 21

# Columns of `Rings.uses`: events, slots and relaxed times, which never change. BEFORE and AFTER are the
# operations at the ends of a move; BEFORE of an operation is the move that brings its part.
TAKE, GIVE, PART, OUT, IN, GRIP_OUT, GRIP_IN, RUN, RUN_BACK, SETUP, SETUP_BACK = range(11)
SHORTEST, LONGEST, OPTIONS, OPTION_COUNT, STRIDE, BEFORE, AFTER = range(11, 18)
USE_COLUMNS = 18

# Columns of `Rings.options`, one row for each mode. A use with a STRIDE has one option, and the options of the
# operations BEFORE and AFTER it decide which of the rows from there on is its mode.
RESOURCE, TIME, STAY, ROW, COLUMN, SPAN_IN, SPAN_OUT = range(7)

# Columns of `Rings.ring`. RISE is the height of the arc to the next use; OPTION is -1 for a use that is taken out.
NEXT, PREVIOUS, RISE, OPTION, GAP_ROW, GAP_COLUMN = range(6)

# Columns of `Search.frames`, one row for each use of the part that is being placed.
TRIED, CHOICE, AHEAD, HEIGHT, LOG_MARK, DEFER_MARK, SLACK, ARRIVAL, FREE, TURN = range(10)


class Graph(NamedTuple):
    """The slots of node v are `first[v]` up to `first[v + 1]`. `twin` is the other slot of an arc with fixed ends."""

    number: Int64s
    label: Int64s
    first: Indices
    to: Indices
    weight: Int64s
    delay: Int64s
    height: Int64s
    owner: Indices
    twin: Indices
    part_of: Int64s


class Rings(NamedTuple):
    """`gaps[row of a + column of b]` is the gap from a to b. `entry` has one use of each ring, or -1."""

    uses: Int64s
    options: Int64s
    ring: Int64s
    entry: Int64s
    gaps: Int64s


class Sweep(NamedTuple):
    """The events in the order of their times, so that one pass settles most labels."""

    order: Indices
    rank: Indices
    dirty: NDArray[np.uint8]
    key: Floats
    buckets: Int64s
    via: Indices
    seen: Int64s
    times: Int64s


class Search(NamedTuple):
    """`stages` lists the uses of part p from `first_stage[p]`. `log` and `deferred` hold (node, earlier label)."""

    first_stage: Int64s
    stages: Int64s
    frames: Int64s
    found: Int64s
    found_times: Int64s
    log: Int64s
    deferred: Int64s
    dead_ends: Int64s
    taken: Int64s
    undo: Int64s
    best: Int64s


class State(NamedTuple):
    graph: Graph
    rings: Rings
    sweep: Sweep
    search: Search
