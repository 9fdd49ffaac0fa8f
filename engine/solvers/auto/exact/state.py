"""The arrays of the compiled search.

Variable v has the literals 2v (true) and 2v + 1 (false); variable 0 is always true. Everything that is learnt has a
*floor*: it holds at the present period and at every shorter one above the floor.
"""

from typing import NamedTuple

from engine.arrays import Floats, Int8s, Int32s, Int64s

TRUE, FALSE = 0, 1
NO_PATH = -(2**29)
NO_LIMIT = 2**30
NO_HEIGHT = 2**20
CACHED = 14
LANES, MOST_NODES = 16, 1024
"""So many columns of the matrix are a block, and each block is a bit of a word."""

# Why a literal is true.
DECIDED, BY_CLAUSE, BY_ARC, BY_TRIPLE, BY_LOAD, BY_FLOW = range(6)

# Places in `Trail.counters`. The first five are the lengths of the logs, and are saved with each decision level.
ASSIGNED, ROWS, FRONTS, EDGES, HEIGHTS = range(5)
LOGS = 5
LEVEL, EPOCH, CLAUSES_SEEN, ARCS_SEEN, FLOORS_SEEN, ARENA, POOL, HEAP, LEARNT, CONFLICTS, DECISIONS = range(5, 16)
CLASH_KIND, CLASH, CLASH_LITERAL, TRACK_FLOORS, SINCE_RESTART, RESTARTS, VISIT, MOST_FLOW, UNGUIDED = range(16, 25)
COUNTS = 25

# Places in `Trail.real`.
FLOOR, BUMP, DECAY, RESTART_BASE = range(4)

# A clause in the arena is a header and then its literals. Its floor is kept at `floors[place // HEADER]`.
SIZE, GLUE, USED, HEADER = range(4)

UNDECIDED, SOLVED, REFUTED = range(3)


class Trail(NamedTuple):
    """The assignment. `value` is 1, -1 or 0 for each literal; `because` caches short explanations."""

    counters: Int64s
    real: Floats
    value: Int8s
    literals: Int32s
    marks: Int32s
    level: Int32s
    position: Int32s
    kind: Int8s
    reason: Int32s
    because: Int32s
    floor: Floats


class Clauses(NamedTuple):
    """`watches[literal]` is the start, length and room of its list of (clause, blocking literal) in `pool`."""

    arena: Int32s
    floors: Floats
    watches: Int32s
    pool: Int32s


class Arcs(NamedTuple):
    """Arcs sorted by literal: those of a literal are `first[literal]` up to `first[literal + 1]`."""

    first: Int32s
    tail: Int32s
    head: Int32s
    literal: Int32s
    weight: Int32s
    delay: Int64s
    height: Int64s
    strict: Int64s


class Paths(NamedTuple):
    """`longest[i, j]` is the longest path over the arcs in force.

    The arcs from j to i stand in `queue`, heaviest first, from `front[i, j]` to a closing -1. The one at the front
    closes a positive circuit once `longest[i, j]` passes `limit[i, j]`. `dirty[i]` has a bit for each block of a row
    that has grown since that was checked.
    """

    longest: Int32s
    improved: Int32s
    passed: Int32s
    limit: Int32s
    front: Int32s
    first_front: Int32s
    queue: Int32s
    dirty: Int64s
    saved_in: Int64s
    row_log: Int32s
    row_of: Int32s
    front_log: Int32s


class Edges(NamedTuple):
    """The arcs that lengthened a path, and room to search them for an explanation.

    Those from a node stand in `out` from its `first` up to its `end`, as head, weight, position on the trail and arc.
    """

    first: Int32s
    end: Int32s
    out: Int32s
    log: Int32s
    reached: Int64s
    length: Int64s
    via: Int32s
    deque: Int32s


class Orders(NamedTuple):
    """A square of slots for each resource whose direct neighbours matter: one slot for each ordered pair of uses.

    `facts` has rows (slot, height, literal), sorted by literal like the arcs.
    `slots` holds the square's start, its side, row and column, and the literal "is directly followed by".
    `tightest` holds the least height known for the pair, and the literal that says so.
    """

    first: Int32s
    facts: Int32s
    slots: Int32s
    tightest: Int32s
    log: Int32s


class Loads(NamedTuple):
    """Sums of the weights of true literals, each of at most its `room`.

    Those in which a literal counts stand in `counts_in`, from `first_of[literal]` on. They are `due` once it is true.
    """

    first: Int32s
    literal: Int32s
    weight: Int64s
    room: Int64s
    first_of: Int32s
    counts_in: Int32s
    due: Int8s


class FlowLimit(NamedTuple):
    """The nodes at which each part enters and leaves, if the flow time has a limit, and room to work it out."""

    first: Int32s
    last: Int32s
    owner: Int32s
    price: Int64s
    slack: Int64s
    via: Int32s
    done: Int8s
    path: Int32s
    listed: Int8s


class Choices(NamedTuple):
    """Which variable to decide next, and which way. Each conflict adds to its `activity` by its `weight`."""

    activity: Floats
    weight: Floats
    heap: Int32s
    place: Int32s
    open: Int8s
    phase: Int8s


class Scratch(NamedTuple):
    seen: Int8s
    touched: Int32s
    learnt: Int32s
    reason: Int32s
    level_seen: Int64s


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
    flow: FlowLimit
