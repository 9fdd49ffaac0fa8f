"""The solvers by name. A solver is one module with `search(run)`, and one entry here.

The module may also have `prepare()`, which loads or compiles code before the clock starts. Modules are imported
on first use, so that listing the solvers loads none of their libraries.
"""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

from engine.model import SolverError
from engine.model.shop import Shop
from engine.solvers.scope import cp_sat_declines, milp_declines


def takes_everything(shop: Shop) -> str | None:
    return None


@dataclass(frozen=True)
class Solver:
    """`declines` gives the reason why the solver does not take a shop and variant, or None if it does."""

    name: str
    module: str
    exact: bool
    summary: str
    declines: Callable[[Shop], str | None] = takes_everything

    def load(self) -> ModuleType:
        return import_module(f"engine.solvers.{self.module}")


SOLVERS = {
    solver.name: solver
    for solver in [
        Solver("auto", "auto", True, "The fastest: a compiled search that takes every variant and proves its result."),
        Solver(
            "milp",
            "milp.search",
            True,
            "Hanen's mixed-integer model, solved by HiGHS or CBC. It takes every variant, and proves small shops.",
            milp_declines,
        ),
        Solver(
            "cp-sat",
            "cpsat",
            True,
            "Constraint programming with OR-Tools, for a makespan or a shop height of 1. Strong on machine choice.",
            cp_sat_declines,
        ),
    ]
}


def solver_named(name: str) -> Solver:
    if name not in SOLVERS:
        raise SolverError(f"there is no solver {name!r}; the solvers are {', '.join(SOLVERS)}")
    return SOLVERS[name]
