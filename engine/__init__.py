"""Rondo: shortest cycles for cyclic job shops. What this module exports is the public API."""

from engine.model import (
    InputError,
    Instance,
    Job,
    Link,
    Move,
    Operation,
    Progress,
    Result,
    Robot,
    RondoError,
    Schedule,
    ScheduledOperation,
    SolverError,
    Variant,
    variant_of,
)
from engine.solvers.solve import SolverInfo, list_solvers, solve

__all__ = [
    "InputError",
    "Instance",
    "Job",
    "Link",
    "Move",
    "Operation",
    "Progress",
    "Result",
    "Robot",
    "RondoError",
    "Schedule",
    "ScheduledOperation",
    "SolverError",
    "SolverInfo",
    "Variant",
    "list_solvers",
    "solve",
    "variant_of",
]
