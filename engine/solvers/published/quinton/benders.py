"""`benders`: algorithm 4.2. The master problem (7) has the feasibility cuts (8) from the start.

Each round solves the dual (10), and then Magnanti and Wong's problem (11) at a core point that moves halfway to each
new choice. Under `tighten`, cuts (8) demand a better cycle than the best so far; the paper keeps their bound fixed.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from engine.solvers.core.periods import Periods
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import Run
from engine.solvers.core.threaded import Interrupted
from engine.solvers.milp.drive import backend_of, ceiling
from engine.solvers.milp.highs import prepare
from engine.solvers.milp.program import Program, total
from engine.solvers.milp.scales import FULL_RATE
from engine.solvers.published.quinton import BENDERS
from engine.solvers.published.quinton.formulation import ONE, Choices, Formulation, Terms, weighted
from engine.solvers.published.quinton.subproblem import optimality_cut

__all__ = ["model", "prepare", "search"]


def search(run: Run) -> None:
    options = BENDERS.checked_options(run.settings.options)
    run.offer(serial_plan(run.network))
    formulation = Formulation(run, options["load_cuts"])
    rows = list(formulation.rows())
    cuts: list[Terms] = []
    tried: list[Terms] = []
    core: Terms = {}
    with suppress(Interrupted):
        while not run.over and len(tried) != run.settings.iterations:
            run.statistics["iterations"] = len(tried) + 1
            choice = _solve_master(run, formulation, cuts, _aim(run, options["tighten"]))
            if choice is None or choice in tried:  # a cut that does not bite: the rest of the gap is rounding error
                return
            tried.append(choice)
            core = {key: (core.get(key, 0) + value) / 2 for key, value in choice.items()} | {ONE: 1}
            if cut := optimality_cut(run, rows, choice, core if options["cuts"] == "magnanti-wong" else None):
                cuts.append(cut)


def model(run: Run) -> Program:
    options = BENDERS.checked_options(run.settings.options)
    formulation = Formulation(run, options["load_cuts"])
    _master(program := Program(), formulation, [], ceiling(run))
    program.notes += [
        "The first master problem (7) of Quinton, Hamaz and Houssin, with cuts (8). It gives only a bound:",
        formulation.cycles.note.replace("=", ">="),
    ]
    return program


def _aim(run: Run, tighten: bool) -> Fraction:
    """The longest cycle that the master may propose: 1 / tau_LB."""
    if not tighten or run.best is None:
        return Fraction(run.problem.horizon)
    return max(Periods(run).below(run.best.value), run.bound)


def _solve_master(run: Run, formulation: Formulation, cuts: Sequence[Terms], aim: Fraction) -> Terms | None:
    """The most promising choice, if there is one and the run goes on."""
    program = Program(lambda: run.over)
    choices, choice = _master(program, formulation, cuts, aim), None
    run.statistics.update(program.size)
    for finding in program.solve(backend_of(run), run.remaining, run.settings.seed):
        if finding.values is not None:
            run.offer(choices.plan(finding))
            choice = choices.values(finding)
        if finding.floor == math.inf:
            if run.best is None or aim < run.best.value:
                run.prove_best()
        elif math.isfinite(finding.floor):
            bound = formulation.cycles.bound(finding.floor)
            run.raise_bound(min(Periods(run, bound).at_least(bound), ceiling(run)))
    return None if run.over else choice


def _master(program: Program, formulation: Formulation, cuts: Sequence[Terms], aim: Fraction) -> Choices:
    choices, cycles, slowest = Choices(program, formulation), formulation.cycles, formulation.cycles.rate(aim)
    promise = program.real("z", min(slowest, 1), 1)
    program.minimise(-FULL_RATE * promise)
    for cut in cuts:
        program.at_least(weighted(cut, choices.variables), promise)  # (7c)
    at = [program.real("w", *limits) for limits in formulation.ranges]
    work = [
        {r: slowest * cycles(time) * choices.variables["m", i, r] for r, time in times.items()}
        for i, times in enumerate(formulation.times)
    ]
    for i, j, lag, height in formulation.precedences():
        delay = total(work[i].values()) if lag is None else slowest * cycles(lag)
        program.at_least(at[j] + height, at[i] + delay)  # (8a)
    for i, j, r in formulation.disjunctions():
        delay = slowest * cycles(formulation.times[i][r])
        program.at_least(at[j] + choices.height(i, j), at[i] + delay * (1 - choices.elsewhere(i, j, r)))  # (8b)
    for r, tasks in enumerate(formulation.tasks_on if formulation.load_cuts else ()):
        program.at_least(1, total(work[i][r] for i in tasks))
    return choices
