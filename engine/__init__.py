"""Rondo: shortest cycles for cyclic job shops. What this module exports is the public API."""

from engine.analysis.tradeoff import tradeoff
from engine.formats import load, moves_table, operations_table
from engine.generators import generate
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

__version__ = "0.1.0"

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
    "generate",
    "list_solvers",
    "load",
    "moves_table",
    "operations_table",
    "solve",
    "tradeoff",
    "variant_of",
]
