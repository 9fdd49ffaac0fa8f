"""Lots, orders, demand, ovens and moulds: whether a time is for a piece or a lot, and how many pieces a lot has."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import lcm
from typing import Any

from engine.formats.core.reading import TableSummary
from engine.formats.tables.cells.rows import Row, Rows
from engine.formats.tables.meanings.asking import ask, doubt_about
from engine.formats.tables.own.routes import agreed
from engine.formats.tables.planners.sources import Sources, says_anything
from engine.model import Instance, Job, Operation

LARGEST_FULL_LOT = 1000
"""A lot that fills every oven and mould of its route is chosen only up to this size."""
_SIZES = ("lot", "order_qty", "batch")


def with_pieces(shop: Instance, sources: Sources) -> Instance:
    if not sources.having(*_SIZES, "demand", "capacity", "units", "extra") and not any(map(_is_told, sources.routings)):
        return shop
    in_lots = bool(sources.having(*_SIZES, "demand")) or not _capacities_are_places(sources)
    by_piece = {table for table in sources.routings if _is_by_piece(table, sources, in_lots)}
    for table in by_piece:
        _show_as_per_piece(table)
    jobs = tuple(_job(job, sources, by_piece, in_lots) for job in shop.jobs)
    return replace(shop, jobs=jobs, units=_units(shop, sources, ("units",) if in_lots else ("units", "capacity")))


def with_period(texts: dict[str, Any], tables: Sequence[Rows]) -> dict[str, Any]:
    """The shop's texts, with the period that the titles of its demands name."""
    period = texts.get("demand_period")
    for table in (table for table in tables if table.details.period):
        title, own = table.details.title("demand"), table.details.period
        if period and period != own:
            table.ledger.fault(f"{title!r} is for a {own}, but the shop's other demands are for a {period}", table.name)
        table.note("period", f"{title!r} is read as the demand, in pieces a {own}")
        period = period or own
    return texts | {"demand_period": period} if period else texts


def _is_told(table: Rows) -> bool:
    return table.details.answer("time") == "per_piece"


def _capacities_are_places(sources: Sources) -> bool:
    """Without lots, an oven for four is four places, unless the number depends on the part."""
    sizes = defaultdict(set)
    for row in (row for table in sources.routings for row in table if says_anything(row, "capacity")):
        sizes[sources.machine(row)].add(row.value("capacity"))
    return all(len(own) == 1 for own in sizes.values())


def _is_by_piece(table: Rows, sources: Sources, in_lots: bool) -> bool:
    """Whether the table's times are for one piece. Rondo's own `time` beside its own `lot` never is."""
    details, places = table.details, table.table.places
    if _is_told(table):
        return True
    titles = [
        (column, own.details.title(column))
        for column in (*_SIZES, "demand", "capacity")
        for own in sources.having(column)
    ]
    is_own = all(title == column != "capacity" for column, title in [*titles, ("time", details.title("time"))])
    if not in_lots or "per_piece" in places or is_own:
        return False
    bases = {row.measure("time").basis for row in table}
    has_lots = bool(sources.having("lot", "order_qty"))
    is_bound = any(says_anything(row, column) for row in table for column in ("max_time", "optimistic", "pessimistic"))
    at_once = bool(sources.having("batch", "capacity"))
    if bases == {"lot"} or (bases == {"load"} and not at_once) or (is_bound and not has_lots):
        return False
    if bases != {""} or "base" in places or (not is_bound and ("setup" in places or (at_once and not has_lots))):
        return True
    if has_lots:
        beside = " and ".join(dict.fromkeys(repr(title) for _, title in titles))
        why = f"could be the time of one {'load' if at_once else 'piece'}, or of the whole lot, beside {beside}"
        doubt = doubt_about(table.table.layout, table.name, details.title("time"), why, ("per_piece", "per_lot"))
        raise ask(table.ledger.reading, table.name, doubt)
    return False


def _show_as_per_piece(table: Rows) -> None:
    title, reading = table.details.title("time"), table.ledger.reading
    if not _is_told(table) and any(row.measure("time").basis in ("", "run", "cycle") for row in table):
        table.note("piece", f"{title!r} is read as the time for one piece, not for a whole lot")

    def shown(summary: TableSummary) -> TableSummary:
        columns = (
            column._replace(question=column.question._replace(answer="per_piece"))
            if column.question.answer == "time"
            else column
            for column in summary.columns
        )
        return summary._replace(columns=tuple(columns))

    if not any(row.measure("time").rate for row in table):
        reading.tables = [shown(summary) if summary.name == table.name else summary for summary in reading.tables]


