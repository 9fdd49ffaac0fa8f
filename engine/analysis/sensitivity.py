"""For each operation under the present orders: its slack, and what time saved there gains."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from engine.analysis.parametric import ParametricGraph, Piece, SavingCurve
from engine.analysis.retiming import KeptOrders, Work
from engine.model import InputError
from engine.model.instance import ZERO

ONE = Fraction(1)
MOST_WORKS = 3000
"""The work grows with the square of the shop's size."""


@dataclass(frozen=True)
class Sensitivity:
    """What happens if this work alone takes another time. Times are in the shop's unit.

    The orders still run at the present cycle time if it takes `slack` longer. Each unit of time saved gains `rate`, up
    to a saving of `up_to`; the rate is None if the orders cannot run with less time, and negative if that costs. No
    saving gains more than `most_gain`, and `needs` is the least one that does. Under whole times, savings are whole.
    The slack of an unattended work is not known.
    """

    work: Work
    slack: Fraction | None
    rate: Fraction | None
    up_to: Fraction
    most_gain: Fraction
    needs: Fraction

    @property
    def critical(self) -> bool:
        return self.slack == 0


class _Gains(NamedTuple):
    """The last four fields of a `Sensitivity`, in ticks."""

    rate: Fraction | None
    up_to: Fraction = ZERO
    most_gain: Fraction = ZERO
    needs: Fraction = ZERO


def sensitivities(orders: KeptOrders) -> list[Sensitivity]:
    """One for each of `orders.works`."""
    if len(orders.works) > MOST_WORKS:
        raise InputError(f"slack and gains are worked out for up to {MOST_WORKS} steps, not for {len(orders.works)}")
    graph, problem, present = ParametricGraph(orders), orders.problem, orders.timing.value
    found = []
    for index, work in enumerate(orders.works):
        curve, most = SavingCurve(graph, index), Fraction(math.floor(work.time * problem.scale))
        # No work outlasts a cycle for each unit of its machine, so the search for its slack can begin there.
        longest = present * problem.instance.units.get(work.machine, 1)
        longer = -curve.reach(ZERO, present, ZERO, problem.ticks(work.time) - longest)[0]
        slack = problem.ticks(work.time) + math.floor(longer) - work.time if orders.whole else problem.units(longer)
        gains = (_whole_gains if orders.whole else _gains)(curve, present, most) if most else _Gains(ZERO)
        found.append(Sensitivity(work, None if work.unattended else slack, gains.rate, *map(problem.units, gains[1:])))
    return found


def _gains(curve: SavingCurve, present: Fraction, most: Fraction) -> _Gains:
    if not (pieces := curve.pieces(most)):
        return _Gains(None)
    falling = [piece for piece in pieces if piece.rate > 0]
    best = (present - falling[-1].cycle, falling[-1].end) if falling else ()
    return _Gains(pieces[0].rate, pieces[0].end, *best)


def _whole_gains(curve: SavingCurve, present: Fraction, most: Fraction) -> _Gains:
    """The cycle time falls in steps: it is the curve rounded up, where the orders run at that."""
    pieces = curve.pieces(most)
    if not pieces or pieces[-1].end < 1:
        return _Gains(None)
    best = ZERO, ZERO
    for cycle in range(math.ceil(min(piece.cycle for piece in pieces)), int(present)):
        if (saving := curve.whole_saving_for(Fraction(cycle), most)) is not None:
            best = present - cycle, saving
            break
    rate = present - _rounded(pieces, ONE)
    if curve.broken(ONE, present - rate):
        return _Gains(None, ZERO, *best)
    furthest, saved = math.floor(curve.reach(ONE, present - rate, rate, most)[0]), ONE
    while saved < furthest and _rounded(pieces, saved + 1) == present - rate * (saved + 1):
        saved += 1
        if (piece := _piece_at(pieces, saved)).rate == rate:
            saved = Fraction(min(math.floor(piece.end), furthest))
    return _Gains(rate, saved, *best)


def _piece_at(pieces: list[Piece], saving: Fraction) -> Piece:
    return next(piece for piece in pieces if saving <= piece.end)


def _rounded(pieces: list[Piece], saving: Fraction) -> int:
    piece = _piece_at(pieces, saving)
    return math.ceil(piece.cycle + piece.rate * (piece.end - saving))
