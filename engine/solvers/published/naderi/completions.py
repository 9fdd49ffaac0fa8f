"""What the paper's two MILPs share: a completion time for each operation, the routes and the makespan."""

from fractions import Fraction

from engine.solvers.core.run import Run
from engine.solvers.milp.drive import ceiling
from engine.solvers.milp.program import Linear, Program
from engine.solvers.milp.scales import TimeScale


class Completions:
    """(2.1), (2.5), (2.7) and (2.8), which are also (2.11), (2.12), (2.15) and (2.16)."""

    def __init__(self, program: Program, run: Run, title: str) -> None:
        self.program, self.problem, self.time = program, run.problem, TimeScale(run.problem, run.bound)
        self.longest = self.time.ceiling(ceiling(run))
        self.work = [self.time(time) for times in self.problem.times for time in times.values()]
        self.end = [program.real("C", work, self.longest) for work in self.work]
        makespan = program.real("C_max", self.time(run.bound), self.longest)
        program.minimise(makespan)
        program.notes += [title, self.time.note]
        for part in self.problem.parts:
            for use in part.operations[1:]:
                self.order(use - 1, use)
            program.at_least(makespan, self.end[part.operations[-1]])

    def order(self, before: int, after: int, unless: Linear = 0) -> None:
        """One operation ends before another starts, if `unless` is 0."""
        self.program.at_least(self.end[after] + self.longest * unless, self.end[before] + self.work[after])

    def bound(self, floor: float) -> Fraction:
        return self.time.bound(floor)
