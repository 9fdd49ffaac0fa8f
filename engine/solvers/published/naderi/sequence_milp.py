"""`sequence-milp`: the paper's first model.

Two corrections. Y and Z speak of the same pair of visits, so they are one variable. And (2.4) lets any part's first
visit open a machine; the paper allows only first steps of routes, which some machines do not have.
"""

from itertools import permutations

from engine.model import Plan, Sequencing
from engine.solvers.core.run import Run
from engine.solvers.milp.drive import solver_of
from engine.solvers.milp.program import Finding, Linear, Program, total
from engine.solvers.published.naderi.completions import Completions

_DUMMY = -1


class SequenceModel(Completions):
    """For each machine, `follows[a, b]` is 1 if b comes directly after a, which may be the dummy that opens it."""

    def __init__(self, program: Program, run: Run) -> None:
        super().__init__(program, run, "The first model of Naderi and Gohari.")
        self.follows = [self._add_machine(uses) if uses else {} for uses in self.problem.candidates]

    def plan(self, solution: Finding) -> Plan:
        machines = []
        for follows in self.follows:
            after, order = {a: b for (a, b), variable in follows.items() if solution.whole(variable)}, [_DUMMY]
            while order[-1] in after:
                order.append(after[order[-1]])
            machines.append(Sequencing.in_one_lap(order[1:]))
        return Plan(tuple(machines))

    def _add_machine(self, uses: list[int]) -> dict[tuple[int, int], Linear]:
        program, part_of = self.program, self.problem.part_of
        follows: dict[tuple[int, int], Linear] = {}
        last_visit: dict[int, int] = {}
        for use in uses:
            before = last_visit.get(part_of[use], _DUMMY)
            follows[before, use] = program.binary("X" if before == _DUMMY else "Y")
            last_visit[part_of[use]] = use
        for a, b in permutations(uses, 2):
            if part_of[a] != part_of[b]:
                follows[a, b] = program.binary("X")
                self.order(a, b, unless=1 - follows[a, b])  # (2.6)
        for use in uses:
            program.equal(total(follows.get((other, use), 0) for other in [_DUMMY, *uses]), 1)  # (2.2)
            program.at_least(1, total(follows.get((use, other), 0) for other in uses))  # (2.3)
        program.equal(total(follows.get((_DUMMY, use), 0) for use in uses), 1)  # (2.4)
        self._forbid_rings(follows, [use for use in uses if self.work[use] < 1e-4 * self.longest])
        return follows

    def _forbid_rings(self, follows: dict[tuple[int, int], Linear], instant: list[int]) -> None:
        """Operations that take no time, or too little for the back end to notice, could follow each other in a ring."""
        place = {use: self.program.real("U", 1, len(instant)) for use in instant}
        for a, b in permutations(instant, 2):
            if (a, b) in follows:
                self.program.at_least(place[b] + len(instant) * (1 - follows[a, b]), place[a] + 1)


search, model, prepare = solver_of(SequenceModel)
