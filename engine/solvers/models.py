"""A solver's MILP as a file that other solvers read."""

from collections.abc import Mapping
from typing import Any

from engine.model import InputError, Instance, SolverError, Variant
from engine.solvers.bounds import plain_bound
from engine.solvers.infeasibility import evident_conflict
from engine.solvers.registry import SOLVERS, solver_named
from engine.solvers.run import Run, Settings
from engine.solvers.solve import valid_shop

KINDS = ("lp", "mps")


def model_file(
    instance: Instance,
    variant: Variant | None = None,
    solver: str = "milp",
    kind: str = "lp",
    options: Mapping[str, Any] | None = None,
) -> bytes:
    """The model that `solver` builds for a shop, in LP or MPS format. Its first lines say how to read the objective.

    Raises `SolverError` if the solver has no single MILP or declines the shop.
    """
    entry = solver_named(solver)
    if kind not in KINDS:
        raise InputError(f"the model format is {kind!r}; it must be one of {', '.join(KINDS)}")
    if not entry.has_model:
        names = ", ".join(name for name, other in SOLVERS.items() if other.has_model)
        raise SolverError(f"{solver} has no single MILP to write; the solvers that have one are {names}")
    shop = valid_shop(instance, variant)
    if reason := entry.declines(shop):
        raise SolverError(f"{solver} does not apply: {reason}")
    run = Run(shop, Settings(options=entry.checked_options(options)))
    if conflict := evident_conflict(run.network):
        raise SolverError(f"there is no model, because the shop has no schedule: {conflict}")
    run.raise_bound(plain_bound(shop))
    return str(entry.load().model(run).text(kind)).encode()
