"""Rondo: shortest cycles for cyclic job shops. What this module exports is the public API."""

from engine.formats import load, moves_table, operations_table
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
    "load",
    "moves_table",
    "operations_table",
    "solve",
    "variant_of",
]
