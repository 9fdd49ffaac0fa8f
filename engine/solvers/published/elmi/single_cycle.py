"""`elmi-milp`: the models MIP, MIP-AS and MIP-NS. Numbers in brackets are the paper's equations.

Three corrections:
- (8) forbids subtours for all jobs, which no ring can meet. Here one operation of each machine is exempt.
- (21) drops the first case of (20), and can give too short a cycle. Here that case holds for direct neighbours.
- (19) and (23) put setups between all pairs. Here they count between direct neighbours only, as setups need not obey
  the triangle inequality.

Beyond the paper, routes may return to a machine, and a part's entry into the shop has a time of its own, which lets
heights and longest stays be stated.
"""

from fractions import Fraction
from itertools import accumulate, permutations

from engine.graph.rules import Rule
from engine.model import Plan, Sequencing
from engine.solvers.core.run import Run
from engine.solvers.milp.drive import ceiling, solver_of
from engine.solvers.milp.program import Finding, Linear, Program, total
from engine.solvers.milp.scales import TimeScale


class SingleCycleModel:
    """Each operation arrives and departs within [0, T]. If it is `occupying` (R), it arrived in the cycle before."""

    def __init__(self, program: Program, run: Run) -> None:
        self.program, self.problem, self.network = program, run.problem, run.network
        self.loaded_setups = Rule.LOADED_SETUPS in run.network.rules
        problem, self.time = run.problem, TimeScale(run.problem, run.bound)
        self.longest = self.time.ceiling(max(ceiling(run), run.bound))
        self.cycle = program.real("T", self.time(run.bound), self.longest)
        program.minimise(self.cycle)
        program.notes += ["The single-cycle model of Elmi, Thiruvady and Ernst.", self.time.note]
        self.arrival: list[Linear] = []
        self.departure: list[Linear] = []
        for part in problem.parts:
            times = [program.real("D", 0, self.longest) for _ in range(len(part.operations) + 1)]
            for time in times:
                program.at_least(self.cycle, time)
            self.arrival += times[:-1]
            self.departure += times[1:]
        self.occupying = [program.binary("R") for _ in problem.times]
        self.leaves_first = [program.binary("B") for _ in problem.times]
        self.follows: dict[tuple[int, int], Linear] = {}
        for machine, uses in enumerate(problem.candidates):
            if uses:
                self._add_sequence(uses)
                self._add_handovers(machine, uses)
                self._add_stays(machine, uses)
        self._add_heights()

    def plan(self, solution: Finding) -> Plan:
        after = {a: b for (a, b), follows in self.follows.items() if solution.whole(follows)}
        crossings = [solution.whole(occupying) for occupying in self.occupying]
        lap = [count for part in self.problem.parts for count in accumulate(crossings[use] for use in part.operations)]
        machines = []
        for uses in self.problem.candidates:
            order = [use for use in uses if solution.whole(self.leaves_first[use])]
            while len(order) < len(uses):
                order.append(after[order[-1]])
            machines.append(Sequencing(tuple(order), tuple(lap[use] for use in order)))
        return Plan(tuple(machines))

    def bound(self, floor: float) -> Fraction:
        return self.time.bound(floor)

    def _add_sequence(self, uses: list[int]) -> None:
        """The operations of a machine form one ring, which the start of the cycle cuts."""
        program, follows = self.program, self.follows
        follows.update({pair: program.binary("X") if len(uses) > 1 else 1 for pair in _pairs(uses)})
        program.at_least(1, total(self.occupying[use] for use in uses))  # (1)
        program.equal(total(self.leaves_first[use] for use in uses), 1)  # (9)
        for use in uses:
            program.at_least(self.leaves_first[use], self.occupying[use])  # (10)
            if others := [other for other in uses if other != use]:
                program.equal(total(follows[use, other] for other in others), 1)  # (6)
                program.equal(total(follows[other, use] for other in others), 1)  # (7)
        place = {use: program.real("U", 1, len(uses) - 1) for use in uses[1:]}
        for a, b in permutations(place, 2):
            program.at_least(len(uses) * (1 - follows[a, b]), place[a] - place[b] + 1)  # (8)

    def _add_handovers(self, machine: int, uses: list[int]) -> None:
        """An operation leaves before the next one arrives: in the same cycle, unless that one opens the next."""
        program, cycle = self.program, self.cycle
        for a, b in _pairs(uses):
            follows, first, left = self.follows[a, b], self.leaves_first[b], self.departure[a]
            setup, work = self.time(self.problem.setup(machine, a, b)), self.time(self.problem.times[b][machine])
            empty = 0 if self.loaded_setups else setup
            slack = (self.longest + setup + work) * (1 - follows + first)
            program.at_least(self.departure[b] + slack, left + setup + work)  # (12), (18), (22)
            program.at_least(self.departure[b] + cycle, left + setup * follows + work)  # (13), (19), (23)
            slack = (self.longest + empty) * (1 - follows + first - self.occupying[b])
            program.at_least(self.arrival[b] + slack, left + empty)  # (15), (21)
            if empty:
                program.at_least(self.arrival[b] + cycle, left + empty * follows)  # the first case of (20)

    def _add_stays(self, machine: int, uses: list[int]) -> None:
        """A part stays for its work and any setup that needs it there, and no longer than it may."""
        program, problem = self.program, self.problem
        for use in uses:
            others = [other for other in uses if (other, use) in self.follows and self.loaded_setups]
            setup = total(self.time(problem.setup(machine, other, use)) * self.follows[other, use] for other in others)
            stay, occupying = self.departure[use] - self.arrival[use] - setup, self.occupying[use]
            work = self.time(problem.times[use][machine])
            program.at_least(stay + self.longest * occupying, work)  # (4), (26)
            program.at_least(stay + self.cycle, work)  # (5), (27)
            if (most := self.network.limits(self.network.operations[use])[1]) is not None:
                program.at_least(self.time(most), stay)
                program.at_least(self.time(most) + self.longest * (1 - occupying), stay + self.cycle)

    def _add_heights(self) -> None:
        """A height limits how often a part is in the shop when a cycle begins."""
        program, variant = self.program, self.problem.variant
        shop_height, job_height = variant.height_of("shop") if variant.cyclic else 1, variant.height_of("job")
        if not shop_height:
            program.equal(self.arrival[0], 0)  # any moment can be the start of the cycle
        for part in self.problem.parts:
            crossings = total(self.occupying[use] for use in part.operations)
            if shop_height:
                program.at_least(shop_height - 1, crossings)
            elif job_height:
                span = self.departure[part.operations[-1]] - self.arrival[part.operations[0]]
                program.at_least(job_height, crossings)
                program.at_least(self.longest * (job_height - crossings), span)


def _pairs(uses: list[int]) -> list[tuple[int, int]]:
    """Who may directly follow whom. An operation that has a machine to itself follows itself."""
    return list(permutations(uses, 2)) or [(uses[0], uses[0])]


search, model, prepare = solver_of(SingleCycleModel)
