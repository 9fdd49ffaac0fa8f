"""The tables that the CSV files, the workbook and the report are made of."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from datetime import datetime
from fractions import Fraction
from typing import Any, NamedTuple

from engine.analysis.circuit import circuit_of
from engine.analysis.cycles import resources_of, spans_of
from engine.analysis.levels import peak
from engine.analysis.levers import CAP, HEIGHT, Lever, lever_of
from engine.analysis.metrics import counted_as, metrics_of, pieces_of, schedule_of
from engine.analysis.points import points_of
from engine.analysis.shares import shares_of
from engine.exports.clock import Clock
from engine.formats import tidy
from engine.graph import Kind, timing_of
from engine.model import Result
from engine.model.instance import ZERO
from engine.model.wording import proof_words, value_name

Cell = str | int | float | Fraction | bool | datetime | None


class Table(NamedTuple):
    """`title` names its sheet in a workbook and its section in a report."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def schedule_table(result: Result, cycles: int = 1, clock: Clock | None = None) -> Table:
    table = Table("Schedule", list(tidy.operation_columns(result)), list(tidy.operation_rows(result, cycles)))
    table = _with_clock(table, ("arrive", "start", "end", "leave"), clock)
    return _with_clock(table, ("setup_start", "setup_end"), clock, "carried_by") if result.instance.pools else table


def robot_table(result: Result, cycles: int = 1, clock: Clock | None = None) -> Table:
    table = Table("Robot moves", list(tidy.move_columns(result)), list(tidy.move_rows(result, cycles)))
    return _with_clock(table, ("start", "end"), clock)


def holds_table(result: Result, cycles: int = 1, clock: Clock | None = None) -> Table:
    table = Table("Stores and pools", tidy.HOLD_COLUMNS, list(tidy.hold_rows(result, cycles)))
    return _with_clock(table, ("start", "end"), clock)


def timed_tables(result: Result, cycles: int, clock: Clock | None) -> list[Table]:
    """The operations, and the moves and holds if there are any."""
    every = (table(result, cycles, clock) for table in (schedule_table, robot_table, holds_table))
    return [table for table in every if table.rows]


def summary_table(result: Result) -> Table:
    shop, value, metrics = result.instance, schedule_of(result).value, metrics_of(result)
    piece, part = counted_as(shop)
    in_lots = " (lots)" if part == "lot" else ""
    rows: list[tuple[str, Cell]] = [
        ("Shop", shop.name),
        ("Source", shop.source),
        ("Time unit", shop.time_unit),
        (value_name(result.variant), value),
        ("As a fraction", str(value) if value.denominator > 1 else ""),
        ("Status", proof_words(result)),
        ("Lower bound", result.lower_bound),
        ("Gap (share of the value)", result.gap),
        (f"{part.capitalize()}s in a set", len(metrics.flow_times)),
        ("Pieces in a set", pieces_of(shop) if in_lots else None),
        (f"Throughput ({piece}s per time unit)", metrics.throughput),
        (f"Average work in progress{in_lots}", metrics.average_wip),
        (f"Lower bound on average work in progress{in_lots}", result.wip_lower_bound),
        (f"Peak work in progress{in_lots}", metrics.peak_wip),
        (f"Cap on work in progress{in_lots}", result.variant.max_wip),
        ("Mean flow time", metrics.mean_flow_time),
        ("Solver", result.solver),
        ("Seconds to solve", round(result.seconds, 3)),
        *(("Note", note) for note in result.notes),
    ]
    return Table("Summary", ("figure", "value"), [row for row in rows if row[1] not in ("", None)])


def rules_table(result: Result) -> Table:
    settings = asdict(result.variant).items()
    return Table("Rules", ("setting", "value"), [(name, "none" if v is None else v) for name, v in settings])


