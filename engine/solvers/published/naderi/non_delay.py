"""`non-delay`: no machine stands idle while a part waits for it."""

import numpy as np

from engine.solvers.core.run import Run
from engine.solvers.published.naderi import NON_DELAY
from engine.solvers.published.naderi.dispatch import dispatch, prepare
from engine.solvers.published.naderi.sequences import routes_of

__all__ = ["prepare", "search"]


def search(run: Run) -> None:
    routes = routes_of(run.problem)
    rank = routes.time
    if NON_DELAY.checked_options(run.settings.options)["rule"] == "most-work-left":
        work_left = [np.cumsum(times[::-1])[::-1] for times in np.split(routes.time, routes.first[1:])]
        rank = -np.concatenate(work_left)
    dispatch(run, routes, rank, earliest_first=True)
