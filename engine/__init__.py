"""Rondo: shortest cycles for cyclic job shops. What this module exports is the public API."""

from engine.analysis.tradeoff import tradeoff
from engine.exports import CsvStyle, dispatch_csv, dispatch_page, html_report, moves_csv, schedule_csv, workbook
from engine.formats import load, moves_table, operations_table
from engine.generators import generate
from engine.model import (
    Hold,
    InputError,
    Instance,
    Job,
    Link,
    Move,
    Operation,
    Pool,
    Progress,
    Result,
    Robot,
    RondoError,
    Rotation,
    Schedule,
    ScheduledOperation,
    SolverError,
    Store,
    Variant,
    variant_of,
)
from engine.model.shifts import Shifts
from engine.orders import Order, OrderFacts, load_order, order_facts, order_of, solve_order
from engine.planning.search import plan
from engine.solvers.models import model_file
from engine.solvers.solve import SolverInfo, list_solvers, solve

__version__ = "0.1.0"

__all__ = [
    "CsvStyle",
    "Hold",
    "InputError",
    "Instance",
    "Job",
    "Link",
    "Move",
    "Operation",
    "Order",
    "OrderFacts",
    "Pool",
    "Progress",
    "Result",
    "Robot",
    "RondoError",
    "Rotation",
    "Schedule",
    "ScheduledOperation",
    "Shifts",
    "SolverError",
    "SolverInfo",
    "Store",
    "Variant",
    "dispatch_csv",
    "dispatch_page",
    "generate",
    "html_report",
    "list_solvers",
    "load",
    "load_order",
    "model_file",
    "moves_csv",
    "moves_table",
    "operations_table",
    "order_facts",
    "order_of",
    "plan",
    "schedule_csv",
    "solve",
    "solve_order",
    "tradeoff",
    "variant_of",
    "workbook",
]
