"""The `milp` solver: Hanen's model, solved by HiGHS or CBC."""

from engine.solvers.core.run import Run
from engine.solvers.milp.drive import built, ceiling, solve_exactly
from engine.solvers.milp.hanen import HanenModel
from engine.solvers.milp.highs import prepare
from engine.solvers.milp.program import Program

__all__ = ["model", "prepare", "search"]


def search(run: Run) -> None:
    solve_exactly(run, _build)


def model(run: Run) -> Program:
    return built(run, _build)


def _build(program: Program, run: Run) -> HanenModel:
    return HanenModel(program, run.network, run.bound, ceiling(run))
