"""`spt`: shortest processing time first."""

from engine.solvers.core.run import Run
from engine.solvers.published.naderi.dispatch import dispatch, prepare
from engine.solvers.published.naderi.sequences import routes_of

__all__ = ["prepare", "search"]


def search(run: Run) -> None:
    routes = routes_of(run.problem)
    dispatch(run, routes, routes.time, earliest_first=False)
