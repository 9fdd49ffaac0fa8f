"""The arrays of the compiled search.

Variable v has the literals 2v (true) and 2v + 1 (false); variable 0 is always true. Everything that is learnt has a
*floor*: it holds at the present period and at every shorter one above the floor.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.int8]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]

TRUE, FALSE = 0, 1
NO_PATH = -(2**29)
NO_LIMIT = 2**30
NO_HEIGHT = 2**20
CACHED = 14

# Why a literal is true.
DECIDED, BY_CLAUSE, BY_ARC, BY_TRIPLE, BY_LOAD = range(5)

# Places in `Trail.tally`. The first five are the lengths of the logs, and are saved with each decision level.
ASSIGNED, ROWS, FRONTS, EDGES, HEIGHTS = range(5)
LOGS = 5
LEVEL, EPOCH, CLAUSES_SEEN, ARCS_SEEN, FLOORS_SEEN, ARENA, POOL, HEAP, LEARNT, CONFLICTS, DECISIONS = range(5, 16)
CLASH_KIND, CLASH, CLASH_LITERAL, TRACK_FLOORS, SINCE_RESTART, RESTARTS, VISIT = range(16, 23)
COUNTS = 23

# Places in `Trail.real`.
FLOOR, BUMP, DECAY, RESTART_BASE = range(4)

# A clause in the arena is a header and then its literals. Its floor is kept at `floors[place // HEADER]`.
SIZE, GLUE, USED, HEADER = range(4)

UNDECIDED, SOLVED, REFUTED = range(3)


class Trail(NamedTuple):
    """The assignment. `value` is 1, -1 or 0 for each literal; `because` caches short explanations."""

    tally: Longs
    real: Floats
    value: Bytes
    literals: Ints
    marks: Ints
    level: Ints
    position: Ints
    kind: Bytes
    reason: Ints
    because: Ints
    floor: Floats


class Clauses(NamedTuple):
    """`watches[literal]` is the start, length and room of its list of (clause, blocking literal) in `pool`."""

    arena: Ints
    floors: Floats
    watches: Ints
    pool: Ints


class Arcs(NamedTuple):
    """Arcs sorted by literal: those of a literal are `first[literal]` up to `first[literal + 1]`."""

    first: Ints
    tail: Ints
    head: Ints
    literal: Ints
    weight: Ints
    delay: Longs
    height: Longs
    strict: Longs


class Paths(NamedTuple):
    """`longest[i, j]` is the longest path over the arcs in force.

    The arcs from j to i stand in `queue`, heaviest first, from `front[i, j]` to a closing -1. The one at the front
    closes a positive circuit once `longest[i, j]` passes `limit[i, j]`.
    """

    longest: Ints
    onward: Ints
    limit: Ints
    front: Ints
    first_front: Ints
    queue: Ints
    dirty: Bytes
    saved_in: Longs
    row_log: Ints
    row_of: Ints
    front_log: Ints


class Edges(NamedTuple):
    """The arcs that lengthened a path, as a list for each tail, and room to search them for an explanation."""

    newest: Ints
    log: Ints
    reached: Longs
    length: Longs
    via: Ints
    deque: Ints


class Orders(NamedTuple):
    """A square of slots for each resource whose direct neighbours matter: one slot for each ordered pair of uses.

    `facts` has rows (slot, height, literal), sorted by literal like the arcs.
    `slots` holds the square's start, its side, row and column, and the literal "is directly followed by".
    `tightest` holds the least height known for the pair, and the literal that says so.
    """

    first: Ints
    facts: Ints
    slots: Ints
    tightest: Ints
    log: Ints


class Loads(NamedTuple):
    """Sums of the weights of true literals, each of at most its `room`."""

    first: Ints
    literal: Ints
    weight: Longs
    room: Longs
    member: Bytes


class Choices(NamedTuple):
    """Which variable to decide next, and which way."""

    activity: Floats
    heap: Ints
    place: Ints
    open: Bytes
    phase: Bytes


class Scratch(NamedTuple):
    seen: Bytes
    touched: Ints
    learnt: Ints
    reason: Ints
    level_seen: Longs


class State(NamedTuple):
    trail: Trail
    clauses: Clauses
    arcs: Arcs
    paths: Paths
    edges: Edges
    orders: Orders
    loads: Loads
    choices: Choices
    scratch: Scratch
