"""`precedence-milp`: the paper's second model."""

from itertools import combinations

from engine.model import Plan, Sequencing
from engine.solvers.core.run import Run
from engine.solvers.milp.drive import solver_of
from engine.solvers.milp.program import Finding, Linear, Program
from engine.solvers.published.naderi.completions import Completions


class PrecedenceModel(Completions):
    """`later[a, b]` is 1 if a comes after b, directly or not. A part's route orders its own visits."""

    def __init__(self, program: Program, run: Run) -> None:
        super().__init__(program, run, "The second model of Naderi and Gohari.")
        self.later: dict[tuple[int, int], Linear] = {}
        for uses in self.problem.candidates:
            for a, b in combinations(uses, 2):
                later: Linear = 0
                if self.problem.part_of[a] != self.problem.part_of[b]:
                    later = program.binary("X")
                    self.order(b, a, unless=1 - later)  # (2.13)
                    self.order(a, b, unless=later)  # (2.14)
                self.later[a, b], self.later[b, a] = later, 1 - later

    def plan(self, solution: Finding) -> Plan:
        def later(a: int, b: int) -> int:
            return solution.whole(self.later[a, b])

        return Plan(tuple(Sequencing.from_heights(uses, later, cyclic=False) for uses in self.problem.candidates))


search, model, prepare = solver_of(PrecedenceModel)
