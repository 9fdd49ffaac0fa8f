"""The solvers by name: Rondo's own, then those of each paper. `entry` says what a solver's module must have."""

from engine.graph.rules import CLASSIC, GOALS, REAL, Support
from engine.model import SolverError
from engine.solvers.core.entry import BACKEND, Solver
from engine.solvers.core.scope import CP_SAT, too_large_for_cp_sat, too_large_for_milp
from engine.solvers.published import elmi, groenemeyer, naderi, quinton, smutnicki

_OWN = [
    Solver(
        "auto",
        "auto.tactics",
        True,
        "The fastest: a compiled search that takes every variant and proves its result.",
        Support(CLASSIC | REAL | GOALS),
        method="Local searches move parts about to find good schedules. Beside them, an exact search tries all orders "
        "for a cycle just below the best one, and learns from each dead end. Finding none proves the best optimal.",
        use="Use it unless you want to study a particular method.",
        source="Rondo's own, on the event graph of Hanen (1994).",
    ),
    Solver(
        "milp",
        "milp.goals",
        True,
        "Hanen's mixed-integer model, solved by HiGHS or CBC. It takes every variant, and proves small shops.",
        Support(CLASSIC | REAL | GOALS),
        [too_large_for_milp],
        method="Each pair of operations on a machine gets one whole number, which says how many cycles apart they "
        "are served. On twin machines, and in stores and pools, each use gets a successor instead. Counting time in "
        "cycles makes the model linear, and the aim is the highest rate of output. For the least work in "
        "progress, it is solved again at the cycle time that it found, or at the takt.",
        use="For a second opinion on a small shop, or to take the model of any variant to another MILP solver.",
        source="Hanen (1994), as in section 4.1.1 of Groenemeyer (2012), extended to every rule that Rondo knows.",
        options={"backend": BACKEND},
        has_model=True,
    ),
    Solver(
        "cp-sat",
        "cpsat",
        True,
        "Constraint programming with OR-Tools, for a makespan or a shop height of 1. Strong on machine choice.",
        CP_SAT,
        [too_large_for_cp_sat],
        method="Each operation is an interval of time, and the intervals of one machine may not overlap. "
        "Units, stores and pools limit how many do. "
        "CP-SAT searches them with propagation and clause learning, on several cores.",
        use="When cycles do not overlap, above all if operations have a choice of machines.",
        source="The usual interval model of a job shop, solved by Google's OR-Tools.",
    ),
]

SOLVERS = {
    solver.name: solver
    for group in (_OWN, elmi.SOLVERS, quinton.SOLVERS, groenemeyer.SOLVERS, naderi.SOLVERS, smutnicki.SOLVERS)
    for solver in group
}


def solver_named(name: str) -> Solver:
    if name not in SOLVERS:
        raise SolverError(f"there is no solver {name!r}; the solvers are {', '.join(SOLVERS)}")
    return SOLVERS[name]
