"""One shop from all its tables."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from engine.formats.core.names import Names
from engine.formats.core.reading import Reading, TableSummary
from engine.formats.tables.cells.grid import Table
from engine.formats.tables.cells.periods import period_named
from engine.formats.tables.cells.rows import Ledger, Row, Rows
from engine.formats.tables.own.capacities import named_rows
from engine.formats.tables.own.layouts import JOBS, MACHINES, OPERATIONS, POOLS, ROBOT, SETUPS, SHEETS, SHOP, TRAVEL
from engine.formats.tables.own.pairs import Known
from engine.formats.tables.own.routes import Routes, agreed, settle_unit
from engine.formats.tables.planners.choices import split_choices
from engine.formats.tables.planners.families import find_families
from engine.formats.tables.planners.further_times import with_further_times
from engine.formats.tables.planners.grouping import add_up_orders, name_recipe, split_orders
from engine.formats.tables.planners.pieces import with_period, with_pieces
from engine.formats.tables.planners.sources import Sources
from engine.formats.tables.planners.staff import with_staff
from engine.formats.tables.settings import Settings
from engine.formats.tables.shapes.matrix import Matrix, about_jobs
from engine.model import InputError, Instance, Robot
from engine.model.validate import instance_faults

_MACHINE = "one of the shop's machines"


def shop_of_tables(parts: Sequence[Table | Matrix], base: Instance | None, ledger: Ledger) -> Instance:
    """The shop that the tables describe, or `base` with what they add to it. `ledger` keeps the faults of cells."""
    reading = ledger.reading
    tables: dict[str, list[Rows]] = defaultdict(list)
    for part in parts:
        if isinstance(part, Table) and part.lines:
            tables[part.layout.name].append(Rows(part, ledger))
    settings = Settings(tables, ledger)
    texts = settings.stated(SHOP)
    if "demand_period" in texts:
        texts["demand_period"] = period_named(texts["demand_period"])
    ledger.unit = (base.time_unit if base else "") or texts.get("time_unit", "")

    if base:
        shop, steps = base, {}
        machines = Names(base.machines)
        for table in tables[JOBS.name] + tables[MACHINES.name]:
            if "units" not in table.table.places:
                table.note("unused", "it is not used, as the shop's own file lists its jobs and machines")
            elif base.units:
                ledger.fault("the shop's own file has units already", table.name)
        counted = [table for table in tables[MACHINES.name] if "units" in table.table.places]
        shop = replace(shop, **_of_machines(counted, lambda row: row.known("machine", machines, _MACHINE)))
    else:
        jobs = _listed(tables[JOBS.name], "job", exact=True) if ledger.exact else Names()
        machines = _listed(tables[MACHINES.name], "machine", ledger.exact)
        routings, job_lists = tables[OPERATIONS.name], tables[JOBS.name]
        find_families([*routings, *job_lists], _named_in_setups(parts, tables))
        part_of = {} if ledger.typed else _regroup(routings, job_lists, machines)
        settle_unit(routings, ledger)
        pools = Names(name for name, _ in named_rows(tables[POOLS.name], "pool") if name)
        routes = Routes(routings, job_lists, jobs, machines, pools)
        by_machine = _of_machines(tables[MACHINES.name], lambda row: machines.add(row.needed("machine")))
        shop = Instance(tuple(machines), routes.jobs, **by_machine)
        if not ledger.typed:
            sources = Sources(routes.sources, machines, routings, job_lists, tables[MACHINES.name])
            shop = with_pieces(with_further_times(shop, sources), sources)
            texts = with_period(texts, [*routings, *job_lists])
            if tables[SETUPS.name] or tables[TRAVEL.name] or any(isinstance(part, Matrix) for part in parts):
                shop = replace(shop, jobs=tuple(replace(j, family=j.family or part_of.get(j.name)) for j in shop.jobs))
        steps = routes.steps
        reading.notes += (_joined_machines(machines) if ledger.typed else []) + jobs.notes("job")
        reading.notes += pools.notes("pool") + routes.families.notes("family")
    jobs = Names(job.name for job in shop.jobs)
    families = [job.family for job in shop.jobs if job.family]
    kinds = Names([*jobs, *families]) if families else jobs

    for matrix in (part for part in parts if isinstance(part, Matrix)):
        try:
            listed = matrix.table(kinds, machines)
        except InputError as error:
            ledger.fault(str(error), matrix.grid.name)
            continue
        layout = SETUPS if listed.grid.label == "setups" else TRAVEL
        reading.tables.append(TableSummary(matrix.grid.name, f"matrix of {layout.name}", len(listed.lines)))
        if listed.lines:
            tables[layout.name].append(Rows(listed, ledger))
    if not ledger.typed:
        _move_setups_for_all(tables, kinds, machines, reading)

    known = Known(jobs, machines, steps, settings.stated(ROBOT), kinds)
    fields: dict[str, Any] = {"robot": Robot(**known.robot)} if known.robot else {}
    for layout in SHEETS:
        if layout.read and (given := tables[layout.name]):
            if getattr(shop, layout.field):
                what = "a robot" if layout == TRAVEL else layout.name
                ledger.fault(f"the shop's own file has {what} already", given[0].name)
            fields[layout.field] = layout.read(given, known)
    fields |= texts | {"time_unit": ledger.unit, "settings": {**shop.settings, **settings.rules()}}
    shop = replace(shop, **fields)
    if not (base or ledger.typed):
        shop = with_staff(shop, sources)
    reading.notes += machines.notes("machine") + jobs.notes("job") + (kinds.notes("job or family") if families else [])
    ledger.require_sound()
    if faults := instance_faults(shop):
        raise InputError(faults)
    return shop


def _regroup(routings: Sequence[Rows], job_lists: Sequence[Rows], machines: Names) -> dict[str, str]:
    """Leave one job and one machine in each row. Returns the part of each job that is one of several orders."""
    part_of: dict[str, str] = {}
    for table in routings:
        name_recipe(table, alone=len(routings) == 1)
        part_of |= split_orders(table)
    split_choices(routings, machines)
    for table in job_lists:
        add_up_orders(table, part_of)
    return part_of


def _named_in_setups(parts: Sequence[Table | Matrix], tables: dict[str, list[Rows]]) -> set[str]:
    """With those of the robot's travel, which cannot be told from setups before the jobs are known."""
    rows = (row for table in tables[SETUPS.name] + tables[TRAVEL.name] for row in table)
    in_matrices = {name for part in parts if isinstance(part, Matrix) for name in part.names}
    return in_matrices | {row.text(column) for row in rows for column in ("from", "to")}


