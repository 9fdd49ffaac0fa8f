"""The exact search's part in a portfolio: one formula, and the provers that work on it."""

import math
import threading
from collections import deque
from collections.abc import Callable
from fractions import Fraction

from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.encode import Encoding
from engine.solvers.auto.exact.exchange import Batch
from engine.solvers.auto.exact.formula import TooLargeError
from engine.solvers.auto.exact.prover import Prover, offer_solution
from engine.solvers.auto.exact.solver import Solver
from engine.solvers.core.periods import Periods
from engine.solvers.core.run import RetireError, Run
from engine.solvers.core.wip import WipRun

SHARED_GLUE = 8
MAILBOX = 200
EASY = 2000
"""Repairs begin after so many conflicts, by which time an easy shop is proved."""
FADE = 150
"""So many repairs without a gain halve their share of the time."""


class Team:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.mailboxes: list[deque[Batch]] = []
        self.vain_repairs = 0
        self._encoding: Encoding | None = None
        self._too_large = False
        self._lock = threading.Lock()

    @property
    def ready(self) -> bool:
        return self._encoding is not None or self._too_large

    @property
    def encoding(self) -> Encoding:
        run, too_late = self.run, when_to_give_up(self.run)
        with self._lock:
            if not self.ready:
                most = run.best.value if run.best else Fraction(run.problem.horizon + 1)
                try:
                    self._encoding = Encoding(run.network, min(run.bound, most), most, too_late)
                except TooLargeError:
                    self._too_large = True
        if self._encoding is None:
            raise RetireError
        return self._encoding

    def promise_of_repairs(self) -> float:
        """From 0 to 1."""
        if self.run.best is None or self.run.statistics.get("conflicts", 0) < EASY:
            return 0
        return 1 / (1 + self.vain_repairs / FADE)


def when_to_give_up(run: Run | WipRun) -> Callable[[], bool]:
    """For an encoding that begins now. Loading it into a prover takes about half as long again, in one piece."""
    began = run.seconds
    return lambda: run.over or run.remaining < (run.seconds - began) / 2


def conflicts_per_step(encoding: Encoding) -> int:
    return max(30, min(500, 5_000_000 // encoding.formula.nodes**2))


class SharingProver:
    """A prover that tells the others what it learns."""

    def __init__(self, team: Team, seed: int) -> None:
        self.team, self.prover = team, Prover(team.run, team.encoding, seed)
        self.mailbox: deque[Batch] = deque(maxlen=MAILBOX)
        team.mailboxes.append(self.mailbox)
        self.steps = 0

    def advance(self) -> None:
        solver = self.prover.solver
        self.prover.catch_up()
        solver.receive([self.mailbox.popleft() for _ in range(len(self.mailbox))])
        self.steps += 1
        before = solver.conflicts
        self.prover.advance(min(50 * self.steps, conflicts_per_step(self.team.encoding)))
        statistics = self.team.run.statistics
        statistics["conflicts"] = statistics.get("conflicts", 0) + solver.conflicts - before
        if len(self.team.mailboxes) > 1:
            batch = solver.latest(SHARED_GLUE)
            for mailbox in self.team.mailboxes:
                if mailbox is not self.mailbox:
                    mailbox.append(batch)


class BoundProver:
    """Refutes periods from below, which lifts the bound while the best schedule cannot be proved.

    It needs a shop in which nothing at one period means nothing below it.
    """

    def __init__(self, team: Team, seed: int) -> None:
        self.team, self.run = team, team.run
        self.solver = Solver(team.encoding.formula, team.encoding.span, seed)
        self.periods = Periods(self.run)
        self.candidate = Fraction(0)
        self.stride, self.steps, self.patience = Fraction(1, 4), 0, 4

    def advance(self) -> None:
        run, solver = self.run, self.solver
        if run.best is None or run.proved:
            return
        if self.steps == 0 or not run.bound <= self.candidate < run.best.value:
            self._aim(run.best.value)
        self.steps += 1
        outcome = solver.search(conflicts_per_step(self.team.encoding))
        if outcome == s.REFUTED:
            run.raise_bound(self.periods.above(self.candidate))
            self.steps = 0
        elif outcome == s.SOLVED:
            offer_solution(run, self.team.encoding, solver, self.candidate)
        elif self.steps > self.patience:
            self.stride, self.steps, self.patience = self.stride * Fraction(2, 3), 0, 2 * self.patience

    def _aim(self, best: Fraction) -> None:
        target = max(self.run.bound, Fraction(math.floor(self.run.bound + (best - self.run.bound) * self.stride)))
        candidate = self.periods.at_most(target)
        if candidate > self.candidate:
            self.solver.forget()
        self.candidate = candidate
        self.solver.set_period(self.periods.to_search(candidate, self.team.encoding.strict))
