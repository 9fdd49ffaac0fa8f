"""The exact least cycle time of a graph, with a critical circuit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from engine.arrays import Int64s
from engine.graph.paths import FAR, positive_circuit
from engine.model.errors import InputError


class ArcTable(NamedTuple):
    """Arcs as columns, between `events` events."""

    events: int
    tail: Int64s
    head: Int64s
    delay: Int64s
    height: Int64s

    @staticmethod
    def of(events: int, arcs: Sequence[Sequence[object]]) -> "ArcTable":
        """From rows that begin with tail, head, delay and height."""
        return ArcTable(events, *(np.fromiter(map(itemgetter(at), arcs), np.int64, len(arcs)) for at in range(4)))

    def weights(self, cycle: Fraction) -> Int64s:
        """`delay - height x cycle` for each arc, times the denominator of `cycle`."""
        delay, height = self.delay * float(cycle.denominator), self.height * float(cycle.numerator)
        if np.maximum(delay - height, 0).sum() + (np.abs(delay) + np.abs(height)).max(initial=0) > FAR / 2:
            raise InputError("the times are too large or too fine to be added exactly: round them")
        return self.delay * cycle.denominator - self.height * cycle.numerator


@dataclass(frozen=True)
class CycleRatio:
    """The least cycle time, a circuit that demands it, and event times (times its denominator) that reach it.

    If no cycle time works, `value` is None and `circuit` is a deadlock, or a circuit that caps the cycle time below
    what the circuit `opposed` demands.
    """

    value: Fraction | None
    circuit: list[int]
    times: Int64s
    opposed: Sequence[int] = ()


def cycle_ratio(table: ArcTable, at_least: Fraction = Fraction(0), whole: bool = False) -> CycleRatio:
    """The least cycle time of at least `at_least` at which all arcs hold. Heights and delays may have any sign.

    Newton's method from below: each circuit that is too long at the present value raises the value to its own
    ratio. Where that takes many steps, trials further up halve the range. `circuit` is empty if `at_least` works.
    """
    value = Fraction(math.ceil(at_least)) if whole else at_least
    critical: list[int] = []
    ceiling, steps = math.inf, 0
    while True:
        steps += 1
        leap = math.floor(min(4 * float(value), (value + ceiling) / 2)) if steps > 4 and steps % 3 else 0
        trial, times = max(value, Fraction(leap)), np.zeros(table.events, np.int64)
        circuit = positive_circuit(table.tail, table.head, table.weights(trial), times)
        delay, height = int(table.delay[circuit].sum()), int(table.height[circuit].sum())
        if height > 0:
            value = Fraction(-(-delay // height)) if whole else Fraction(delay, height)
            critical = circuit.tolist()
        elif trial > value:
            ceiling = leap
        elif len(circuit):
            return CycleRatio(None, circuit.tolist(), times, critical if height < 0 and delay < 0 else ())
        else:
            return CycleRatio(value, critical, times)
