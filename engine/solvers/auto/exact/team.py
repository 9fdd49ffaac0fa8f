"""The exact search's part in a portfolio: one formula, and the provers that work on it."""

import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction

from engine.solvers.auto.exact.encode import Encoding
from engine.solvers.auto.exact.exchange import Batch
from engine.solvers.auto.exact.formula import TooLargeError
from engine.solvers.auto.exact.ladder import Ladder
from engine.solvers.auto.exact.prover import Prover, RungProver
from engine.solvers.core.run import RenewError, RetireError, Run
from engine.solvers.core.wip import WipRun

SHARED_GLUE = 20
MAILBOX = 200
EASY = 2000
"""Repairs and the ladder begin after so many conflicts, by which time an easy shop is proved."""
MOST_FLOORS = 10
"""Where a rung is ruled out floor by floor, most take only a few conflicts, and a turn has up to so many."""
FADE = 150
"""So many repairs without a gain halve their share of the time."""


@dataclass(frozen=True)
class Board:
    """A formula, and the mailboxes of those who work on it from above and from below."""

    encoding: Encoding
    seconds_to_encode: float
    above: list[deque[Batch]] = field(default_factory=list)
    below: list[deque[Batch]] = field(default_factory=list)


class Team:
    def __init__(self, run: Run) -> None:
        self.run, self.ladder = run, Ladder(run)
        self.board: Board | None = None
        self.vain_repairs, self.is_racing, self.ready = 0, False, False
        self._lock = threading.Lock()

    @property
    def encoding(self) -> Encoding:
        return self.present_board().encoding

    @property
    def is_hard(self) -> bool:
        return self.run.best is not None and self.run.statistics.get("conflicts", 0) >= EASY

    def present_board(self) -> Board:
        with self._lock:
            if not self.ready:
                self.move_to(0)
                self.ready = True
        if self.board is None:
            raise RetireError
        return self.board

    def move_to(self, hub: int) -> None:
        """Build the formula. All who work on an earlier one begin again."""
        run, began = self.run, time.perf_counter()
        most = run.best.value if run.best else Fraction(run.problem.horizon + 1)
        with suppress(TooLargeError):
            encoding = Encoding(run.network, min(run.bound, most), most, when_to_give_up(run), hub=hub)
            self.board = Board(encoding, time.perf_counter() - began)

    def require_current(self, encoding: Encoding) -> None:
        if encoding is not self.encoding:
            raise RenewError

    def promise_of_repairs(self) -> float:
        """From 0 to 1."""
        return self.is_hard / (1 + (self.vain_repairs / FADE) ** 2)


def when_to_give_up(run: Run | WipRun) -> Callable[[], bool]:
    """For an encoding that begins now. Loading it into a prover takes about half as long again, in one piece."""
    began = run.seconds
    return lambda: run.over or run.remaining < (run.seconds - began) / 2


def conflicts_per_step(encoding: Encoding) -> int:
    return max(30, min(500, 5_000_000 // encoding.formula.nodes**2))


class _Member:
    """A prover that tells the others with the same aim what it learns."""

    def __init__(self, team: Team, prover: Prover, mailboxes: list[deque[Batch]]) -> None:
        self.team, self.prover, self.mailboxes = team, prover, mailboxes
        self.mailbox: deque[Batch] = deque(maxlen=MAILBOX)
        mailboxes.append(self.mailbox)
        self.steps = 0

    def _search(self) -> int:
        """Returns the number of conflicts."""
        solver = self.prover.solver
        solver.receive([self.mailbox.popleft() for _ in range(len(self.mailbox))])
        self.steps += 1
        before = solver.conflicts
        self.prover.advance(min(50 * self.steps, conflicts_per_step(self.prover.encoding)))
        if len(self.mailboxes) > 1:
            batch = solver.latest(SHARED_GLUE)
            for mailbox in self.mailboxes:
                if mailbox is not self.mailbox:
                    mailbox.append(batch)
        return solver.conflicts - before


class SharingProver(_Member):
    """Looks for a better schedule than the best, or for the proof that there is none."""

    def __init__(self, team: Team, seed: int) -> None:
        board = team.present_board()
        super().__init__(team, Prover(team.run, board.encoding, seed), board.above)

    def advance(self) -> None:
        self.team.require_current(self.prover.encoding)
        self.prover.catch_up()
        conflicts, statistics = self._search(), self.team.run.statistics
        statistics["conflicts"] = statistics.get("conflicts", 0) + conflicts


class BoundProver(_Member):
    """Works on the team's ladder, which lifts the bound while the best schedule cannot be proved.

    It has the formula of the whole shop, so its bounds hold under every rule.
    """

    prover: RungProver

    def __init__(self, team: Team, seed: int) -> None:
        board = team.present_board()
        super().__init__(team, RungProver(team.run, board.encoding, seed), board.below)

    def advance(self) -> None:
        run, ladder, prover, began = self.team.run, self.team.ladder, self.prover, time.perf_counter()
        self.team.require_current(prover.encoding)
        if run.best is None or (rung := ladder.rung(run.best.value)) >= run.best.value:
            return
        if rung != prover.rung:
            prover.aim(rung)
        conflicts = 0
        for _ in range(MOST_FLOORS):
            conflicts += self._search()
            if rung < run.bound or run.over or conflicts >= conflicts_per_step(prover.encoding) // 2:
                break
        ladder.spend(conflicts, time.perf_counter() - began)
