"""From the tables to a shop, or to every cell that is in the way."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from engine.editing.tables import TABLES, Rows, Tables, text_in
from engine.formats import Reading as Report
from engine.formats.core.names import Names
from engine.formats.tables.assemble import shop_of_tables
from engine.formats.tables.cells.columns import Layout
from engine.formats.tables.cells.grid import Grid, Table, filled
from engine.formats.tables.cells.rows import Fault, Ledger
from engine.model import InputError, Instance, variant_of


@dataclass(frozen=True)
class Reading:
    """There is a shop exactly when there are no faults. `notes` name whatever was left out, merged or assumed."""

    instance: Instance | None
    faults: tuple[Fault, ...] = ()
    notes: tuple[str, ...] = ()


def read_tables(tables: Tables, settings: Mapping[str, Any] | None = None) -> Reading:
    """As an upload of Rondo's own tables is read. `settings` are the shop's own rules, which these do not hold."""
    parts = {name: _table(layout, tables[name]) for name, layout in TABLES.items()}
    if not parts["routes"].lines:
        return Reading(None, (Fault("the routes are empty: add a row with a job, a machine and a time"),))
    ledger = Ledger(report := Report(), typed=True, exact=True)
    try:
        shop = shop_of_tables(list(parts.values()), None, ledger)
    except InputError as error:
        report.abridge()
        return Reading(None, tuple(ledger.faults or map(Fault, error.faults)), tuple(report.notes))
    report.notes += _look_alikes(shop)
    report.abridge()
    rules = {name: value for name, value in (settings or {}).items() if name != "robot" or shop.robot or not value}
    return Reading(replace(shop, settings=rules), (), tuple(report.notes))


def rules_after_edit(rules: Mapping[str, Any], before: Instance, after: Instance) -> dict[str, Any]:
    """The first setup, store or robot turns its rule on, and the loss of the last turns it off."""
    rules = dict(rules)
    if (setups := after.has_setups()) != before.has_setups():
        rules["setups"] = "anticipatory" if setups else "none"
    if after.stores and not before.stores:
        rules |= {"buffers": "limited", "places": None}
    elif before.stores and not after.stores and rules.get("buffers") == "limited" and rules.get("places") is None:
        rules["buffers"] = variant_of(replace(after, settings={})).buffers
    if (after.robot is None) != (before.robot is None):
        rules["robot"] = after.robot is not None
    return rules


def _table(layout: Layout, rows: Rows) -> Table:
    lines = [(number, cells) for number, row in enumerate(rows, 1) if filled(cells := [*map(text_in, row)])]
    places = {name: index for index, name in enumerate(layout.named)}
    return Table(Grid(layout.title, layout.name, lines), layout, lines[:1] if layout.one_row else lines, places)


def _look_alikes(shop: Instance) -> Iterator[str]:
    for table, listed in (("jobs", [job.name for job in shop.jobs]), ("machines", shop.machines)):
        names = Names()
        for name in listed:
            if (first := names.add(name)) != name and first in listed:
                yield f"{first!r} and {name!r} are two {table}, as each has its row under {TABLES[table].title}"
    families = Names()
    for family in dict.fromkeys(job.family for job in shop.jobs if job.family):
        if (first := families.add(family)) != family:
            yield f"{first!r} and {family!r} are two families, as they are spelt differently"