def machines_table(result: Result) -> Table:
    """Shares of the cycle. The robot is busy when loaded, and its empty travel counts as setup."""
    shares = shares_of(result)
    header = ("machine", "busy", "blocked", "setup", "idle", "waiting", "kind", "count")
    rows = [
        (
            each.resource.name,
            each.busy,
            each.blocked,
            each.setup,
            each.idle,
            each.waiting,
            each.kind,
            each.resource.capacity,
        )
        for each in shares
    ]
    is_plain = all(each.kind in ("machine", "robot") and each.resource.capacity == 1 for each in shares)
    width = header.index("waiting") if is_plain else len(header)
    return Table("Machine use", header[:width], [row[:width] for row in rows])


def fill_tables(result: Result) -> list[Table]:
    """How many parts wait in each store, and for how long, if the shop has stores."""
    schedule, rows = schedule_of(result), []
    for store in resources_of(result) if result.variant.stores_of(result.instance) else ():
        if store.order == Kind.STORE:
            stays = [(span.begin, span.end) for span in spans_of(store, schedule)]
            waits = [end - begin for begin, end in stays]
            average = sum(waits, ZERO) / (schedule.value or 1)
            most = peak(stays, schedule.value if result.variant.cyclic else ZERO)
            rows.append((store.name, store.capacity or "no limit", average, most, max(waits, default=ZERO)))
    return [Table("Store fill", ("store", "places", "average", "peak", "longest_wait"), rows)] if rows else []


def parts_table(result: Result) -> Table:
    rows = [(*part, begin, end, end - begin) for part, (begin, end) in schedule_of(result).stays.items()]
    return Table("Flow times", ("job", "copy", "enters", "leaves", "flow_time"), rows)


def circuit_table(result: Result) -> Table:
    steps = circuit_of(timing_of(result)).steps
    return Table("Critical circuit", ("rule", "delay", "height"), [(s.words, s.delay, s.height) for s in steps])


def tradeoff_table(results: Iterable[Result], lever: Lever | None = None) -> Table:
    """One row for each point of a trade-off. Without a `lever`, it is the one in which the results differ."""
    header = (
        *("height_per", "height", "status", "cycle_time", "lower_bound", "average_wip", "peak_wip", "mean_flow_time"),
        *("swept", "swept_name", "swept_value", "wip_lower_bound", "on_front", "time_per_piece", "pieces_in_shop"),
    )
    listed, rows = list(results), []
    lever = lever or (lever_of(listed) if listed else HEIGHT)
    for point in points_of(lever, listed):
        result = point.result
        variant, metrics = result.variant, metrics_of(result) if result.schedule else None
        figures = (metrics.average_wip, metrics.peak_wip, metrics.mean_flow_time) if metrics else (None,) * 3
        height = (variant.height_per if variant.height else None, variant.height)
        swept = (lever.kind, lever.name or None, point.value)
        lean = (result.wip_lower_bound, point.front is not None if lever == CAP else None)
        ending = (result.status, result.value, result.lower_bound)
        rows.append((*height, *ending, *figures, *swept, *lean, point.time_per_piece, point.pieces_in_shop))
    return Table("Trade-offs", header, rows)


def points_beside(result: Result, points: Iterable[Result], lever: Lever = HEIGHT) -> list[Result]:
    """The trade-off points that belong in one file with `result`: of the same shop, under the same other rules."""
    return [point for point in points if lever.reaches(result.instance, result.variant, point)]


def _with_clock(table: Table, columns: Sequence[str], clock: Clock | None, after: str = "critical") -> Table:
    """The clock times follow the column `after`, which was the last when they were new. So all keep their places."""
    if clock is None:
        return table
    places, cut = [table.header.index(column) for column in columns], table.header.index(after) + 1
    rows: Sequence[Sequence[Any]] = table.rows
    return Table(
        table.title,
        [*table.header[:cut], *(f"{column}_at" for column in columns), *table.header[cut:]],
        [(*row[:cut], *_stamps([row[at] for at in places], clock), *row[cut:]) for row in rows],
    )


def _stamps(times: Sequence[Any], clock: Clock) -> list[datetime | None]:
    """Of `times`, the first half are beginnings, and the others end what the last of these began."""
    half = len(times) // 2
    since = [None] * half + [times[half - 1]] * half
    return [None if time is None else clock.at(time, begun) for time, begun in zip(times, since, strict=True)]
