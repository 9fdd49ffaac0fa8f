"""A shop from its tables: operations, setups and robot travel."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, TypeVar

from engine.formats.numbers import parse_number, parse_whole
from engine.formats.table import Table
from engine.model import InputError, Instance, Job, Operation, Robot
from engine.model.validate import instance_faults

Number = TypeVar("Number", int, Fraction)


class Layout(NamedTuple):
    name: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()


OPERATIONS = Layout(
    "operations",
    ("job", "machine", "time"),
    ("step", "quantity", "max_time", "transport", "transport_out", "optimistic", "pessimistic"),
)
SETUPS = Layout("setups", ("machine", "from", "to", "time"))
TRAVEL = Layout("robot travel", ("from", "to", "time"))
INPUT_NAMES, OUTPUT_NAMES = ("in", "input"), ("out", "output")


def layout_of(table: Table) -> Layout:
    if "job" in table.columns or not {"from", "to"} & set(table.columns):
        return OPERATIONS
    return SETUPS if "machine" in table.columns else TRAVEL


def shop_of_tables(tables: Sequence[Table], base: Instance | None = None) -> Instance:
    """The shop that `tables` describe, or `base` with the setups and the robot that they add. It may have no jobs."""
    faults: list[str] = []
    rows: dict[Layout, list[_Row]] = {OPERATIONS: [], SETUPS: [], TRAVEL: []}
    for table in tables:
        rows[layout_of(table)] += _rows(table, faults)
    shop = base or _routes(rows[OPERATIONS])
    if rows[SETUPS]:
        if shop.setups:
            faults.append(f"{rows[SETUPS][0].table}: the shop's own file has setups already")
        shop = replace(shop, setups=_setups(rows[SETUPS], shop))
    if rows[TRAVEL]:
        if shop.robot:
            faults.append(f"{rows[TRAVEL][0].table}: the shop's own file has a robot already")
        shop = replace(shop, robot=_robot(rows[TRAVEL], shop))
    faults += [
        f"{row.table} row {row.number}: {fault}" for kind in rows.values() for row in kind for fault in row.faults
    ]
    if shop.jobs and not faults:  # without jobs, the caller knows better what is missing
        faults = instance_faults(shop)
    if faults:
        raise InputError(faults)
    return shop


@dataclass
class _Row:
    """Reading a faulty cell notes the fault and gives an empty value, so that reading goes on."""

    table: str
    number: int
    cells: dict[str, str]
    faults: list[str]

    def name(self, column: str, known: Collection[str] = (), kind: str = "") -> str:
        name = self.cells.get(column, "")
        if name and known and name not in known:
            self.faults.append(f"{name!r} is not {kind}")
        return name

    def time(self, column: str) -> Fraction | None:
        if not (text := self.cells.get(column)):
            return None
        if (time := parse_number(text)) is None or time < 0:
            self.faults.append(f"{column} is {text!r}; it must be a number, 0 or more")
            return None
        return time

    def whole(self, column: str, least: int) -> int | None:
        if not (text := self.cells.get(column)):
            return None
        if (number := parse_whole(text)) is None or number < least:
            self.faults.append(f"{column} is {text!r}; it must be a whole number, at least {least}")
            return None
        return number

    def claim(self, key: tuple[str, ...], taken: dict[Hashable, "_Row"], what: str) -> None:
        """Note a fault if an earlier row has the same key."""
        if all(key) and (first := taken.setdefault(key, self)) is not self:
            self.faults.append(f"{what} is given in {first.seen_from(self)} already")

    def seen_from(self, other: "_Row") -> str:
        return f"row {self.number}" if self.table == other.table else f"{self.table} row {self.number}"


def _rows(table: Table, faults: list[str]) -> Iterator[_Row]:
    layout = layout_of(table)
    faults += [f"{table.name}: {fault}" for fault in _header_faults(table, layout)]
    needed = [column for column in (*layout.required, "step") if column in table.columns]
    named = {index for index, column in enumerate(table.columns) if column}
    for number, texts in table.rows:
        cells = dict(zip(table.columns, texts, strict=False))
        row = _Row(table.name, number, cells, [f"{column} is empty" for column in needed if not cells.get(column)])
        if stray := [text for index, text in enumerate(texts) if text and index not in named]:
            row.faults.append(f"{stray[0]!r} stands under no column; decimals take a point, not a comma")
        yield row


def _header_faults(table: Table, layout: Layout) -> Iterator[str]:
    known = layout.required + layout.optional
    for column in layout.required:
        if column not in table.columns:
            yield f"the column {column!r} is missing; a table of {layout.name} needs {', '.join(layout.required)}"
    for column, count in Counter(filter(None, table.columns)).items():
        if column not in known:
            yield f"a table of {layout.name} has no column {column!r}; its columns are {', '.join(known)}"
        elif count > 1:
            yield f"{count} columns are named {column!r}"
    if layout == OPERATIONS and not table.rows:
        yield "there are no rows under the header"


def _routes(rows: list[_Row]) -> Instance:
    by_job = defaultdict(list)
    for row in rows:
        by_job[row.name("job")].append(row)
    machines = dict.fromkeys(filter(None, (row.name("machine") for row in rows)))
    return Instance(tuple(machines), tuple(_job(name, own_rows) for name, own_rows in by_job.items()))


def _job(name: str, rows: list[_Row]) -> Job:
    steps = defaultdict(list)
    for position, row in enumerate(rows):
        step = row.whole("step", least=0)
        steps[(step is None, position if step is None else step)].append(row)
    return Job(
        name,
        tuple(_operation(steps[step]) for step in sorted(steps)),
        _agreed("quantity", "job", [(row, row.whole("quantity", least=1)) for row in rows]) or 1,
        _agreed("transport_out", "job", [(row, row.time("transport_out")) for row in rows]),
    )


def _operation(rows: list[_Row]) -> Operation:
    times: dict[str, Fraction] = {}
    optimistic: dict[str, Fraction] = {}
    pessimistic: dict[str, Fraction] = {}
    taken: dict[Hashable, _Row] = {}
    for row in rows:
        machine, likely = row.name("machine"), row.time("time")
        row.claim((row.name("job"), machine), taken, f"this step's time on {machine}")
        times[machine] = likely or Fraction(0)
        if (low := row.time("optimistic")) is not None:
            optimistic[machine] = low
            if likely is not None and low > likely:
                row.faults.append("the optimistic time is above the likely time")
        if (high := row.time("pessimistic")) is not None:
            pessimistic[machine] = high
            if likely is not None and high < likely:
                row.faults.append("the pessimistic time is below the likely time")
    max_time = _agreed("max_time", "step", [(row, row.time("max_time")) for row in rows])
    transport = _agreed("transport", "step", [(row, row.time("transport")) for row in rows])
    return Operation(times, max_time, transport, optimistic, pessimistic)


def _agreed(column: str, owner: str, values: list[tuple[_Row, Number | None]]) -> Number | None:
    """The one value that the rows of a job or step give. Any of them may leave it out."""
    given = [(row, value) for row, value in values if value is not None]
    if not given:
        return None
    first, agreed = given[0]
    for row, value in given:
        if value != agreed:
            row.faults.append(
                f"{column} is {row.cells[column]}, but {first.cells[column]} in {first.seen_from(row)} "
                f"of the same {owner}"
            )
    return agreed


def _setups(rows: list[_Row], shop: Instance) -> dict[str, dict[str, dict[str, Fraction]]]:
    machines, jobs = set(shop.machines), {job.name for job in shop.jobs if job.name}
    setups: dict[str, dict[str, dict[str, Fraction]]] = {}
    taken: dict[Hashable, _Row] = {}
    for row in rows:
        machine = row.name("machine", machines, "one of the shop's machines")
        before, after = (row.name(column, jobs, "one of the shop's jobs") for column in ("from", "to"))
        row.claim((machine, before, after), taken, f"the setup on {machine} from {before} to {after}")
        setups.setdefault(machine, {}).setdefault(before, {})[after] = row.time("time") or Fraction(0)
    return setups


def _robot(rows: list[_Row], shop: Instance) -> Robot:
    machines = set(shop.machines)
    named = dict.fromkeys(row.name(column) for row in rows for column in ("from", "to"))
    stations = _stations([place for place in named if place and place not in machines])
    places = {*machines, *stations} if machines else set()
    kind = "a machine or a station; name two stations In and Out"
    travel: dict[str, dict[str, Fraction]] = {}
    taken: dict[Hashable, _Row] = {}
    for row in rows:
        here, there = (row.name(column, places, kind) for column in ("from", "to"))
        row.claim((here, there), taken, f"the travel from {here} to {there}")
        travel.setdefault(here, {})[there] = row.time("time") or Fraction(0)
    return Robot(*stations, travel)


def _stations(places: list[str]) -> tuple[str, str]:
    """The input and the output, among the places that are no machine. A single station is both."""
    if len(places) == 1 and places[0].lower() not in INPUT_NAMES + OUTPUT_NAMES:
        return places[0], places[0]
    return (
        next((place for place in places if place.lower() in INPUT_NAMES), "In"),
        next((place for place in places if place.lower() in OUTPUT_NAMES), "Out"),
    )
