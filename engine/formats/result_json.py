"""A result as one line of JSON."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from fractions import Fraction
from typing import Any

from engine.formats.core.numbers import plain_number
from engine.model import Result

FORMAT = 1
OPERATION_FIELDS = ("job", "copy", "step", "machine", "arrive", "start", "end", "leave")
MOVE_FIELDS = ("job", "copy", "step", "start", "end")


def result_line(file: str, result: Result) -> str:
    schedule = result.schedule
    return _line(
        file,
        result.status,
        result.solver,
        value=result.value,
        value_exact=str(schedule.value) if schedule else None,
        lower_bound=result.lower_bound,
        seconds=round(result.seconds, 4),
        message=result.message or None,
        notes=result.notes,
        variant=asdict(result.variant),
        operations=_records(schedule.operations if schedule else (), OPERATION_FIELDS),
        moves=_records(schedule.moves if schedule else (), MOVE_FIELDS),
    )


def error_line(file: str, solver: str, message: str) -> str:
    """The same fields, for a file that could not be solved at all."""
    return _line(file, "error", solver, message=message)


def _line(file: str, status: str, solver: str, **known: Any) -> str:
    blank: dict[str, Any] = {
        "format": FORMAT,
        "file": file,
        "status": status,
        "value": None,
        "value_exact": None,
        "lower_bound": None,
        "solver": solver,
        "seconds": 0,
        "message": None,
        "notes": [],
        "variant": None,
        "operations": [],
        "moves": [],
    }
    return json.dumps(blank | known, default=plain_number)


def _records(rows: Iterable[object], fields: tuple[str, ...]) -> list[dict[str, str | int | Fraction]]:
    return [{field: getattr(row, field) for field in fields} for row in rows]
