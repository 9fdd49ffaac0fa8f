"""The cycle time as a function of the time saved on one piece of work. Everything is exact, and in ticks.

Each circuit of the event graph asks that `delay - uses x saving <= height x cycle time`. So the pairs of a saving and
a cycle time that work form a convex polygon, and the least cycle time is its lower edge.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.analysis.retiming import TOO_LARGE, KeptOrders
from engine.arrays import Int64s
from engine.graph import cycle_ratio
from engine.graph.paths import FAR, positive_circuit
from engine.model import InputError
from engine.model.instance import ZERO

MOST_REMEMBERED = 2048


class Condition(NamedTuple):
    """What one circuit asks. `uses` counts its passes through the work, less its passes backwards."""

    delay: int
    uses: int
    height: int

    def excess(self, saving: Fraction, cycle: Fraction) -> Fraction:
        return self.delay - self.uses * saving - self.height * cycle


class Piece(NamedTuple):
    """Up to the saving `end`, where the cycle time is `cycle`, each tick saved gains `rate`."""

    rate: Fraction
    end: Fraction
    cycle: Fraction


class ParametricGraph:
    """What the levers of one set of orders share. `least` is their cycle time before any rounding to a whole one.

    They remember the circuits that they meet, because the one that stops a lever usually stops others too.
    """

    def __init__(self, orders: KeptOrders) -> None:
        ratio, table = cycle_ratio(orders.table), orders.table
        assert ratio.value is not None
        self.orders, self.least, self.times = orders, ratio.value, ratio.times // ratio.value.denominator
        self.delays = int(np.maximum(table.delay, 0).sum()) + int(np.abs(table.delay).max()) + int(self.times.max())
        self.heights = int(np.maximum(-table.height, 0).sum()) + int(np.abs(table.height).max())
        self._owner, self._sign = np.zeros((2, len(table.delay)), np.int64)
        self._owner[orders.varying], self._sign[orders.varying] = orders.owner, orders.sign
        self._met = 0
        self._delay, self._height = np.zeros((2, MOST_REMEMBERED), np.int64)
        self._uses = np.zeros((len(orders.works), MOST_REMEMBERED), np.int32)
        self.critical = np.array(ratio.circuit, np.int64)

    def meet(self, circuit: Int64s, work: int) -> Condition:
        table, place = self.orders.table, self._met % MOST_REMEMBERED
        self._met += 1
        self._delay[place], self._height[place] = table.delay[circuit].sum(), table.height[circuit].sum()
        self._uses[:, place] = np.bincount(self._owner[circuit], self._sign[circuit], len(self._uses))
        return self._condition(place, work)

    def first_in_the_way(self, work: int, saving: float, cycle: float, rate: float, way: int) -> Condition | None:
        """A guess, among the circuits met so far, for the one that ends `SavingCurve.reach`. `way` is its direction."""
        delay, uses, height = (row[: self._met] for row in (self._delay, self._uses[work], self._height))
        closing = way * (height * rate - uses)
        if not len(ahead := np.flatnonzero(closing > 1e-9)):
            return None
        room = (uses * saving + height * cycle - delay)[ahead] / closing[ahead]
        return self._condition(int(ahead[room.argmin()]), work)

    def _condition(self, place: int, work: int) -> Condition:
        return Condition(int(self._delay[place]), int(self._uses[work, place]), int(self._height[place]))


class SavingCurve:
    def __init__(self, graph: ParametricGraph, work: int) -> None:
        self.graph, self.work, orders = graph, work, graph.orders
        own = orders.owner == work
        self._table, self._arcs, self._signs = orders.table, orders.varying[own], orders.sign[own]

    def broken(self, saving: Fraction, cycle: Fraction) -> Condition | None:
        """A circuit that is too long for this saving and cycle time, if there is one."""
        table, graph = self._table, self.graph
        unit = math.lcm(saving.denominator, cycle.denominator)
        saved, period = (value.numerator * (unit // value.denominator) for value in (saving, cycle))
        if unit * graph.delays + abs(period) * graph.heights + abs(saved) * len(self._arcs) > FAR:
            raise InputError(TOO_LARGE)
        weight = table.delay * unit - table.height * period
        weight[self._arcs] -= self._signs * saved
        circuit = positive_circuit(table.tail, table.head, weight, graph.times * unit)
        return graph.meet(circuit, self.work) if len(circuit) else None

    def reach(
        self, saving: Fraction, cycle: Fraction, rate: Fraction, goal: Fraction
    ) -> tuple[Fraction, Condition | None]:
        """From a pair that works, go towards the saving `goal` while the cycle time falls at `rate`.

        Returns the last saving that works, and the circuit that forbids more.
        """
        stop, way = None, 1 if goal > saving else -1
        condition = self.graph.first_in_the_way(self.work, float(saving), float(cycle), float(rate), way)
        if condition and condition.excess(goal, cycle - rate * (goal - saving)) <= 0:
            condition = None
        while goal != saving and (condition := condition or self.broken(goal, cycle - rate * (goal - saving))):
            goal = saving + condition.excess(saving, cycle) / (condition.uses - condition.height * rate)
            stop, condition = condition, None
        return goal, stop

    def pieces(self, most: Fraction) -> list[Piece]:
        """The least cycle time for savings from 0 to `most`. It ends sooner where the orders cease to run."""
        pieces: list[Piece] = []
        saving, cycle = ZERO, self.graph.least
        binding: Condition | None = self.graph.meet(self.graph.critical, self.work) if cycle else Condition(0, 0, 1)
        while binding and binding.height > 0 and saving < most:
            rate = Fraction(binding.uses, binding.height)
            if rate or self.graph.orders.rigid:
                end, binding = self.reach(saving, cycle, rate, most)
            else:
                end = most  # where parts may wait, a saving never costs
            if end > saving:
                saving, cycle = end, cycle - rate * (end - saving)
                pieces.append(Piece(rate, saving, cycle))
        return pieces

    def whole_saving_for(self, cycle: Fraction, most: Fraction) -> Fraction | None:
        """The least whole saving, of at most `most`, with which the orders run at `cycle`."""
        saving = ZERO
        while condition := self.broken(saving, cycle):
            if (
                condition.uses <= 0
                or (saving := saving + math.ceil(condition.excess(saving, cycle) / condition.uses)) > most
            ):
                return None
        return saving
