"""`spt`: shortest processing time first."""

from engine.solvers.published.naderi.dispatch import dispatch, prepare
from engine.solvers.published.naderi.sequences import routes_of
from engine.solvers.run import Run

__all__ = ["prepare", "search"]


def search(run: Run) -> None:
    routes = routes_of(run.shop)
    dispatch(run, routes, routes.time, earliest_first=False)
