"""From the tables to a shop, or to every cell that is in the way."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from engine.editing.cells import CellFault, Cells
from engine.editing.routes import Routes, read_routes
from engine.editing.tables import TABLES, Tables
from engine.model import Instance, Job, Link, Robot
from engine.model.instance import ZERO
from engine.model.limits import MAX_HEIGHT, MAX_OPERATIONS
from engine.model.validate import instance_faults

A_JOB = "a job of the routes"


@dataclass(frozen=True)
class Reading:
    """There is a shop exactly when there are no faults."""

    instance: Instance | None
    faults: tuple[CellFault, ...] = ()


def read_tables(tables: Tables, settings: Mapping[str, Any] | None = None) -> Reading:
    """`settings` are the shop's own rules, which the tables do not hold. Empty rows are passed over."""
    reader = _Reader(tables)
    instance = reader.shop(dict(settings or {}))
    faults = sorted(reader.faults, key=lambda fault: (list(TABLES).index(fault.table), fault.row))
    if not faults and not instance.jobs:
        faults = [CellFault("the routes are empty: add a row with a job, a machine and a time")]
    faults = faults or [CellFault(fault) for fault in instance_faults(instance)]
    return Reading(None if faults else instance, tuple(faults))


def rules_after_edit(rules: Mapping[str, Any], before: Instance, after: Instance) -> dict[str, Any]:
    """The first setup or robot turns its rule on, and the loss of the last turns it off."""
    rules = dict(rules)
    if (setups := bool(after.listed_setups())) != bool(before.listed_setups()):
        rules["setups"] = "anticipatory" if setups else "none"
    if (after.robot is None) != (before.robot is None):
        rules["robot"] = after.robot is not None
    return rules


class _Reader:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.faults: list[CellFault] = []

    def rows(self, table: str) -> Iterator[Cells]:
        for number, row in enumerate(self.tables[table], 1):
            if any(map(str.strip, row)):
                yield Cells(table, number, row, self.faults)

    def shop(self, settings: dict[str, Any]) -> Instance:
        routes = read_routes(self.rows("routes"))
        machines, about = self.machines(), next((cells.text for cells in self.rows("shop")), {})
        if (robot := self.robot(machines)) is None and settings.get("robot"):
            del settings["robot"]
        return Instance(
            tuple(machines),
            self.jobs(routes),
            about.get("Name", ""),
            about.get("Source", ""),
            about.get("Time unit", ""),
            self.setups(machines, routes),
            robot,
            tuple(self.link(cells, routes) for cells in self.rows("links")),
            settings,
        )

    def machines(self) -> Collection[str]:
        """Those that are listed, then those that only the routes name."""
        named = (cells.text["Machine"] for table in ("machines", "routes") for cells in self.rows(table))
        return dict.fromkeys(filter(None, named))

    def jobs(self, routes: Routes) -> tuple[Job, ...]:
        listed: dict[str, tuple[int, Fraction | None]] = {}
        for cells in self.rows("jobs"):
            if (name := cells.one_of("Job", routes, A_JOB)) and name in listed:
                cells.fault("Job", f"{name} already has a row")
            listed[name] = cells.whole("Quantity", 1, MAX_OPERATIONS, 1), cells.number_in("Move out")
        return tuple(Job(name, tuple(route.values()), *listed.get(name, (1, None))) for name, route in routes.items())

    def setups(self, machines: Collection[str], jobs: Collection[str]) -> dict[str, Any]:
        setups: dict[str, Any] = {}
        for cells in self.rows("setups"):
            machine = cells.one_of("Machine", machines, "one of the machines")
            _add_pair(setups.setdefault(machine, {}) if machine else {}, cells, jobs, A_JOB)
        return setups

    def robot(self, machines: Collection[str]) -> Robot | None:
        """The shop has one as soon as any cell speaks of it."""
        about, trips = next(self.rows("robot"), None), list(self.rows("travel"))
        if about is None and not trips:
            return None
        about = about or Cells("robot", 1, ("",) * 4, self.faults)
        stations = about.text["Input"] or Robot.input, about.text["Output"] or Robot.output
        places, usual = dict.fromkeys([*stations, *machines]), about.number_in("Travel")
        travel: dict[str, dict[str, Fraction]] = {}
        for cells in trips:
            _add_pair(travel, cells, places, "a machine or a station")
        if trips and usual is not None:
            travel = {a: {b: usual for b in places if b != a} | travel.get(a, {}) for a in places}
        return Robot(*stations, travel or usual or ZERO, about.number_in("Handling") or ZERO)

    def link(self, cells: Cells, routes: Routes) -> Link:
        def end(side: str) -> tuple[str, int]:
            job, step = cells.one_of(f"{side} job", routes, A_JOB), cells.number_in(f"{side} step", required=True)
            if job and step is not None:
                if step in routes[job]:
                    return job, list(routes[job]).index(step) + 1
                cells.fault(f"{side} step", f"{job} has no step {cells.text[f'{side} step']}")
            return job, 0

        source, target, lag = end("From"), end("To"), cells.number_in("Lag", signed=True)
        return Link(source, target, lag or ZERO, cells.whole("Height", -MAX_HEIGHT, MAX_HEIGHT, 0))


def _add_pair(table: dict[str, dict[str, Fraction]], cells: Cells, names: Collection[str], kind: str) -> None:
    before, after = cells.one_of("From", names, kind), cells.one_of("To", names, kind)
    time = cells.number_in("Time", required=True)
    if before and after:
        if after in table.setdefault(before, {}):
            cells.fault("To", f"an earlier row already gives the time from {before} to {after}")
        table[before][after] = time or ZERO