def _job(job: Job, sources: Sources, by_piece: set[Rows], in_lots: bool) -> Job:
    steps = tuple(_step(step, rows, sources, rows[0].rows in by_piece, in_lots) for step, rows in sources.steps(job))
    job, rows = replace(job, operations=steps), sources.of_job[job.name].rows
    sized, counted, ordered = (next((r for r in rows if _count(r, c)), None) for c in ("lot", "quantity", "order_qty"))
    if ordered:
        pieces, title = agreed(["order_qty"], "job", rows, _count)["order_qty"], ordered.rows.details.title("order_qty")
        if not sized:
            ordered.rows.note("ordered", f"the pieces under {title!r} travel together as one lot")
            return replace(job, lot=pieces)
        if job.demand is None and not counted:
            ordered.rows.note(
                "lots", f"the pieces under {title!r} are made in each cycle, in as many full lots as they need"
            )
            return replace(job, quantity=-(-pieces // job.lot))
        ordered.rows.note("unused", f"the column {title!r} is not used, as the lot size and the amount are given")
    if sized and counted:
        _require_lots_meant(job, sized, counted)
    batches = [step.batch for step in steps if step.batch > 1 and step.per_piece]
    if sized or rows[0].rows not in by_piece:
        return job
    if counted and (batches or counted.rows.details.title("quantity") != "quantity"):
        counted.rows.note(
            "pieces", f"the pieces under {counted.rows.details.title('quantity')!r} travel together as one lot"
        )
        return replace(job, lot=job.quantity, quantity=1)
    if not batches:
        return job
    lot = full if (full := lcm(*batches)) <= LARGEST_FULL_LOT else max(batches)
    rows[0].rows.note("full", f"without a lot size, a lot is as many pieces as are done at once: {lot} of {job.name}")
    return replace(job, lot=lot)


def _require_lots_meant(job: Job, sized: Row, counted: Row) -> None:
    """A planner's `Qty` of 200 beside a lot size of 50 may well count pieces."""
    table = counted.rows
    title = table.details.title("quantity")
    if (
        job.lot == 1
        or title == "quantity"
        or table.details.answer("quantity")
        or sized.rows.details.title("lot") == "lot"
    ):
        return
    if job.quantity >= job.lot or (job.quantity > 1 and "batch" in sized.rows.details.title("lot").casefold()):
        why = "could count the pieces ordered, or the lots in a cycle (quantity)"
        doubt = doubt_about(table.table.layout, table.name, title, why, ("order_qty", "quantity", "demand"))
        raise ask(table.ledger.reading, table.name, doubt)
    table.note("quantity", f"{title!r} is read as the number of lots in a cycle")


def _step(step: Operation, rows: list[Row], sources: Sources, by_piece: bool, in_lots: bool) -> Operation:
    times, per_piece, batch = dict(step.times), dict(step.per_piece), step.batch
    ovens = [own for row in rows if (own := sources.stating(row, "capacity"))] if in_lots else []
    if size := agreed(["capacity"], "step", ovens, _count).get("capacity"):
        batch = size
    stating, column = (ovens[0].rows, "capacity") if size else (rows[0].rows, "batch")
    if batch > 1 and (title := stating.details.title(column)) != "batch":
        stating.note("batch", f"a step with a number under {title!r} does so many pieces of a lot at once")
    for row in rows:
        machine, basis = sources.machine(row), row.measure("time").basis
        is_loaded = basis == "load" and batch > 1 and machine not in per_piece
        if is_loaded or (by_piece and basis not in ("lot", "load")):
            at_once = batch if basis == "piece" and row.measure("time").rate else 1  # a rate has counted them already
            times[machine], per_piece[machine] = Fraction(0), times[machine] * at_once
            if step.optimistic or step.pessimistic:
                row.fault("time", "estimates are for a whole lot, so they cannot stand beside a time per piece")
        times[machine] += _extra(row)
    return replace(step, times=times, per_piece=per_piece, batch=batch)


def _extra(row: Row) -> Fraction:
    """The sum of the row's extra times, each in the unit of its own column."""
    details, total = row.rows.details, Fraction(0)
    for index, cell in zip(details.columns.get("extra", ()), row.each("extra"), strict=True):
        measure = row.measure("extra") if index == row.rows.table.places["extra"] else details.measures[index]
        total += row.saying(extra=cell).measured("extra", measure).time("extra") or 0
    return total


def _count(row: Row, column: str) -> Any:
    """Exports write 0 for an empty number."""
    is_given = column in row.rows.table.layout.named and row.text(column).strip(" 0.,")
    return (row.value(column) or None) if is_given else None


def _units(shop: Instance, sources: Sources, columns: Sequence[str]) -> dict[str, int]:
    units = dict(shop.units)
    for column in columns:
        by_machine = defaultdict(list)
        for row in (row for table in sources.having(column) for row in table if row.text("machine")):
            by_machine[sources.machine(row)].append(row)
        for machine, rows in by_machine.items():
            if (count := agreed([column], "machine", rows, _count).get(column, 1)) > 1:
                units[machine] = count if column == "units" else count * units.get(machine, 1)
                if column == "capacity":
                    title = rows[0].rows.details.title(column)
                    rows[0].rows.note("places", f"{title!r} is read as places for one part each: {count} in {machine}")
    return units
