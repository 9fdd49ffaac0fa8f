"""A race between the machines on which the parts could be pinned (see `anchors.py`).

The choice makes a hard proof up to ten times shorter or longer, and no simple rule foretells the best. The one that
rules out an easy period soonest is mostly the best for a hard period too.
"""

import math
from typing import NoReturn

from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.encode import Encoding
from engine.solvers.auto.exact.formula import TooLargeError
from engine.solvers.auto.exact.ladder import TELLING
from engine.solvers.auto.exact.solver import Solver
from engine.solvers.auto.exact.team import Team, conflicts_per_step, when_to_give_up
from engine.solvers.core.periods import Periods
from engine.solvers.core.run import RetireError

MOST_HUBS = 12
WORTH = 4
"""There is a race only if the proof looks so many times as long. It ends after one in so many of the seconds left."""
LAP, HEAD_START = 150, 1.25
"""The conflicts of a turn. The present hub gets so many times more, as a change costs all that has been learnt."""


def race_is_due(team: Team) -> bool:
    ladder, board = team.ladder, team.board
    if board is None or ladder.cost < TELLING or (hubs := min(board.encoding.anchors.hubs, MOST_HUBS)) < 2:
        return False
    conflicts = hubs * ladder.cost / 2
    seconds = conflicts * ladder.seconds_per_conflict + hubs * board.seconds_to_encode
    return ladder.cost_of_proof > WORTH * conflicts and not (ladder.is_timed and team.run.remaining < 2 * seconds)


class Scout:
    """All hubs get the same conflicts, a few at a time, until one has ruled the period out."""

    def __init__(self, team: Team, seed: int) -> None:
        self.team, self.seed, self.period = team, seed, team.ladder.climbed
        self.hubs, self.solvers, self.turns = min(team.encoding.anchors.hubs, MOST_HUBS), list[Solver](), 0
        self.ends_with = team.run.remaining * (1 - 1 / WORTH) if team.ladder.is_timed else -math.inf
        team.is_racing = True

    def advance(self) -> None:
        team, hub = self.team, self.turns % self.hubs
        self.turns += 1
        if team.run.remaining < self.ends_with:
            self._end()
        if hub == len(self.solvers):
            self.solvers.append(self._start(hub))
        solver, conflicts = self.solvers[hub], min(LAP, conflicts_per_step(team.encoding))
        if solver.search(conflicts if hub else int(conflicts * HEAD_START)) == s.UNDECIDED:
            return
        if hub:
            team.move_to(hub)
            team.ladder.start_again(solver.conflicts)
        self._end()

    def _start(self, hub: int) -> Solver:
        run, period = self.team.run, self.period
        try:
            encoding = Encoding(run.network, period, period, when_to_give_up(run), hub=hub)
        except TooLargeError:
            self._end()
        solver = Solver(encoding.formula, encoding.span, self.seed)
        solver.set_period(Periods(run, period).to_search(period, encoding.strict))
        return solver

    def _end(self) -> NoReturn:
        self.team.is_racing = False
        raise RetireError
