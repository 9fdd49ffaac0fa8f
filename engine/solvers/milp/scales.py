"""How ticks become the floating-point numbers of a program, and a floor under its objective a bound in ticks."""

import math
from fractions import Fraction

from engine.model.problem import Problem
from engine.solvers.milp.drive import TOLERANCE
from engine.solvers.milp.program import Linear

FULL_RATE = 10_000
"""A rate's objective is minus this, times `least / T`: large enough to dwarf the back ends' absolute tolerances."""


class RateScale:
    """For a model that counts time in cycles. Its `rate` is `least / T`, and so at most 1."""

    def __init__(self, problem: Problem, least: Fraction) -> None:
        self.least = least
        self.note = f"{_value_name(problem)} = {float(problem.units(least) * FULL_RATE):.12g} / -objective"

    def __call__(self, ticks: int) -> float:
        """`ticks` in cycles, at the full rate."""
        return float(ticks / self.least)

    def rate(self, value: Fraction) -> float:
        """The rate of a value, rounded down enough to be safe as a lower limit."""
        return float(self.least / value) * (1 - 1e-5)

    def bound(self, floor: float) -> Fraction:
        return self.least / Fraction(-floor / FULL_RATE + TOLERANCE) if floor < 0 else self.least


class WipScale:
    """For a model of one `cycle`, whose objective is the average work in progress times `FULL_RATE`."""

    def __init__(self, problem: Problem, cycle: Fraction) -> None:
        self.cycle = cycle
        self.note = f"average WIP = objective / {FULL_RATE}, at a cycle time of {float(problem.units(cycle)):.12g}"

    def __call__(self, wip: Linear) -> Linear:
        return FULL_RATE * wip

    def bound(self, floor: float) -> Fraction:
        """On the total flow time."""
        return Fraction(floor / FULL_RATE * (1 - TOLERANCE) - TOLERANCE) * self.cycle


class TimeScale:
    """For a model that minimises the value itself: in the shop's own unit, or a power of ten of it if that is huge."""

    def __init__(self, problem: Problem, least: Fraction) -> None:
        digits = math.floor(math.log10(problem.units(least)))
        factor = Fraction(10) ** (digits - min(max(digits, 0), 3))
        self.unit = problem.scale * factor
        self.note = f"{_value_name(problem)} = objective" + ("" if factor == 1 else f" x {float(factor):g}")

    def __call__(self, ticks: Fraction | int) -> float:
        return float(ticks / self.unit)

    def ceiling(self, ticks: Fraction) -> float:
        """A value, rounded up enough to be safe as an upper limit."""
        return self(ticks) * (1 + 1e-4)

    def bound(self, floor: float) -> Fraction:
        return Fraction(floor * (1 - TOLERANCE) - TOLERANCE) * self.unit


def _value_name(problem: Problem) -> str:
    return "cycle time" if problem.variant.cyclic else "makespan"
