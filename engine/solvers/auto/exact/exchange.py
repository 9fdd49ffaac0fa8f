"""Solvers of one formula pass each other their shortest learnt clauses."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Int32s
from engine.jit import kernel
from engine.solvers.auto.exact.state import GLUE, HEADER, SIZE, USED


class Batch(NamedTuple):
    """Clauses laid out as in an arena. They hold at `period` and below, down to their floors."""

    period: Fraction
    arena: Int32s
    floors: Floats


@kernel
def copy_clauses(
    source: Int32s,
    floors: Floats,
    begin: int,
    end: int,
    glue: int,
    target: Int32s,
    target_floors: Floats,
    at: int,
    used: int,
) -> int:
    """Copy the clauses of at most `glue` to place `at` of another arena, and return the place after them."""
    while begin < end:
        length = HEADER + source[begin + SIZE]
        if source[begin + GLUE] <= glue:
            for i in range(length):
                target[at + i] = source[begin + i]
            target[at + USED], target_floors[at // HEADER] = used, floors[begin // HEADER]
            at += length
        begin += length
    return at


def batch_of(period: Fraction, arena: Int32s, floors: Floats, begin: int, end: int, glue: int) -> Batch:
    words, word_floors = np.empty(end - begin, np.int32), np.empty((end - begin) // HEADER + 1)
    return Batch(period, words[: copy_clauses(arena, floors, begin, end, glue, words, word_floors, 0, 0)], word_floors)
