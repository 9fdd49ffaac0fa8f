"""Jobs from the tables of operations, and back."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from engine.formats.core.names import Names, folded, tidy
from engine.formats.core.numbers import parse_whole
from engine.formats.tables.cells.columns import Cell, Column
from engine.formats.tables.cells.grid import filled
from engine.formats.tables.cells.rows import Ledger, Row, Rows
from engine.formats.tables.cells.units import SECONDS
from engine.model import Instance, Job, Operation

Position = tuple[int | Fraction, ...]
Steps = dict[str | Position, int]
"""A job's steps as 1, 2, 3, each by its label in the tables and by its position."""


class Source(NamedTuple):
    """The rows of each of a job's steps; and all that speak of the job, in lists of jobs too."""

    steps: list[list[Row]]
    rows: list[Row]


class Routes:
    """`job_lists` may say what holds for a whole job, as any of its operations may."""

    def __init__(
        self, tables: Sequence[Rows], job_lists: Sequence[Rows], jobs: Names, machines: Names, pools: Names
    ) -> None:
        self.machines, self.pools, self.families = machines, pools, Names()
        self.steps: dict[str, Steps] = {}
        self.sources: dict[str, Source] = {}
        self._columns: dict[str, dict[str, None]] = defaultdict(dict)
        for table in (*tables, *job_lists):
            for name in table.table.places:
                self._columns[table.table.layout.named[name].per][name] = None
        listed = defaultdict(list)
        by_job: dict[str, dict[Position, list[Row]]] = defaultdict(lambda: defaultdict(list))
        for table in tables:
            for job, position, row in _placed(table, jobs):
                machines.add(row.text("machine"))
                by_job[job][position].append(row)
        for row in (row for table in job_lists for row in table):
            if (name := jobs.find(row.text("job")) or "") in by_job:
                listed[name].append(row)
            elif row.text("job"):
                row.rows.note(row.text("job"), f"{tidy(row.text('job'))!r} has no operations, and is left out")
            else:
                row.rows.note("", f"a row without a job is left out, such as row {row.number}")
        order = by_job if tables and tables[0].ledger.typed else [*jobs, ""]
        self.jobs = tuple(self._job(name, by_job[name], listed[name]) for name in order if name in by_job)

    def _job(self, name: str, by_position: dict[Position, list[Row]], listed: list[Row]) -> Job:
        steps = sorted(by_position.items())
        self.steps[name] = {
            key: number for number, (at, rows) in enumerate(steps, 1) for key in (at, step_label(rows[0].text("step")))
        }
        rows = sorted((row for _, step in steps for row in step), key=lambda row: row.number) + listed
        self.sources[name] = Source([step for _, step in steps], rows)
        operations = tuple(self._operation(name, step) for _, step in steps)
        return Job(name, operations, **agreed(self._columns["job"], "job", rows, self._value))

    def _operation(self, job: str, rows: list[Row]) -> Operation:
        times: dict[str, Fraction] = {}
        by_machine: dict[str, Any] = defaultdict(dict)
        taken: dict[Hashable, Row] = {}
        for row in rows:
            machine = self.machines.add(row.needed("machine"))
            own = agreed(self._columns["machine"], "row", [row])
            likely = Fraction(0) if "per_piece" in own and not row.text("time") else row.time("time")
            if row.rows is not rows[0].rows:
                row.fault("step", f"this step of {job} is in {rows[0].seen_from(row)} too; give one shop at a time")
            elif len(rows) > 1:
                row.claim("machine", (job, machine), taken, f"this step's time on {machine}")
            times[machine] = likely or Fraction(0)
            for column, value in own.items():
                by_machine[column][machine] = value
            if likely is not None and own.get("optimistic", likely) > likely:
                row.fault("optimistic", "the optimistic time is above the likely time")
            if likely is not None and own.get("pessimistic", likely) < likely:
                row.fault("pessimistic", "the pessimistic time is below the likely time")
        return Operation(times, **by_machine, **agreed(self._columns["step"], "step", rows, self._value))

    def _value(self, row: Row, column: str) -> Any:
        if column == "needs":
            return row.members(column, self.pools, "one of the shop's pools, which have a table of their own") or None
        if column in ("lot", "batch") and not row.rows.ledger.exact and parse_whole(row.text(column)) == 0:
            return None
        value = row.value(column)
        if column == "max_time" and value == 0 and row.rows.details.title(column) != column and row.time("time"):
            row.rows.note("no limit", f"a longest stay of 0 is read as no limit, as in row {row.number}")
            return None
        if column == "family" and value and not row.rows.ledger.exact:
            return self.families.add(str(value))
        return value


