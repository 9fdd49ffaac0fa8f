"""`quinton-milp`: model (6) in one piece."""

from fractions import Fraction

from engine.solvers.core.run import Run
from engine.solvers.milp.drive import ceiling, solver_of
from engine.solvers.milp.program import Linear, Program
from engine.solvers.milp.scales import FULL_RATE
from engine.solvers.published.quinton import MILP
from engine.solvers.published.quinton.formulation import RATE, Choices, Formulation, Key, weighted


class WholeModel:
    """The schedules of a formulation whose value is at most `most`."""

    def __init__(self, program: Program, formulation: Formulation, most: Fraction) -> None:
        choices, cycles = Choices(program, formulation), formulation.cycles
        self.plan, self.bound = choices.plan, cycles.bound
        reals: dict[Key, Linear] = {RATE: program.real("rate", min(cycles.rate(most), 1), 1)}
        reals |= {("u", i, 0): program.real("u", *limits) for i, limits in enumerate(formulation.ranges)}
        reals |= {("y", i, r): program.real("y", 0, 1) for i, times in enumerate(formulation.times) for r in times}
        for terms, limit, equation in formulation.rows():
            require = program.equal if equation else program.at_least
            require(weighted(limit, choices.variables), weighted(terms, reals))
        program.minimise(-FULL_RATE * reals[RATE])
        program.notes += ["Model (6) of Quinton, Hamaz and Houssin. Times are counted in cycles.", cycles.note]


def _build(program: Program, run: Run) -> WholeModel:
    load_cuts = MILP.checked_options(run.settings.options)["load_cuts"]
    return WholeModel(program, Formulation(run, load_cuts), ceiling(run))


search, model, prepare = solver_of(_build)
