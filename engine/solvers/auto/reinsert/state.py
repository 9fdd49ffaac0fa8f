"""The arrays of the reinsertion search.

With n events, node v holds the earliest time of event v, and node n + v minus its latest time. An arc has one slot
at its tail among the first n nodes and one at its head among the others, so one routine pushes labels either way.
Resources are numbered as in the network, and uses as in `plans.all_uses`. The uses of a resource form a ring, or
several if it has several units.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Indices, Int64s

UNBOUNDED = -(2**56)
OFF = -(2**60)
"""The delay of an arc that is not in force."""

# Places in `Graph.number`. The search on flow time has no ORIGIN (-1), and lets an insertion delay parts by a LEEWAY.
EVENTS, OPERATIONS, PERIOD, ORIGIN, BEGIN, FINISH, WORK, RANDOM, STAMP, LOGGED, DEFERRED = range(11)
OPEN_RINGS, ONE_PASS, LAZY, DOMINANCE, TIED, STRICT, GRAIN, LEAST, VALUE, BEST = range(11, 21)
WORKED, LOADED, SHARED, PUSH_PRICE, LEEWAY = range(21, 26)
NUMBERS = 26

# Columns of `Rings.uses`: events, slots and relaxed times, which never change. BEFORE and AFTER are the
# operations at the ends of a move; BEFORE of an operation is the move that brings its part.
TAKE, GIVE, PART, OUT, IN, GRIP_OUT, GRIP_IN, RUN, RUN_BACK, SETUP, SETUP_BACK = range(11)
SHORTEST, LONGEST, OPTIONS, OPTION_COUNT, STRIDE, BEFORE, AFTER = range(11, 18)
# The back arcs by which an operation may not wait for a setter or an operator, and the events that its unit is held.
NO_WAIT_TO_SET_UP, NO_WAIT_TO_START, OUTER_TAKE, OUTER_GIVE = range(18, 22)
# A holder's use, from row WORKED on, is there if two operations (or -1) have these options. A setup has a LENGTH slot.
LENGTH, IF_OPERATION, IF_OPTION, AND_OPERATION, AND_OPTION = range(22, 27)
USE_COLUMNS = 27

# Columns of `Rings.options`, one row for each mode. A use with a STRIDE has one option, and the options of the
# operations BEFORE and AFTER it decide which of the rows from there on is its mode.
RESOURCE, TIME, STAY, ROW, COLUMN, HAS_SETTER, HAS_HANDS, SPAN_IN, SPAN_OUT = range(9)

# Columns of `Rings.resources`. SPARE units are in no ring, and `Rings.members` lists its uses from FIRST up to END.
KIND, CAPACITY, SPARE, FIRST, END = range(5)
SINGLE, DEALT, CROSSED = range(3)
"""A worker of one unit; or how `turns` changes the rings of any other resource: without setups, and with them."""

# Columns of `Rings.ring`. RISE is the height of the arc to the next use; OPTION is -1 for a use that is taken out.
NEXT, PREVIOUS, RISE, OPTION, GAP_ROW, GAP_COLUMN = range(6)

# Columns of `Search.frames`, one row for each use of the part that is being placed.
TRIED, CHOICE, AHEAD, HEIGHT, LOG_MARK, DEFER_MARK, SLACK, ARRIVAL, FREE, TURN = range(10)
COST, RANK, LAST_COST, LAST_RANK, OPENINGS = range(10, 15)
FRAME_COLUMNS = 15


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
    """`gaps[row of a + column of b]` is the gap from a to b. `entry` has one use of each resource, or -1."""

    uses: Int64s
    options: Int64s
    ring: Int64s
    entry: Int64s
    gaps: Int64s
    resources: Int64s
    members: Int64s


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
    """`stages` lists the uses of part p from `first_stage[p]`. `log` and `deferred` hold (node, earlier label).

    `best` and `current` have the first columns of `Rings.ring`.
    """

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
    current: Int64s
    moments: Int64s
    stack: Int64s


class State(NamedTuple):
    graph: Graph
    rings: Rings
    sweep: Sweep
    search: Search


# Places in `Flows.number`. Steps are SEPARABLE if one can be put back without the rest of its route.
LISTED, KEPT, SEPARABLE = range(3)
FLOW_NUMBERS = 3
UNLISTED = -1


class Flows(NamedTuple):
    """For the search on flow time. `supply` is 1 at each part's `first` event, and -1 at its `last`.

    `moved` has the first stage and the end of each stretch that a move takes out. The slots that have had an `amount`
    of flow are `listed`, and chained by their head from `first_in` on. `kept` has rows (slot, head, amount).
    """

    number: Int64s
    supply: Int64s
    first: Int64s
    last: Int64s
    stage_of: Int64s
    moved: Int64s
    excess: Int64s
    amount: Int64s
    first_in: Int64s
    next_in: Int64s
    listed: Int64s
    kept: Int64s
    slack: Int64s
    via: Int64s
    seen: Int64s
    queue: Int64s
    heap: Int64s
