"""A solver's MILP as a file that other solvers read."""

from collections.abc import Mapping
from typing import Any

from engine.graph import Network
from engine.model import InputError, Instance, SolverError, Variant
from engine.solvers.core.bounds import plain_bound
from engine.solvers.core.infeasibility import evident_conflict, missed_takt
from engine.solvers.core.run import Run, Settings
from engine.solvers.registry import SOLVERS, solver_named
from engine.solvers.solve import valid_problem

KINDS = ("lp", "mps")


def model_file(
    instance: Instance,
    variant: Variant | None = None,
    solver: str = "milp",
    kind: str = "lp",
    options: Mapping[str, Any] | None = None,
) -> bytes:
    """The model that `solver` builds for a shop, in LP or MPS format. Its first lines say how to read the objective.

    Raises `SolverError` if the solver has no MILP or declines the shop.
    """
    if kind not in KINDS:
        raise InputError(f"the model format is {kind!r}; it must be one of {', '.join(KINDS)}")
    entry = solver_named(solver)
    if not entry.has_model:
        names = ", ".join(name for name, other in SOLVERS.items() if other.has_model)
        raise SolverError(f"{solver} has no MILP to write; the solvers that have one are {names}")
    run = Run(valid_problem(instance, variant), Settings(options=entry.checked_options(options)))
    entry.require(run.network)
    if reason := no_model_reason(instance, variant):
        raise SolverError(reason)
    run.raise_bound(plain_bound(run.network))
    return str(entry.load().model(run).text(kind)).encode()


def no_model_reason(instance: Instance, variant: Variant | None = None) -> str | None:
    """Why no solver builds a model of this shop, if that is so."""
    conflict = evident_conflict(network := Network(valid_problem(instance, variant)))
    if not conflict and 0 < network.problem.takt < (bound := plain_bound(network)):
        conflict = missed_takt(network, bound)
    return conflict and f"there is no model, because the shop has no schedule: {conflict}"
