"""The routes table as each job's steps. Rows with the same job and step are alternative machines."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from engine.editing.cells import Cells
from engine.model import Operation
from engine.model.instance import ZERO

Routes = dict[str, dict[Fraction, Operation]]
"""Job -> the step's number as typed -> step, in route order."""


def read_routes(rows: Iterable[Cells]) -> Routes:
    steps: dict[str, dict[Fraction, list[Cells]]] = {}
    highest: dict[str, Fraction] = {}
    for cells in rows:
        job, number = cells.name("Job"), cells.number_in("Step")
        if number is None:
            number = highest.get(job, ZERO) + 1
        highest[job] = max(highest.get(job, ZERO), number)
        steps.setdefault(job, {}).setdefault(number, []).append(cells)
    return {job: {number: _step(route[number]) for number in sorted(route)} for job, route in steps.items()}


def _step(rows: Sequence[Cells]) -> Operation:
    times: dict[str, Fraction] = {}
    estimates: dict[str, dict[str, Fraction]] = {"Optimistic": {}, "Pessimistic": {}}
    for cells in rows:
        machine, time = cells.name("Machine"), cells.number_in("Time", required=True)
        if machine and machine in times:
            cells.fault("Machine", f"this step already has a row for {machine}")
        times[machine] = time or ZERO
        for column, side, sign in (("Optimistic", "above", 1), ("Pessimistic", "below", -1)):
            if (estimate := cells.number_in(column)) is not None:
                estimates[column][machine] = estimate
                if time is not None and sign * (estimate - time) > 0:
                    cells.fault(column, f"{cells.text[column]} is {side} the time of {cells.text['Time']}")
    return Operation(times, _of_step(rows, "Longest stay"), _of_step(rows, "Move here"), *estimates.values())


def _of_step(rows: Sequence[Cells], column: str) -> Fraction | None:
    """A value that holds for the step on all its machines, from whichever rows give it."""
    given = [(cells, value) for cells in rows if (value := cells.number_in(column)) is not None]
    if not given:
        return None
    first, agreed = given[0]
    for cells, value in given:
        if value != agreed:
            cells.fault(column, f"row {first.number} gives {first.text[column]} for the same step")
    return agreed
