"""`overlap-milp`: the model of section 4.1.2, with the thesis's equation numbers.

Two corrections. Nothing in the thesis ties an operation's overlap variable to the order of its two moves, so a
machine's only operation could skip its processing; here the variable is that order. And the thesis makes job 1 open
the cycle, which can lose the optimum under a shop height; here any job may.
"""

from itertools import combinations, permutations

from engine.model import Plan, Sequencing
from engine.solvers.core.run import Run
from engine.solvers.milp.drive import ceiling, solver_of
from engine.solvers.milp.program import Finding, Linear, Program, total
from engine.solvers.milp.scales import TimeScale
from engine.solvers.published.groenemeyer.cell import cell_of, plan_of


class OverlapModel:
    """`landed[m]` is S: when move m ends, within the one cycle. `after[a, b]` is theta: 1 if a is made after b."""

    def __init__(self, program: Program, run: Run) -> None:
        self.program, self.problem, self.cell = program, run.problem, cell_of(run.problem)
        self.time = time = TimeScale(run.problem, run.bound)
        self.bound = time.bound
        cell, most = self.cell, time.ceiling(ceiling(run))
        self.moves = moves = range(len(cell.carry))
        self.carry, self.stay = ([time(ticks) for ticks in row.tolist()] for row in (cell.carry, cell.stay))
        self.big = most + max(self.carry) + time(int(max(cell.stay.max(), cell.travel.max())))
        program.notes += ["Groenemeyer's model with overlapping operations.", time.note]
        self.cycle = program.real("alpha", time(run.bound), most)
        self.landed = [program.real("S", self.carry[move], most) for move in moves]
        program.minimise(self.cycle)
        program.equal(self.landed[0], self.carry[0])  # (4.27)
        self.after: dict[tuple[int, int], Linear] = {}
        for a, b in combinations(moves, 2):
            self.after[a, b] = program.binary("theta") if a else 0
            self.after[b, a] = 1 - self.after[a, b]  # (4.32)
        for a, b in permutations(moves, 2):
            self._robot_order(a, b, unless=self.after[a, b])  # (4.31)
        for move in moves:
            program.at_least(self.cycle, self.landed[move] + self._empty(move, 0))  # (4.28)
        loads = [move for move in moves if cell.target[move] < cell.machines]
        self.overlaps = {move: self.after[move, move + 1] for move in loads}
        for move in loads:
            self._add_stay(move)
        for a, b in combinations(loads, 2):
            if cell.target[a] == cell.target[b]:
                self._add_blocking(a, b)
        self._add_height()

    def plan(self, solution: Finding) -> Plan:
        order = Sequencing.from_heights(self.moves, lambda a, b: solution.whole(self.after[a, b]), cyclic=False)
        return plan_of(self.problem, order.uses)

    def _empty(self, a: int, b: int) -> float:
        return self.time(self.problem.travel[self.cell.target[a]][self.cell.source[b]])

    def _robot_order(self, a: int, b: int, unless: Linear) -> None:
        self.program.at_least(self.landed[b] + self.big * unless, self.landed[a] + self._empty(a, b) + self.carry[b])

    def _add_stay(self, move: int) -> None:
        program, whole = self.program, self.stay[move] + self.carry[move + 1]
        program.at_least(self.landed[move + 1] + self.big * self.overlaps[move], self.landed[move] + whole)  # (4.29)
        program.at_least(self.landed[move + 1] + self.cycle, self.landed[move] + whole)  # (4.30)
        program.at_least(self.cycle, whole + self._empty(move + 1, move) + self.carry[move])  # (4.39)

    def _add_blocking(self, a: int, b: int) -> None:
        """Beta says which of two operations is loaded first, and so it is their moves' theta."""
        for i, j in [(a, b), (b, a)]:
            inside = 1 - self.overlaps[i]
            self._robot_order(i + 1, j, unless=self.after[i, j])  # (4.33), (4.34)
            self._robot_order(i + 1, j, unless=inside)  # (4.35)
            self.program.at_least(self.landed[i] + self.big * inside, self.landed[j + 1])  # (4.36)
            finished = self.landed[j] + self.stay[j] + self.carry[j + 1]
            self.program.at_least(self.landed[i] + self.big * inside, finished)  # (4.37)

    def _add_height(self) -> None:
        """(4.41) to (4.44), with the overlaps counted from the move that begins a repetition, not from job 1's."""
        program, cell, parts = self.program, self.cell, self.problem.parts
        wraps = [total(self.overlaps[move] for move in part.moves[:-1]) for part in parts]
        if cell.job_height:
            for part, count in zip(parts, wraps, strict=True):
                program.at_least(cell.job_height - self.after[part.moves[-1], part.moves[0]], count)
        elif cell.shop_height:
            opens = [program.binary("opens") for _ in parts]
            program.equal(total(opens), 1)
            for opener, chosen in zip(parts, opens, strict=True):
                cut = opener.moves[0]
                for part, count in zip(parts, wraps, strict=True):
                    enters_late = 1 if part is opener else self.after[part.moves[0], cut]
                    height = count + 1 - enters_late + self.after[part.moves[-1], cut]
                    program.at_least(cell.shop_height + len(part.moves) * (1 - chosen), height)


search, model, prepare = solver_of(OverlapModel)
