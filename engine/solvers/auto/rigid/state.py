"""The arrays of the search for no-wait shops. A makespan has one more part: an instant at which the shop is empty."""

from typing import NamedTuple

from engine.arrays import Int64s

FAR, LANES = 2**60, 8
LAPS = 1024
"""A weight is a length times this, plus the height that lies behind it."""

# Places in `State.number`. `PRESENT` parts are in the schedule.
WORK, RANDOM, LEAST, VALUE, BEST, PRESENT = range(6)
NUMBERS = 6


class Windows(NamedTuple):
    """Part b can start from `opens[w]` to `closes[w]` after a, for each w from `first[a, b]` to `last[a, b]`.

    The last of them closes in the next cycle.
    """

    first: Int64s
    last: Int64s
    opens: Int64s
    closes: Int64s


class Sweep(NamedTuple):
    """`back[b, a]` is the weight of the longest path from a to b, which are places in `parts`.

    The part that is being placed is in the `window` and `lap` of each, which allow it from `low` to `high`.
    """

    parts: Int64s
    back: Int64s
    window: Int64s
    lap: Int64s
    low: Int64s
    high: Int64s
    found: Int64s
    spare: Int64s


class State(NamedTuple):
    """`arcs[0, a, b]` is the delay and `arcs[1, a, b]` the height of the arc from the start of a to that of b."""

    number: Int64s
    windows: Windows
    sweep: Sweep
    arcs: Int64s
    current: Int64s
    best: Int64s
    times: Int64s
