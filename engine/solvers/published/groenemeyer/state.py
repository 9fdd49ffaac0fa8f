"""The arrays that the compiled code works on. Moves are numbered as in `Problem`: move m + 1 unloads what m loaded."""

from typing import NamedTuple

from engine.arrays import Int64s

NO_PATH = -(2**61)
EMPTY, UNTOUCHED = -1, -2
"""What a machine holds, if not the part of some move. What an untouched one holds is not known yet."""
JOB_SHIFT, ROBOT_SWAP, MACHINE_SWAP, OVERTAKING = range(4)
DEPTH, NODES, CYCLES, BEST_DELAY, BEST_HEIGHT, ITERATIONS, IDLE, RANDOM = range(8)
"""The entries of a `counters`. The best cycle time is BEST_DELAY / BEST_HEIGHT."""


class Cell(NamedTuple):
    """`stay` is the processing after each move, and `approach` the least gap before it. A height of 0 is none."""

    machines: int
    source: Int64s
    target: Int64s
    carry: Int64s
    stay: Int64s
    approach: Int64s
    part: Int64s
    first: Int64s
    last: Int64s
    travel: Int64s
    shop_height: int
    job_height: int
    whole: bool


class Partial(NamedTuple):
    """A partial robot cycle. Moves that are still to do have a `position` of -1.

    `overlap` is the move that loads each machine's overlapping operation, or -1, and `wraps` counts them by part.
    `landed[k, m]` is the longest path to the end of move m: from the unloading of machine k's overlapping operation,
    or in the last row from the start of the cycle. `held` keeps what each position's two machines held before.
    """

    cycle: Int64s
    position: Int64s
    holder: Int64s
    overlap: Int64s
    loads_left: Int64s
    wraps: Int64s
    landed: Int64s
    held: Int64s


class Tree(NamedTuple):
    """At each depth, the `untried` children, of which the last is next, and their bounds."""

    children: Int64s
    bounds: Int64s
    untried: Int64s
    best: Int64s
    counters: Int64s


class Walk(NamedTuple):
    """A tabu search. `listed[kind, a, b]` is the value of `taken[kind]` when that change was last made."""

    cycle: Int64s
    best: Int64s
    listed: Int64s
    taken: Int64s
    lengths: Int64s
    counters: Int64s
