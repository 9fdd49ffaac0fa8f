"""Several ways of searching take turns on the run's threads, each for a share of the time."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from engine.solvers.core.run import RenewError, RetireError, Run
from engine.solvers.core.wip import WipRun


class Searcher(Protocol):
    def advance(self) -> None:
        """Search for some hundredths of a second."""


@dataclass(eq=False)
class Tactic:
    """`make` is called at the first turn. `share` may change over time; at 0 the tactic sits out."""

    make: Callable[[], Searcher]
    share: Callable[[], float]
    searcher: Searcher | None = None
    clock: float = 0.0
    busy: bool = False


class Portfolio:
    """The next turn goes to the free tactic that is furthest behind its share.

    Under an iteration limit, an iteration is a turn and all turns count the same, so one thread repeats exactly.
    The turns of the `opening` come first, on one thread: on an easy shop, more would only contend for the GIL.
    """

    def __init__(self, run: Run | WipRun, tactics: Sequence[Tactic], opening: Sequence[Tactic] = ()) -> None:
        self.run, self.tactics, self.opening = run, list(tactics), opening
        self.turns, self.now = 0, 0.0
        self._lock = threading.Lock()
        self._failure: BaseException | None = None

    def play(self) -> None:
        for tactic in self.opening:
            if tactic in self.tactics and self._in_play():
                self.turns += 1
                self._turn(tactic)
                tactic.clock = 0
        count = min(self.run.settings.workers, len(self.tactics)) if self._in_play() else 0
        threads = [threading.Thread(target=self._work, daemon=True) for _ in range(count - 1)]
        for thread in threads:
            thread.start()
        self._work()
        for thread in threads:
            thread.join()
        if self._failure:
            raise self._failure

    def take_turn(self) -> bool:
        """False if no tactic is free."""
        if tactic := self._next():
            self._turn(tactic)
        return tactic is not None

    def _work(self) -> None:
        try:
            while self._in_play():
                if not self.take_turn():
                    time.sleep(0.005)
        except BaseException as error:
            self._failure = self._failure or error
            self.run.cancel()

    def _in_play(self) -> bool:
        limit = self.run.settings.iterations
        return bool(self.tactics) and not self.run.over and (limit is None or self.turns < limit)

    def _next(self) -> Tactic | None:
        with self._lock:
            free = [tactic for tactic in self.tactics if not tactic.busy and tactic.share() > 0]
            if not free:
                return None
            chosen = min(free, key=lambda tactic: max(tactic.clock, self.now))
            self.now = chosen.clock = max(chosen.clock, self.now)  # time spent sitting out earns no credit
            chosen.busy, self.turns = True, self.turns + 1
            return chosen

    def _turn(self, tactic: Tactic) -> None:
        began = time.perf_counter()
        try:
            tactic.searcher = tactic.searcher or tactic.make()
            if not self.run.over:
                tactic.searcher.advance()
        except RenewError:
            tactic.searcher = None
        except RetireError:
            with self._lock:
                self.tactics.remove(tactic)
        spent = time.perf_counter() - began
        tactic.clock += (spent if self.run.settings.iterations is None else 1) / max(tactic.share(), 1e-3)
        tactic.busy = False
