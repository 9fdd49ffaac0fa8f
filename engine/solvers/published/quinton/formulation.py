"""Model (6) in two halves, which the MILP joins and Benders' method keeps apart.

The integer half is `Choices`. The continuous half is a list of `Row`s, whose limits depend on the choices. The paper's
throughput is scaled to a `rate` of at most 1, which (6e) needs. Times are in cycles, so a big M (P1) of 1 is enough.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from engine.model import Plan, Sequencing
from engine.solvers.core.run import Run
from engine.solvers.milp.hanen import event_ranges
from engine.solvers.milp.program import Finding, Linear, Program, total
from engine.solvers.milp.scales import RateScale

Key = tuple[str, int, int]
"""A variable: its letter in the paper, and its two indices."""

Terms = dict[Key, float]
ONE: Key = ("1", 0, 0)
RATE: Key = ("rate", 0, 0)


class Row(NamedTuple):
    """`terms <= limit`, or `=`. The terms are continuous variables; the limit has choices and `ONE`."""

    terms: Terms
    limit: Terms
    equation: bool = False


class Precedence(NamedTuple):
    """An arc of the set E. `lag` is None for the time of the task `tail`."""

    tail: int
    head: int
    lag: int | None
    height: int


class Formulation:
    """Tasks are the operations, and `times` the machines that each may use. One more task starts the part set."""

    def __init__(self, run: Run, load_cuts: bool, times: Sequence[Mapping[int, int]] | None = None) -> None:
        self.problem, self.load_cuts = run.problem, load_cuts
        problem, variant = run.problem, run.problem.variant
        self.times = problem.times if times is None else times
        self.cycles = RateScale(problem, run.bound)
        self.shop_height = variant.height_of("shop") if variant.cyclic else 1
        ranges = event_ranges(run.network, run.bound)
        self.ranges = [*(ranges[use.start] for use in run.network.operations), (0, 0)]
        self.tasks_on = [[i for i in uses if r in self.times[i]] for r, uses in enumerate(problem.candidates)]

    def precedences(self) -> Iterator[Precedence]:
        start, job_height = len(self.times), self.problem.variant.height_of("job")
        for part in self.problem.parts:
            first, last = part.operations[0], part.operations[-1]
            yield from (Precedence(task, task + 1, None, 0) for task in part.operations[:-1])
            if self.shop_height:
                yield Precedence(start, first, 0, 0)
                yield Precedence(last, start, None, self.shop_height)
            elif job_height:
                yield Precedence(last, first, None, job_height)
        yield from (Precedence(*link) for link in self.problem.links)

    def disjunctions(self) -> Iterator[tuple[int, int, int]]:
        """Two tasks, either way round, and a machine that they may share."""
        return ((i, j, r) for r, tasks in enumerate(self.tasks_on) for i, j in permutations(tasks, 2))

    def rows(self) -> Iterator[Row]:
        cycles = self.cycles
        for i, times in enumerate(self.times):
            fastest = {("m", i, r): 1 / max(cycles(time), 1) for r, time in times.items()}
            yield Row({RATE: 1}, fastest)  # (6a)
            yield Row({RATE: -1} | {("y", i, r): 1 for r in times}, {}, equation=True)  # (6d)
            yield from (Row({("y", i, r): 1}, {("m", i, r): 1}) for r in times)  # (6e)
        for i, j, lag, height in self.precedences():
            delay = {RATE: cycles(lag)} if lag is not None else self._work(i)
            yield Row(_apart(i, j) | delay, {ONE: height})  # (6b)
        for i, j, r in self.disjunctions():
            limit: Terms = {("m", i, r): -1, ("m", j, r): -1}
            limit |= {ONE: 2, ("K", i, j): 1} if i < j else {ONE: 3, ("K", j, i): -1}  # (6h)
            yield Row(_apart(i, j) | {("y", i, r): cycles(self.times[i][r])}, limit)  # (6c)
        for r, tasks in enumerate(self.tasks_on if self.load_cuts else ()):
            if tasks:
                yield Row({("y", i, r): cycles(self.times[i][r]) for i in tasks}, {ONE: 1})

    def _work(self, i: int) -> Terms:
        return {("y", i, r): self.cycles(time) for r, time in self.times[i].items()}


class Choices:
    """The machines m and the heights K, with (6g). A machine height limits K between the tasks of one machine."""

    def __init__(self, program: Program, formulation: Formulation) -> None:
        self.formulation = formulation
        self.variables: dict[Key, Linear] = {ONE: 1}
        for i, times in enumerate(formulation.times):
            on = {("m", i, r): program.binary("m") if len(times) > 1 else 1 for r in times}
            if len(times) > 1:
                program.equal(total(on.values()), 1)  # (6g)
            self.variables |= on
        for tasks in formulation.tasks_on:
            for i, j in combinations(tasks, 2):
                if ("K", i, j) not in self.variables:
                    self.variables["K", i, j] = program.integer("K", 1 - self._highest(j, i), self._highest(i, j))
        if height := formulation.problem.variant.height_of("machine"):
            for i, j, r in formulation.disjunctions():
                program.at_least(height + self._highest(i, j) * self.elsewhere(i, j, r), self.height(i, j))

    def height(self, i: int, j: int) -> Linear:
        return self.variables["K", i, j] if i < j else 1 - self.variables["K", j, i]

    def elsewhere(self, i: int, j: int, r: int) -> Linear:
        """0 if both tasks are on machine r, and at least 1 if not."""
        return 2 - self.variables["m", i, r] - self.variables["m", j, r]

    def values(self, solution: Finding) -> Terms:
        return {key: solution.whole(variable) for key, variable in self.variables.items()}

    def plan(self, solution: Finding) -> Plan:
        def height(i: int, j: int) -> int:
            return solution.whole(self.height(i, j))

        cyclic = self.formulation.problem.variant.cyclic
        given = [
            [i for i in tasks if solution.whole(self.variables["m", i, r])]
            for r, tasks in enumerate(self.formulation.tasks_on)
        ]
        return Plan(tuple(Sequencing.from_heights(tasks, height, cyclic) for tasks in given))

    def _highest(self, i: int, j: int) -> int:
        ranges = self.formulation.ranges
        return self.formulation.shop_height or ranges[i][1] - ranges[j][0] + 1


def weighted(terms: Terms, variables: Mapping[Key, Linear]) -> Linear:
    return total(factor * variables[key] for key, factor in terms.items() if factor)


def _apart(i: int, j: int) -> Terms:
    return {} if i == j else {("u", i, 0): 1, ("u", j, 0): -1}
