"""The arrays of the weaving search.

An operation has the number of the event at which it takes its machine, and gives it up at the event `BLOCKING` places
on. The first events are stand-ins: `NONE`, and two for each machine, which open and close its order in a makespan.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Indices, Int32s, Int64s

NONE = 0
FAR = 2**30
LANES, FULL = 32, 2**16 - 1
"""`Reach.table` is worked out so many entries at a time, and an entry is at most `FULL`."""

# Places in `State.number`. A makespan is OPEN. A hand-over takes STRICT where parts cannot swap.
WORK, RANDOM, LEAST, VALUE, BEST, PERIOD, STAMP, LISTED, KEPT_LISTED = range(9)
OPEN, BLOCKING, STRICT, HEIGHT, REVISITS, BLOCKS, PASSES = range(9, 16)
NUMBERS = 16

# Columns of `Search.frames`, one row for each step of the part that is being placed.
AHEAD, LAP, ARRIVAL, FREE, CLOSES, COLUMN, ROW, BASE, PUSH, WAITED, SLACK, FIRST_AHEAD, FIRST_LAP, LEFT = range(14)
FRAME_COLUMNS = 16


class Routes(NamedTuple):
    """What never changes. The events of part p are `first[p]` up to `first[p + 1]`.

    The arc `onward` from a part's last event is that of its height. `rest` is the work from an event on, and
    `setups[row of a + column of b]` the setup from a to b.
    """

    first: Indices
    part_of: Int32s
    machine: Indices
    time: Int32s
    rest: Int32s
    earlier: Indices
    onward: Indices
    delay: Int32s
    height: Int32s
    row: Indices
    column: Indices
    setups: Int32s


class Orders(NamedTuple):
    """A schedule. `gap` and `rise` are the delay and the height of the arc to the `next` operation.

    `at` are times that keep all arcs, and `lap` the cycles in which they fall. `listed` has the events so that arcs
    within a lap lead forward. A ring of swapping parts is listed nearly twice, which covers every path through it.
    All are stretches of `memory`.
    """

    next: Indices
    previous: Indices
    entry: Indices
    gap: Int32s
    rise: Int32s
    at: Int32s
    lap: Int32s
    column: Indices
    base: Indices
    listed: Indices
    memory: Int32s


class Reach(NamedTuple):
    """Event u can be delayed by `FULL - table[row[u] + column[v] - base[u]]` before that delays v.

    In a makespan a row covers only the events that soon follow, and `tail` has the time from each event to the end.
    Each row follows as many zeros. `unit` has one `FULL` amid zeros.
    """

    table: NDArray[np.uint16]
    unit: NDArray[np.uint16]
    row: Indices
    tail: Int32s


class Search(NamedTuple):
    """`floats[k, l]` is how far step l of the part can be delayed before that delays step k.

    `visits` has the stamp, arrival and slack with which the gap behind each operation was last tried.
    """

    frames: Int64s
    found: Int64s
    floats: Int64s
    visits: Int64s
    taken: Int64s
    mark: Int64s
    stack: Indices
    spare: Indices
    current: Int32s
    best: Int32s


class State(NamedTuple):
    number: Int64s
    routes: Routes
    orders: Orders
    reach: Reach
    search: Search
