"""The tables that the CSV files, the workbook and the report are made of."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from datetime import datetime
from fractions import Fraction
from typing import Any, NamedTuple

from engine.analysis.circuit import circuit_of
from engine.analysis.metrics import metrics_of, schedule_of, stays_of
from engine.analysis.shares import shares_of
from engine.exports.clock import Clock
from engine.formats import tidy
from engine.graph import timing_of
from engine.model import Result
from engine.model.wording import value_name

Cell = str | int | float | Fraction | bool | datetime | None


class Table(NamedTuple):
    """`title` names its sheet in a workbook and its section in a report."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def schedule_table(result: Result, cycles: int = 1, clock: Clock | None = None) -> Table:
    table = Table("Schedule", list(tidy.OPERATION_COLUMNS), list(tidy.operation_rows(result, cycles)))
    return _with_clock(table, ("arrive", "start", "end", "leave"), clock)


def robot_table(result: Result, cycles: int = 1, clock: Clock | None = None) -> Table:
    table = Table("Robot moves", list(tidy.MOVE_COLUMNS), list(tidy.move_rows(result, cycles)))
    return _with_clock(table, ("start", "end"), clock)


def summary_table(result: Result) -> Table:
    shop, value, metrics = result.instance, schedule_of(result).value, metrics_of(result)
    rows: list[tuple[str, Cell]] = [
        ("Shop", shop.name),
        ("Source", shop.source),
        ("Time unit", shop.time_unit),
        (value_name(result.variant), value),
        ("As a fraction", str(value) if value.denominator > 1 else ""),
        ("Status", "proved optimal" if result.status == "optimal" else "not proved optimal"),
        ("Lower bound", result.lower_bound),
        ("Gap (share of the value)", result.gap),
        ("Parts in a set", len(metrics.flow_times)),
        ("Throughput (parts per time unit)", metrics.throughput),
        ("Average work in progress", metrics.average_wip),
        ("Peak work in progress", metrics.peak_wip),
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
    rows = [(each.resource.name, each.busy, each.blocked, each.setup, each.idle) for each in shares_of(result)]
    return Table("Machine use", ("machine", "busy", "blocked", "setup", "idle"), rows)


def parts_table(result: Result) -> Table:
    rows = [(*part, begin, end, end - begin) for part, (begin, end) in stays_of(schedule_of(result)).items()]
    return Table("Flow times", ("job", "copy", "enters", "leaves", "flow_time"), rows)


def circuit_table(result: Result) -> Table:
    steps = circuit_of(timing_of(result)).steps
    return Table("Critical circuit", ("rule", "delay", "height"), [(s.words, s.delay, s.height) for s in steps])


def shop_tables(result: Result) -> list[Table]:
    """The data behind the schedule, without what its rules leave unused."""
    shop, variant = result.instance, result.variant
    routes = [
        (job.name, job.quantity, number, machine, step.time_on(machine, variant.estimate), step.max_time)
        for job in shop.jobs
        for number, step in enumerate(job.operations, 1)
        for machine in step.times
    ]
    setups = [
        (machine, before, after, time)
        for machine, table in (shop.setups if variant.setups != "none" else {}).items()
        for before, row in table.items()
        for after, time in row.items()
    ]
    empty = shop.robot.empty if shop.robot and variant.robot else {}
    trips = empty if isinstance(empty, Mapping) else {"any place": {"any other": empty}}
    travel = [(here, there, time) for here, row in trips.items() for there, time in row.items()]
    links = [(*link.source, *link.target, link.lag, link.height) for link in shop.links]
    every = [
        Table("Routes", ("job", "quantity", "step", "machine", "time", "max_time"), routes),
        Table("Setups", ("machine", "from", "to", "time"), setups),
        Table("Robot travel", ("from", "to", "time"), travel),
        Table("Links", ("from_job", "from_step", "to_job", "to_step", "lag", "height"), links),
    ]
    return [table for table in every if table.rows]


def tradeoff_table(results: Iterable[Result]) -> Table:
    """One row for each point of a trade-off curve. The solve with no height has none in its row."""
    header = (
        "height_per",
        "height",
        "status",
        "cycle_time",
        "lower_bound",
        "average_wip",
        "peak_wip",
        "mean_flow_time",
    )
    rows = []
    for result in results:
        variant, metrics = result.variant, metrics_of(result) if result.schedule else None
        figures = (metrics.average_wip, metrics.peak_wip, metrics.mean_flow_time) if metrics else (None,) * 3
        kind = variant.height_per if variant.height else None
        rows.append((kind, variant.height, result.status, result.value, result.lower_bound, *figures))
    return Table("Trade-offs", header, rows)


def points_beside(result: Result, points: Iterable[Result]) -> list[Result]:
    """The trade-off points that belong in one file with `result`: of the same shop, under the same other rules."""
    rules = replace(result.variant, objective="cycle-time", height=None, height_per="shop")
    return [
        point
        for point in points
        if replace(point.variant, height=None, height_per="shop") == rules and point.instance == result.instance
    ]


def _with_clock(table: Table, columns: Sequence[str], clock: Clock | None) -> Table:
    """The clock times come last, so that the other columns keep their places."""
    if clock is None:
        return table
    places = [table.header.index(column) for column in columns]
    rows: Sequence[Sequence[Any]] = table.rows
    return Table(
        table.title,
        [*table.header, *(f"{column}_at" for column in columns)],
        [(*row, *(clock.at(row[place]) for place in places)) for row in rows],
    )
