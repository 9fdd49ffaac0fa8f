"""A result as its orders and its bound. No time is stored: reading times the orders anew and checks the schedule."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from engine.model import Instance, Plan, Progress, Result, RondoError, Variant
from engine.solvers.solve import result_of_plan
from engine.storage.values import from_json, to_json


def write_result(result: Result) -> dict[str, Any]:
    return to_json(
        {
            "variant": result.variant,
            "status": result.status,
            "solver": result.solver,
            "seconds": result.seconds,
            "value": result.value,
            "lower_bound": result.lower_bound,
            "message": result.message,
            "notes": result.notes,
            "plan": result.plan,
            "history": [(step.seconds, step.value, step.lower_bound) for step in result.history],
            "statistics": {name: float(value) for name, value in result.statistics.items() if math.isfinite(value)},
        }
    )


def read_result(data: dict[str, Any], instance: Instance) -> Result | None:
    """None if the orders do not give what was saved."""
    history = from_json(tuple[tuple[float, Fraction | None, Fraction], ...], data["history"])
    saved = Result(
        data["status"],
        instance,
        from_json(Variant, data["variant"]),
        from_json(str, data["solver"]),
        from_json(float, data["seconds"]),
        lower_bound=from_json(Fraction | None, data["lower_bound"]),
        message=from_json(str, data["message"]),
        notes=from_json(tuple[str, ...], data["notes"]),
        history=tuple(Progress(*step) for step in history),
        statistics=from_json(Mapping[str, float], data["statistics"]),
    )
    if data["plan"] is None:
        return saved if saved.status in ("infeasible", "unknown", "error") else None
    plan, value = from_json(Plan, data["plan"]), from_json(Fraction, data["value"])
    try:
        checked = result_of_plan(instance, saved.variant, plan, saved.solver, saved.lower_bound or Fraction(0))
    except (RondoError, IndexError, ValueError, OverflowError):
        return None
    if checked.value != value or saved.status not in (checked.status, "feasible"):
        return None
    return replace(saved, schedule=checked.schedule, plan=checked.plan)
