"""Jobs from the tables of operations."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from typing import TypeVar

from engine.formats.core.names import Names, folded, tidy
from engine.formats.tables.grid import filled
from engine.formats.tables.rows import Ledger, Row, Rows
from engine.formats.tables.units import SECONDS
from engine.model import Job, Operation

Number = TypeVar("Number", int, Fraction)
Position = tuple[int, ...]


class Routes:
    """`job_lists` may give quantities. `steps` maps each job's steps, as the tables label them, to 1, 2, 3."""

    def __init__(self, tables: Sequence[Rows], job_lists: Sequence[Rows], jobs: Names, machines: Names) -> None:
        self.machines = machines
        self.steps: dict[str, dict[str, int]] = {}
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
        self.jobs = tuple(self._job(name, by_job[name], listed[name]) for name in [*jobs, ""] if name in by_job)

    def _job(self, name: str, by_position: dict[Position, list[Row]], listed: list[Row]) -> Job:
        steps = [by_position[position] for position in sorted(by_position)]
        self.steps[name] = {step_label(rows[0].text("step")): number for number, rows in enumerate(steps, 1)}
        rows = sorted((row for step in steps for row in step), key=lambda row: row.number) + listed
        return Job(
            name,
            tuple(self._operation(name, step) for step in steps),
            _agreed("quantity", "job", [(row, row.whole("quantity", 1)) for row in rows if row.text("quantity")]) or 1,
            _agreed_time("transport_out", "job", rows),
        )

    def _operation(self, job: str, rows: list[Row]) -> Operation:
        times: dict[str, Fraction] = {}
        optimistic: dict[str, Fraction] = {}
        pessimistic: dict[str, Fraction] = {}
        taken: dict[Hashable, Row] = {}
        for row in rows:
            machine, likely = self.machines.add(row.needed("machine")), row.time("time")
            if row.rows is not rows[0].rows:
                row.fault(f"this step of {job} is in {rows[0].seen_from(row)} too; give one shop at a time")
            elif len(rows) > 1:
                row.claim((job, machine), taken, f"this step's time on {machine}")
            times[machine] = likely or Fraction(0)
            if (low := row.time("optimistic")) is not None:
                optimistic[machine] = low
                if likely is not None and low > likely:
                    row.fault("the optimistic time is above the likely time")
            if (high := row.time("pessimistic")) is not None:
                pessimistic[machine] = high
                if likely is not None and high < likely:
                    row.fault("the pessimistic time is below the likely time")
        max_time, transport = (_agreed_time(column, "step", rows) for column in ("max_time", "transport"))
        return Operation(times, max_time, transport, optimistic, pessimistic)


def settle_unit(tables: Sequence[Rows], ledger: Ledger) -> None:
    """The shop's unit is that of its processing times: the one in their title, or else the least in their cells."""
    for table in tables:
        if unit := table.table.units["time"]:
            ledger.unit = ledger.unit or unit
            continue
        found = [(row, time) for row in table if (time := table.duration(row.text("time"), "time")) and time.amount]
        units = {time.unit or row.unit() for row, time in found} - {""}
        bare = next((row for row, time in found if not time.unit and not row.unit()), None)
        if bare and not ledger.unit and (len(units) > 1 or any(":" in row.text("time") for row, _ in found)):
            other = next(row for row, time in found if time.unit or row.unit())
            bare.fault(
                f"time is {tidy(bare.text('time'))}, but {tidy(other.text('time'))} in row {other.number}, so its unit "
                "is unclear; put one in the title, as in 'time (min)'"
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
    job = ""
    for at, row in enumerate(table.rows):
        named, label = jobs.add(row.text("job")), row.text("step")
        if named and len(filled(row.cells)) == 1 and any(not row.text("job") for row in table.rows[at + 1 : at + 2]):
            job = named
            continue
        above, above_label = latest.get(named or job, ((), ""))
        position: Position = (above[0] + 1 if above else 1,)
        if above and above_label and not named and not label:
            position, label = above, above_label
        elif numbered:
            step = row.whole("step", least=0)
            position = (-1, row.number) if step is None else (step,)
        elif labels and row.needed("step") and coded:
            position = _digits(label)
        elif label and folded(label) == folded(above_label):
            position = above
            table.note("alternatives", f"neighbouring rows with one step name are alternatives, as in row {row.number}")
        if not named and job and position >= above:
            table.note("merged", f"an empty job is the one above it, as in row {row.number}")
        elif not (job := named):
            row.fault("job is empty")
        latest[job] = position, label
        yield job, position, row


def _digits(label: str) -> Position:
    return tuple(map(int, re.findall(r"\d{1,18}", label)))


def _agreed_time(column: str, owner: str, rows: list[Row]) -> Fraction | None:
    return _agreed(column, owner, [(row, row.time(column)) for row in rows if row.text(column)])


def _agreed(column: str, owner: str, values: list[tuple[Row, Number | None]]) -> Number | None:
    """The one value that the rows of a job or step give. Any of them may leave it out."""
    given = [(row, value) for row, value in values if value is not None]
    if not given:
        return None
    first, agreed = given[0]
    for row, value in given:
        if value != agreed:
            row.fault(
                f"{column} is {tidy(row.text(column))}, but {tidy(first.text(column))} in {first.seen_from(row)} "
                f"of the same {owner}"
            )
    return agreed
