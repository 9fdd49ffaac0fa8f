"""Raising the bound rung by rung, and what that tells about the cost of a whole proof.

The conflicts that it takes to rule out a period grow with a high power of the period.
"""

import math
import threading
from fractions import Fraction

from engine.solvers.core.periods import Periods
from engine.solvers.core.run import Run

POWER, LEAST_POWER, MOST_POWER = 28.0, 12.0, 100.0
"""That power on most shops, and the range in which a measurement is believed for the next rung."""
FIRST_COST, GROWTH = 300, 3
"""The conflicts that a rung is meant to cost: at least the first, and so many times those of the last."""
TELLING = 2500
"""A rung of so many conflicts says enough about those above it."""
OUT_OF_REACH = 1.5
"""A proof is put aside while it looks like so many times the time limit."""


class Ladder:
    """The last rung to be ruled out was `climbed`, for `cost` conflicts. `setbacks` were too hard since then.

    It `is_over` when the time would not do for another. Under an iteration limit the clock plays no part.
    """

    def __init__(self, run: Run) -> None:
        self.run, self.is_timed = run, run.settings.iterations is None
        self.climbed, self.cost, self.power, self.setbacks = Fraction(0), 0, POWER, 0
        self.seconds_per_conflict, self.is_telling, self.is_over = 0.0, False, False
        self._rung, self.spent, self._patience, self._began = Fraction(0), 0, 0.0, 0.0
        self._lock = threading.Lock()

    @property
    def cost_of_proof(self) -> float:
        """In conflicts. The guess gets better with every rung."""
        best, known = self.run.best, [(self.climbed, self.cost), (self._rung, self.spent)]
        return max(cost * min(float(best.value / rung), 9.0) ** POWER if best and rung else 0 for rung, cost in known)

    @property
    def limits_for_proof(self) -> float:
        """How many times the time limit a proof looks like; 0 if there is no telling."""
        settings, seconds = self.run.settings, self.cost_of_proof * self.seconds_per_conflict
        return seconds / settings.workers / settings.time_limit if self.is_timed and self.is_telling else 0

    @property
    def proof_is_out_of_reach(self) -> bool:
        return self.limits_for_proof > OUT_OF_REACH

    def rung(self, best: Fraction) -> Fraction:
        """The one to work on now."""
        with self._lock:
            run, waited = self.run, self.run.seconds - self._began
            if self._rung < run.bound:
                can_tell = self.is_timed and self.spent >= TELLING and waited > 0
                self._climb(best, self.spent * run.remaining / waited if can_tell else math.inf)
            elif self._rung >= best or self.spent > self._patience or (self.is_timed and run.remaining < waited / 4):
                self.setbacks, self._patience = self.setbacks + 1, 2 * self._patience
                self._set((run.bound + min(self._rung, best)) / 2)
            return self._rung

    def spend(self, conflicts: int, seconds: float) -> None:
        with self._lock:
            self.spent += conflicts
            self.is_telling |= self.spent >= TELLING
            if conflicts:
                self.seconds_per_conflict += (seconds / conflicts - self.seconds_per_conflict) * conflicts / self.spent

    def start_again(self, cost: int) -> None:
        """With a formula on which the last rung has this cost."""
        with self._lock:
            self.cost, self.spent, self._began = cost, 0, self.run.seconds

    def _climb(self, best: Fraction, affordable: float) -> None:
        """The last rung that there is time for is as high as it can be."""
        if not self.setbacks and min(self.cost, self.spent) >= FIRST_COST and self._rung > self.climbed:
            power = math.log(self.spent / self.cost) / math.log(self._rung / self.climbed)
            self.power = (self.power + min(max(power, LEAST_POWER), MOST_POWER)) / 2
        self.climbed, self.cost, self.setbacks, self.spent = self._rung, self.spent, 0, 0
        cost = max(self.cost, FIRST_COST // (5 if self.climbed else 2))
        wanted = float(max(FIRST_COST, GROWTH * cost))
        if affordable < (1 + GROWTH) * wanted:
            wanted, self.is_over = max(0.7 * affordable, cost), affordable < 1.4 * cost
            self.power = max(self.power, POWER)
        self._patience = max(GROWTH * wanted, GROWTH**2 * cost, 2 * TELLING)
        self._set(min(self.run.bound * Fraction((wanted / cost) ** (1 / self.power)), (self.run.bound + best) / 2))

    def _set(self, target: Fraction) -> None:
        periods, self._began = Periods(self.run), self.run.seconds
        self._rung = max(periods.at_least(self.run.bound), Fraction(math.floor(target)))