def step_rows(shop: Instance, columns: Sequence[Column]) -> Iterator[list[Cell]]:
    """What holds for a whole job or step stands in its first row."""
    for job in shop.jobs:
        owners: dict[str, object] = {"job": job}
        for number, step in enumerate(job.operations, 1):
            owners["step"] = step
            for machine, time in step.times.items():
                cells: dict[str, Cell] = {"job": job.name, "step": number, "machine": machine, "time": time}
                for column in columns:
                    if column.per == "machine":
                        cells[column.name] = getattr(step, column.name).get(machine)
                    elif column.per in owners:
                        cells[column.name] = column.cell(getattr(owners[column.per], column.name))
                yield [cells.get(column.name) for column in columns]
                owners.clear()


def agreed(
    columns: Iterable[str], owner: str, rows: Sequence[Row], read: Callable[[Row, str], Any] = Row.value
) -> dict[str, Any]:
    """For each column, the one value that the rows of a job, step or machine give. Any of them may leave it out."""
    values = {}
    for column in columns:
        given = [(row, value) for row in rows if row.text(column) and (value := read(row, column)) is not None]
        for row, value in given:
            first, values[column] = given[0]
            if value != values[column]:
                there = f"{tidy(first.text(column))} in {first.seen_from(row)} of the same {owner}"
                row.fault(column, f"{row.label(column)} is {tidy(row.text(column))}, but {there}")
    return values


def settle_unit(tables: Sequence[Rows], ledger: Ledger) -> None:
    """The shop's unit is that of its processing times: the one in their title, or else the least in their cells."""
    for table in tables:
        if unit := table.table.units.get("time"):
            ledger.unit = ledger.unit or unit
            continue
        found = [(row, time) for row in table if (time := table.duration(row.text("time"), "time")) and time.amount]
        stated = [(row, time.unit or row.measure("time").unit) for row, time in found]
        units = {unit for _, unit in stated} - {""}
        bare = next((row for row, unit in stated if not unit), None)
        if bare and not ledger.unit and (len(units) > 1 or any(":" in row.text("time") for row, _ in found)):
            other = next(row for row, unit in stated if unit)
            mixed = f"time is {tidy(bare.text('time'))}, but {tidy(other.text('time'))} in row {other.number}"
            bare.fault("time", f"{mixed}, so its unit is unclear; {ledger.unit_advice}")
        elif bare and units and not ledger.unit:
            table.note(
                "bare", f"a time without a unit, as in row {bare.number}, is read in {min(units)} like the others"
            )
        ledger.unit = ledger.unit or min(units, key=SECONDS.__getitem__, default="")


def step_label(text: str) -> str:
    """The same for 10, 010 and 10.0."""
    label = folded(text)
    return re.sub(r"[.,]0+$", "", label).lstrip("0") or label[:1]


def _placed(table: Rows, jobs: Names) -> Iterator[tuple[str, Position, Row]]:
    """Each row with its job and its place in the route. An empty job, as under a merged cell, is the one above."""
    labels = {row.text("step") for row in table} - {""}
    numbered = any(table.duration(label, "step") for label in labels)
    coded = len({re.sub(r"\d+", "#", folded(label)) for label in labels}) == 1 and all(map(_digits, labels))
    if labels and not numbered and not coded:
        table.note("steps", "the steps have names and no numbers, so the order of the rows is the route")
    latest: dict[str, tuple[Position, str]] = {}
    highest: dict[str, int | Fraction] = defaultdict(int)
    spelt: dict[tuple[str, Position], str] = {}
    job = ""
    for at, row in enumerate(table.rows):
        if row.joins:
            yield job, latest[job][0], row
            continue
        named, label = jobs.add(row.text("job")), row.text("step")
        if named and len(filled(row.cells)) == 1 and any(not row.text("job") for row in table.rows[at + 1 : at + 2]):
            job = named
            continue
        above, above_label = latest.get(named or job, ((), ""))
        position: Position = (highest[named or job] + 1,)
        if above and above_label and not named and not label:
            position, label = above, above_label
        elif numbered and not label:
            table.note("next", f"an empty step is the job's next one, as in row {row.number}")
        elif numbered:
            step = row.bare_number("step", "a number, 0 or more")
            position = (-1, row.number) if step is None else (step if step.denominator > 1 else step.numerator,)
            if step and step.denominator > 1 and (first := spelt.setdefault((named or job, position), label)) != label:
                table.note("same", f"step {tidy(label)} is the same number as {tidy(first)}, so they are alternatives")
        elif labels and row.needed("step") and coded:
            position = _digits(label)
        elif label and above and folded(label) == folded(above_label):
            position = above
            table.note("alternatives", f"neighbouring rows with one step name are alternatives, as in row {row.number}")
        if not named and job and position >= above:
            table.note("merged", f"an empty job is the one above it, as in row {row.number}")
        elif not (job := named):
            row.fault("job", "job is empty")
        latest[job], highest[job] = (position, label), max(highest[job], position[0])
        yield job, position, row


def _digits(label: str) -> Position:
    return tuple(map(int, re.findall(r"\d{1,18}", label)))
