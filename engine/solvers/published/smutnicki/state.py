"""The arrays that the compiled code works on. -1 stands for no operation."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]

ITERATIONS, IDLE, BEST, SAVED, FRESH, RANDOM = range(6)
"""The entries of a `tally`. SAVED counts the elite orders, and FRESH is 1 if the present order is to join them."""


class Routes(NamedTuple):
    """Each operation's time, and its neighbours in its part's route."""

    time: Ints
    before: Ints
    after: Ints


class Search(NamedTuple):
    """An order is two rows: each operation's neighbours on its machine. A swap is named by its first operation.

    `tabu` holds the pairs that may not be swapped, oldest first. Each elite order keeps its tabu list, and the swaps
    that have been tried from it.
    """

    order: Ints
    best: Ints
    tabu: Ints
    elite_order: Ints
    elite_tabu: Ints
    elite_tried: Ints
    tally: Ints
