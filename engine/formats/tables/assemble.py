"""One shop from all its tables."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from engine.formats.core.names import Names
from engine.formats.core.reading import Reading, TableSummary
from engine.formats.tables.header import Table
from engine.formats.tables.layouts import JOBS, LINKS, MACHINES, OPERATIONS, SETTINGS, SETUPS, TRAVEL, Layout
from engine.formats.tables.matrix import Matrix, about_jobs
from engine.formats.tables.pairs import read_links, read_setups, read_travel
from engine.formats.tables.routes import Routes, settle_unit
from engine.formats.tables.rows import Ledger, Rows
from engine.formats.tables.settings import Settings
from engine.model import InputError, Instance, Robot
from engine.model.validate import instance_faults


def shop_of_tables(parts: Sequence[Table | Matrix], base: Instance | None, reading: Reading) -> Instance:
    """The shop that the tables describe, or `base` with what they add to it."""
    ledger = Ledger(reading)
    tables: dict[Layout, list[Rows]] = defaultdict(list)
    for part in parts:
        if isinstance(part, Table) and part.lines:
            tables[part.layout].append(Rows(part, ledger))
    settings = Settings(tables[SETTINGS])
    ledger.unit = (base.time_unit if base else "") or settings.text("time_unit")

    if base:
        shop, steps = base, {}
        jobs, machines = Names(job.name for job in base.jobs), Names(base.machines)
        for table in tables[JOBS] + tables[MACHINES]:
            table.note("unused", "it is not used, as the shop's own file lists its jobs and machines")
    else:
        jobs = _listed(tables[JOBS], "job", exact=True) if settings.own else Names()
        machines = _listed(tables[MACHINES], "machine", settings.own)
        settle_unit(tables[OPERATIONS], ledger)
        routes = Routes(tables[OPERATIONS], tables[JOBS], jobs, machines)
        shop, steps = Instance(tuple(machines), routes.jobs), routes.steps
        reading.notes += _joined_machines(machines)

    for matrix in (part for part in parts if isinstance(part, Matrix)):
        try:
            listed = matrix.table(jobs, machines)
        except InputError as error:
            ledger.fault(matrix.grid.name, 0, str(error))
            continue
        kind = "matrix of setups" if listed.grid.label == "setups" else "matrix of robot travel"
        reading.tables.append(TableSummary(matrix.grid.name, kind, len(listed.lines)))
        if listed.lines:
            tables[SETUPS if listed.grid.label == "setups" else TRAVEL].append(Rows(listed, ledger))
    _move_setups_for_all(tables, jobs, machines, reading)

    for layout, present in ((SETUPS, shop.setups), (TRAVEL, shop.robot), (LINKS, shop.links)):
        if tables[layout] and present:
            what = "a robot" if layout == TRAVEL else layout.name
            ledger.fault(tables[layout][0].name, 0, f"the shop's own file has {what} already")
    robot = settings.robot() or shop.robot
    if tables[TRAVEL]:
        robot = read_travel(tables[TRAVEL], machines, settings.stations, robot or Robot())
    shop = replace(
        settings.applied_to(shop),
        setups=read_setups(tables[SETUPS], jobs, machines) or shop.setups,
        links=read_links(tables[LINKS], jobs, steps) or shop.links,
        robot=robot,
    )
    shop = replace(shop, time_unit=ledger.unit)
    reading.notes += machines.notes("machine") + jobs.notes("job")
    ledger.require_sound()
    if faults := instance_faults(shop):
        raise InputError(faults)
    return shop


def _listed(tables: Sequence[Rows], column: str, exact: bool) -> Names:
    names = Names()
    for text in (row.text(column) for table in tables for row in table if row.text(column)):
        (names.declare if exact else names.add)(str(text))
    return names


def _move_setups_for_all(tables: dict[Layout, list[Rows]], jobs: Names, machines: Names, reading: Reading) -> None:
    """A list of from, to and time is the robot's travel, unless its names are jobs."""
    for table in list(tables[TRAVEL]):
        names = list({row.text(column) for row in table for column in ("from", "to")})
        try:
            setups = about_jobs(names, " ".join([table.table.grid.label, *table.table.header]), jobs, machines)
        except InputError as error:
            table.ledger.fault(table.name, 0, str(error))
            continue
        if setups:
            tables[TRAVEL].remove(table)
            tables[SETUPS].append(table)
            reading.tables = [
                summary._replace(kind=SETUPS.name) if summary.name == table.name else summary
                for summary in reading.tables
            ]


def _joined_machines(machines: Names) -> list[str]:
    known = set(machines)
    return [
        f"{machine!r} is read as one machine; for a choice of machines, give each a row with the same step"
        for machine in machines
        if len(parts := re.split(r" ?[/,;|] ?| or ", machine)) > 1 and known.intersection(parts)
    ]
