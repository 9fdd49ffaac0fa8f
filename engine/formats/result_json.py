"""A result as one line of JSON."""

import json
from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

from engine.formats.core.numbers import plain_number
from engine.model import Instance, Result, Rotation

FORMAT = 1
OPERATION_FIELDS = ("job", "copy", "step", "machine", "arrive", "start", "end", "leave")
MOVE_FIELDS = ("job", "copy", "step", "start", "end")
JOB_FIELDS = ("name", "quantity", "lot")
SETUP_FIELDS = ("setup_start", "setup_end")
HOLD_FIELDS = ("resource", "purpose", "job", "copy", "step", "start", "end")


def result_line(file: str, result: Result, **more: Any) -> str:
    schedule = result.schedule
    return _line(
        file,
        result.status,
        result.solver,
        value=result.value,
        value_exact=str(schedule.value) if schedule else None,
        lower_bound=result.lower_bound,
        average_wip=result.average_wip,
        wip_lower_bound=result.wip_lower_bound,
        seconds=round(result.seconds, 4),
        message=result.message or None,
        notes=result.notes,
        variant=asdict(result.variant),
        operations=list(_operations(result)),
        moves=[_record(move, MOVE_FIELDS) for move in (schedule.moves if schedule else ())],
        holds=[
            _record(hold, HOLD_FIELDS) | _turns("member", hold.member) for hold in (schedule.holds if schedule else ())
        ],
        **more,
    )


def plan_line(file: str, result: Result, given: Instance) -> str:
    """With the quantity and lot of each job of the `given` shop. One that is not made has a quantity of 0."""
    made = {job.name: job for job in result.instance.jobs}
    jobs = (made.get(job.name) or replace(job, quantity=0) for job in given.jobs if result.schedule)
    return result_line(file, result, jobs=[_record(job, JOB_FIELDS) for job in jobs])


def error_line(file: str, solver: str, message: str, **more: Any) -> str:
    """The same fields, for a file that could not be solved at all."""
    return _line(file, "error", solver, message=message, **more)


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
        "holds": [],
        "average_wip": None,
        "wip_lower_bound": None,
    }
    return json.dumps(blank | known, default=plain_number)


def _operations(result: Result) -> Iterator[dict[str, Any]]:
    """With the setup's times where a pool sets the machine up, and with the unit where the machine has several."""
    shop = result.instance
    set_up = {machine for pool in shop.pools for machine in pool.sets_up}
    for use in result.schedule.operations if result.schedule else ():
        record = _record(use, OPERATION_FIELDS + (SETUP_FIELDS if use.machine in set_up else ()))
        yield record | (_turns("unit", use.unit) if shop.units.get(use.machine, 1) > 1 else {})


def _turns(field: str, rotation: Rotation | None) -> dict[str, Any]:
    """Which one serves repetition 0, and how they take turns after it."""
    return {field: rotation and rotation.at(0), "rotation": rotation and asdict(rotation)}


def _record(row: object, fields: tuple[str, ...]) -> dict[str, Any]:
    return {field: getattr(row, field) for field in fields}
