"""A schedule as tidy tables: one row for each operation, or robot move, in each repetition."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING

from engine.model import InputError, Result, RondoError, Schedule
from engine.model.limits import MAX_CYCLES

if TYPE_CHECKING:
    import pandas as pd

Row = tuple[str | int | Fraction | bool, ...]

MOST_ROWS = 1_000_000
"""About as many as a spreadsheet holds."""

OPERATION_COLUMNS: Mapping[str, type] = {
    **{"job": str, "copy": int, "step": int, "machine": str, "repetition": int},
    **dict.fromkeys(("arrive", "start", "end", "leave", "setup", "blocked"), float),
    "critical": bool,
}
MOVE_COLUMNS: Mapping[str, type] = {
    **{"job": str, "copy": int, "step": int, "from": str, "to": str, "repetition": int},
    **{"start": float, "end": float, "empty_from": str, "empty_travel": float, "critical": bool},
}


def operations_table(result: Result, cycles: int = 1) -> "pd.DataFrame":
    """Every operation of repetitions 0 to `cycles` - 1, with times as floats. A makespan has one repetition."""
    return _frame(OPERATION_COLUMNS, operation_rows(result, cycles))


def moves_table(result: Result, cycles: int = 1) -> "pd.DataFrame":
    """The same for the robot's loaded moves, each with the empty travel before it. Without a robot it has no rows."""
    return _frame(MOVE_COLUMNS, move_rows(result, cycles))


def _repetitions(result: Result, cycles: int) -> Iterator[tuple[Schedule, int, Fraction]]:
    """The schedule, with each repetition and how much later than repetition 0 it happens."""
    if (schedule := result.schedule) is None:
        raise RondoError(f"there is no schedule to list: {result.message or result.status}")
    if not 1 <= cycles <= MAX_CYCLES:
        raise InputError(f"cycles is {cycles}; it must be from 1 to {MAX_CYCLES:,}")
    cycles, per_cycle = cycles if result.variant.cyclic else 1, max(len(schedule.operations), len(schedule.moves))
    if cycles * per_cycle > MOST_ROWS:
        raise InputError(
            f"{cycles:,} cycles make {cycles * per_cycle:,} rows, and a table holds {MOST_ROWS:,}: "
            f"ask for {MOST_ROWS // per_cycle:,} cycles or fewer"
        )
    for repetition in range(cycles):
        yield schedule, repetition, repetition * schedule.value


def operation_rows(result: Result, cycles: int) -> Iterator[Row]:
    for schedule, repetition, later in _repetitions(result, cycles):
        for use in schedule.operations:
            times = (time + later for time in (use.arrive, use.start, use.end, use.leave))
            yield *use.key, use.machine, repetition, *times, use.setup, use.blocked, use.critical


def move_rows(result: Result, cycles: int) -> Iterator[Row]:
    for schedule, repetition, later in _repetitions(result, cycles):
        for move in schedule.moves:
            trip = move.source, move.target, repetition, move.start + later, move.end + later
            yield *move.key, *trip, move.approach_from, move.approach, move.critical


def _frame(columns: Mapping[str, type], rows: Iterable[Row]) -> "pd.DataFrame":
    import pandas as pd  # slow to import, and the command line does without it

    return pd.DataFrame(list(rows), columns=list(columns)).astype(dict(columns))