def _listed(tables: Sequence[Rows], column: str, exact: bool) -> Names:
    names = Names()
    for text in (row.text(column) for table in tables for row in table if row.text(column)):
        (names.declare if exact else names.add)(str(text))
    return names


def _of_machines(tables: Sequence[Rows], machine_of: Callable[[Row], str]) -> dict[str, Any]:
    """Each further column of the list of machines is a field of the shop, by machine."""
    rows, fields = defaultdict(list), defaultdict[str, Any](dict)
    for row in (row for table in tables for row in table):
        if row.text("machine") or row.text("units"):
            rows[machine_of(row)].append(row)
    for machine, own in rows.items():
        for column, value in agreed([column.name for column in MACHINES.columns[1:]], "machine", own).items():
            fields[column][machine] = value
    return fields


def _move_setups_for_all(tables: dict[str, list[Rows]], jobs: Names, machines: Names, reading: Reading) -> None:
    """A list of from, to and time is the robot's travel, unless its names are jobs."""
    for table in list(tables[TRAVEL.name]):
        names = list({row.text(column) for row in table for column in ("from", "to")})
        try:
            setups = about_jobs(names, " ".join([table.table.grid.label, *table.table.header]), jobs, machines)
        except InputError as error:
            table.ledger.fault(str(error), table.name)
            continue
        if setups:
            tables[TRAVEL.name].remove(table)
            tables[SETUPS.name].append(table)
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
