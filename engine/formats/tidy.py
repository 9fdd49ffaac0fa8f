"""A schedule as tidy tables: one row for each operation, robot move or hold, in each repetition."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING

from engine.formats.core.lists import joined
from engine.model import Hold, InputError, Result, RondoError, Schedule, ScheduledOperation
from engine.model.instance import ZERO
from engine.model.limits import MAX_CYCLES
from engine.model.schedule import Purpose, StepKey

if TYPE_CHECKING:
    import pandas as pd

Row = tuple[str | int | Fraction | bool | None, ...]

MOST_ROWS = 1_000_000
"""About as many as a spreadsheet holds."""

OPERATION_COLUMNS: Mapping[str, type] = {
    **{"job": str, "copy": int, "step": int, "machine": str, "repetition": int},
    **dict.fromkeys(("arrive", "start", "end", "leave", "setup", "blocked"), float),
    **{"critical": bool, "unit": int},
}
STORE_COLUMNS: Mapping[str, type] = {"store": str, "store_wait": float}
POOL_COLUMNS: Mapping[str, type] = {
    **{"setup_start": float, "setup_end": float},
    **dict.fromkeys(("run_by", "set_up_by", "carried_by"), str),
}
MOVE_COLUMNS: Mapping[str, type] = {
    **{"job": str, "copy": int, "step": int, "from": str, "to": str, "repetition": int},
    **{"start": float, "end": float, "empty_from": str, "empty_travel": float, "critical": bool},
}
MOVE_UNIT_COLUMNS: Mapping[str, type] = {"from_unit": int, "to_unit": int}
HOLD_COLUMNS = ("resource", "member", "purpose", "job", "copy", "step", "repetition", "start", "end", "critical")


def operations_table(result: Result, cycles: int = 1) -> "pd.DataFrame":
    """Every operation of repetitions 0 to `cycles` - 1, with times as floats. A makespan has one repetition."""
    return _frame(operation_columns(result), operation_rows(result, cycles))


def moves_table(result: Result, cycles: int = 1) -> "pd.DataFrame":
    """The same for the robot's loaded moves, each with the empty travel before it. Without a robot it has no rows."""
    return _frame(move_columns(result), move_rows(result, cycles))


def operation_columns(result: Result) -> dict[str, type]:
    """Only a shop with stores, or with pools, has their columns."""
    stores, pools = result.variant.stores_of(result.instance), result.instance.pools
    return {**OPERATION_COLUMNS, **(STORE_COLUMNS if stores else {}), **(POOL_COLUMNS if pools else {})}


def move_columns(result: Result) -> dict[str, type]:
    has_units = any(units > 1 for units in result.instance.units.values())
    return {**MOVE_COLUMNS, **(MOVE_UNIT_COLUMNS if has_units else {})}


def _repetitions(result: Result, cycles: int) -> Iterator[tuple[Schedule, int, Fraction]]:
    """The schedule, with each repetition and how much later than repetition 0 it happens."""
    if (schedule := result.schedule) is None:
        raise RondoError(f"there is no schedule to list: {result.message or result.status}")
    if not 1 <= cycles <= MAX_CYCLES:
        raise InputError(f"cycles is {cycles}; it must be from 1 to {MAX_CYCLES:,}")
    cycles = cycles if result.variant.cyclic else 1
    per_cycle = max(map(len, (schedule.operations, schedule.moves, schedule.holds)))
    if cycles * per_cycle > MOST_ROWS:
        raise InputError(
            f"{cycles:,} cycles make {cycles * per_cycle:,} rows, and a table holds {MOST_ROWS:,}: "
            f"ask for {MOST_ROWS // per_cycle:,} cycles or fewer"
        )
    for repetition in range(cycles):
        yield schedule, repetition, repetition * schedule.value


def operation_rows(result: Result, cycles: int) -> Iterator[Row]:
    columns, holds = operation_columns(result), _Holds(result.schedule.holds if result.schedule else ())
    for schedule, repetition, later in _repetitions(result, cycles):
        for use in schedule.operations:
            times = (time + later for time in (use.arrive, use.start, use.end, use.leave))
            stored = holds.store_cells(use) if "store" in columns else ()
            served = holds.pool_cells(use, repetition, later) if "run_by" in columns else ()
            row: Row = *use.key, use.machine, repetition, *times, use.setup, use.blocked, use.critical
            yield *row, use.unit.at(repetition), *stored, *served


def move_rows(result: Result, cycles: int) -> Iterator[Row]:
    """A station counts as unit 1."""
    has_units = "to_unit" in move_columns(result)
    turns = {use.key: use.unit for use in result.schedule.operations} if result.schedule else {}
    for schedule, repetition, later in _repetitions(result, cycles):
        for move in schedule.moves:
            trip = move.source, move.target, repetition, move.start + later, move.end + later
            ends = ((move.job, move.copy, move.step - 1), move.key) if has_units else ()
            units = (turns[key].at(repetition) if key in turns else 1 for key in ends)
            yield *move.key, *trip, move.approach_from, move.approach, move.critical, *units


def hold_rows(result: Result, cycles: int) -> Iterator[Row]:
    for schedule, repetition, later in _repetitions(result, cycles):
        for hold in schedule.holds:
            held = hold.resource, hold.member.at(repetition) if hold.member else None, hold.purpose
            yield *held, *hold.key, repetition, hold.start + later, hold.end + later, hold.critical


class _Holds:
    """The holds of each operation, as cells of its row."""

    def __init__(self, holds: Iterable[Hold]) -> None:
        self.of: dict[tuple[StepKey, Purpose], list[Hold]] = defaultdict(list)
        for hold in holds:
            self.of[hold.key, hold.purpose].append(hold)

    def store_cells(self, use: ScheduledOperation) -> Row:
        waits = self.of.get((use.key, "waits"))
        return (waits[0].resource, waits[0].end - waits[0].start) if waits else ("", ZERO)

    def pool_cells(self, use: ScheduledOperation, repetition: int, later: Fraction) -> Row:
        def members(key: StepKey, purpose: Purpose) -> str:
            holds = self.of.get((key, purpose), ())
            return joined(f"{hold.resource} {hold.member.at(repetition)}" for hold in holds if hold.member)

        setup = (time + later if use.setup and time is not None else None for time in (use.setup_start, use.setup_end))
        return *setup, members(use.key, "runs"), members(use.key, "sets_up"), members((use.job, use.copy, 1), "carries")


def _frame(columns: Mapping[str, type], rows: Iterable[Row]) -> "pd.DataFrame":
    import pandas as pd  # slow to import, and the command line does without it

    return pd.DataFrame(list(rows), columns=list(columns)).astype(dict(columns))
