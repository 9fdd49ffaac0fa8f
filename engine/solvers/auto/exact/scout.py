"""A race between the machines on which the parts could be pinned (see `anchors.py`).

The choice makes a hard proof up to ten times shorter or longer, and no simple rule foretells the best. The one that
rules out an easy period soonest is mostly the best for a hard period too.
"""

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
"""There is a race only if the proof and the time that is left are each so many times as long."""
CLEAR_WIN = 0.8


def race_is_due(team: Team) -> bool:
    ladder, board = team.ladder, team.board
    if board is None or ladder.cost < TELLING or (hubs := min(board.encoding.anchors.hubs, MOST_HUBS)) < 2:
        return False
    conflicts = hubs * ladder.cost / 2
    seconds = conflicts * ladder.seconds_per_conflict + hubs * board.seconds_to_encode
    return ladder.cost_of_proof > WORTH * conflicts and not (ladder.is_timed and team.run.remaining < WORTH * seconds)


class Scout:
    """Each hub gets as many conflicts as the best before it took."""

    def __init__(self, team: Team, seed: int) -> None:
        self.team, self.seed, self.period = team, seed, team.ladder.climbed
        self.hubs, self.costs = min(team.encoding.anchors.hubs, MOST_HUBS), list[int]()
        self.most, self.solver = 2 * team.ladder.cost, self._start()
        team.is_racing = True

    def advance(self) -> None:
        team, solver = self.team, self.solver
        if solver.search(conflicts_per_step(team.encoding)) == s.UNDECIDED and solver.conflicts < self.most:
            return
        self.costs.append(solver.conflicts)
        self.most = min(self.most, solver.conflicts)
        if len(self.costs) < self.hubs:
            self.solver = self._start()
            return
        if self.most < CLEAR_WIN * self.costs[0]:
            team.move_to(self.costs.index(self.most))
            team.ladder.start_again(self.most / self.costs[0])
        team.is_racing = False
        raise RetireError

    def _start(self) -> Solver:
        run, period = self.team.run, self.period
        try:
            encoding = Encoding(run.network, period, period, when_to_give_up(run), hub=len(self.costs))
        except TooLargeError:
            self.team.is_racing = False
            raise RetireError from None
        solver = Solver(encoding.formula, encoding.span, self.seed)
        solver.set_period(Periods(run, period).to_search(period, encoding.strict))
        return solver
