"""The arrays that the compiled code works on. -1 stands for no operation."""

from typing import NamedTuple

from engine.arrays import Int64s

ITERATIONS, IDLE, BEST, SAVED, FRESH, RANDOM = range(6)
"""The entries of a `counters`. SAVED counts the elite orders, and FRESH is 1 if the present order is to join them."""


class Routes(NamedTuple):
    """Each operation's time, and its neighbours in its part's route."""

    time: Int64s
    before: Int64s
    after: Int64s


class Search(NamedTuple):
    """An order is two rows: each operation's neighbours on its machine. A swap is named by its first operation.

    `tabu` holds the pairs that may not be swapped, oldest first. Each elite order keeps its tabu list, and the swaps
    that have been tried from it.
    """

    order: Int64s
    best: Int64s
    tabu: Int64s
    elite_order: Int64s
    elite_tabu: Int64s
    elite_tried: Int64s
    counters: Int64s
