"""Which periods can be the least cycle time of a plan.

That cycle time is the delay of a circuit over its height. The delay is at most the shop's horizon, so the height is
at most the horizon over the lower bound, and no fraction with a larger denominator needs to be tried.
"""

import math
from fractions import Fraction

from engine.solvers.core.run import Run


class Periods:
    def __init__(self, run: Run, least: Fraction | None = None) -> None:
        """The candidates from `least` on, or else from the run's bound."""
        self.max_denominator, self.whole = max(1, math.floor(run.problem.horizon / (least or run.bound))), run.whole

    def at_least(self, value: Fraction) -> Fraction:
        return value if self.at_most(value) == value else self.above(self.at_most(value))

    def below(self, value: Fraction) -> Fraction:
        """The largest candidate under `value`."""
        largest = 1 if self.whole else self.max_denominator
        return self.at_most(value - Fraction(1, 2 * largest * value.denominator))

    def above(self, candidate: Fraction) -> Fraction:
        """The next candidate."""
        return candidate + 1 if self.whole else self._neighbour(candidate, 0)

    def at_most(self, value: Fraction) -> Fraction:
        """The largest candidate of at most `value`, by its continued fraction."""
        largest = 1 if self.whole else self.max_denominator
        if value.denominator <= largest:
            return value
        (p0, q0), (p1, q1), rest = (0, 1), (1, 0), value
        while q0 + (whole := math.floor(rest)) * q1 <= largest:
            (p0, q0), (p1, q1), rest = (p1, q1), (p0 + whole * p1, q0 + whole * q1), 1 / (rest - whole)
        steps = (largest - q0) // q1
        return min(Fraction(p1, q1), Fraction(p0 + steps * p1, q0 + steps * q1))

    def to_search(self, candidate: Fraction, strict: bool) -> Fraction:
        """The period at which to look for `candidate`. A formula with strict arcs needs one that no circuit meets."""
        return self.just_above(candidate) if strict else candidate

    def just_above(self, candidate: Fraction) -> Fraction:
        """A period that admits the same plans as `candidate` and is the ratio of no circuit."""
        if self.whole:
            return candidate + Fraction(1, self.max_denominator + 1)
        return self._neighbour(candidate, 1)

    def _neighbour(self, candidate: Fraction, beyond: int) -> Fraction:
        """The nearest fraction above that `max_denominator` allows, or the next nearer one `beyond` that."""
        p, q = candidate.numerator, candidate.denominator
        denominator = -pow(p, -1, q) % q
        denominator += ((self.max_denominator - denominator) // q + beyond) * q
        return Fraction((p * denominator + 1) // q, denominator)
