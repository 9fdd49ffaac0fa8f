"""Which rows make one job: a recipe without a name, and each order for a part."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

from engine.formats.core.names import Names, folded, tidy
from engine.formats.tables.cells.grid import filled
from engine.formats.tables.cells.rows import Row, Rows
from engine.formats.tables.own.routes import step_label
from engine.model import InputError
from engine.model.limits import MAX_NAME
from engine.model.wording import some_of


def name_recipe(table: Rows, alone: bool) -> None:
    """Steps without a column of jobs are one job, which is named after their sheet or file."""
    if "job" in table.table.places:
        return
    if not alone and "step" not in table.table.places:
        raise InputError(f"{table.name}: the column 'job' is missing; a table of operations needs job, machine, time")
    name = tidy(table.table.grid.label.encode(errors="replace").decode())[:MAX_NAME] or "Job"
    table.rows = [row.saying(job=name) for row in table]
    table.note("recipe", f"no column names a job, so the rows are the steps of one job, {name!r}")


def split_orders(table: Rows) -> dict[str, str]:
    """Orders that each take a part through its route are a job each. Returns the part of each such job."""
    if "order" not in table.table.places:
        return {}
    rows, orders = with_jobs(table), []
    visits: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    order = ""
    for part, row in rows:
        orders.append(order := " ".join(map(tidy, filled(row.each("order")))) or order)
        visits[part][order].add(step_label(row.text("step")) or folded(row.text("machine")))
    repeated = {part for part, own in visits.items() if sum(map(len, own.values())) > len(set().union(*own.values()))}
    if "step" not in table.table.places:
        repeated |= {part for part, own in visits.items() if len(own) > 1 and any(len(v) > 1 for v in own.values())}
    if not repeated:
        return {}
    jobs = [
        f"{part} {order}".strip() if part in repeated else part for (part, _), order in zip(rows, orders, strict=True)
    ]
    keep_rows(table, [(job, row) for job, (_, row) in zip(jobs, rows, strict=True)])
    part_of = {job: part for job, (part, _) in zip(jobs, rows, strict=True) if job != part}
    table.note("orders", f"each order for a part is a job of its own: {some_of(list(part_of))}")
    return part_of


def add_up_orders(table: Rows, part_of: Mapping[str, str]) -> None:
    """In a list of orders, those for one part add up."""
    parts = Names(part_of.values())
    by_job = defaultdict(list)
    for at, row in enumerate(table.rows):
        if part := parts.find(row.text("job")):
            job = " ".join([part, *map(tidy, filled(row.each("order")))])
            if job in part_of:
                row = table.rows[at] = row.saying(job=job)
            elif len(table.table.places) > 1:
                row.fault(
                    "job", f"{part} has several orders among the operations; add a column that says which is meant"
                )
        by_job[folded(row.text("job"))].append(at)
    for column in ("quantity", "order_qty", "demand") if "order" in table.table.places else ("order_qty",):
        for places in (places for places in by_job.values() if len(places) > 1 and column in table.table.places):
            total = sum((Fraction(table.rows[at].value(column) or 0) for at in places), Fraction(0))
            for at in places:
                table.rows[at] = table.rows[at].saying(**{column: str(total)})
            table.note(
                "added", f"the orders for one part are added up, as for {tidy(table.rows[places[0]].text('job'))}"
            )


def with_jobs(table: Rows) -> list[tuple[str, Row]]:
    """Each row with its job, which an empty cell takes from above. A row that only names a job is left out."""
    names, job, rows = Names(), "", []
    for row in table:
        job = names.add(row.text("job")) or job
        if len(filled(row.cells)) > 1 or not row.text("job"):
            rows.append((job, row))
    return rows


def keep_rows(table: Rows, rows: Sequence[tuple[str, Row]]) -> None:
    """Each job's first row names it, as the row that did may be gone."""
    table.rows = [
        row.saying(job=job) if row.text("job") or not at or job != rows[at - 1][0] else row
        for at, (job, row) in enumerate(rows)
    ]
