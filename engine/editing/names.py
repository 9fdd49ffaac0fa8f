"""Edits that reach across the tables, wherever a job or a machine is named."""

from functools import cache

from engine.editing.tables import TABLES, Rows, Tables, blank_shop, tables_of
from engine.formats.core.names import Names
from engine.model import InputError, Instance

LISTS = {"job": "jobs", "machine": "machines"}
"""The table that lists the names of each kind. Names that each have a row there stay apart, however alike they are."""


def names_in(tables: Tables, kind: str) -> list[str]:
    """The names of one kind, "job" or "machine", each in the one spelling that counts."""
    return list(dict.fromkeys(_spellings(tables, kind).values()))


def rename(tables: Tables, kind: str, old: str, new: str) -> dict[str, Rows]:
    if not (new := new.strip()):
        raise InputError("the new name is missing")
    if new in (meant := _spellings(tables, kind)).values():
        raise InputError(f"there is already a {kind} named {new!r}")

    def renamed(rows: Rows, columns: list[int]) -> Rows:
        return tuple(
            tuple(
                new if index in columns and meant.get(cell.strip()) == old else cell for index, cell in enumerate(row)
            )
            for row in rows
        )

    return {table: renamed(rows, _columns(table, kind)) for table, rows in tables.items()}


def remove_job(tables: Tables, job: str) -> dict[str, Rows]:
    """Without its steps, quantity, setups and links."""
    meant = _spellings(tables, "job")
    return {
        table: tuple(row for row in rows if all(meant.get(row[i].strip()) != job for i in _columns(table, "job")))
        for table, rows in tables.items()
    }


def with_routes(tables: Tables, routes: Rows) -> dict[str, Rows]:
    """New routes, with the lists of jobs and machines in step. A name goes only if nothing else is said about it."""
    edited = {**tables, "routes": routes}
    for kind, table in LISTS.items():
        users = ["routes"] if kind == "job" else TABLES.keys() - {table}
        gone = {"", *_cells(tables, "routes", kind)}.difference(*(_cells(edited, user, kind) for user in users))
        rows = [
            row for row in tables[table] if row[0].strip() not in gone or (any(row[1:]) and row[1:] != _usual(table))
        ]
        names = Names(row[0].strip() for row in rows)
        listed = set(names)
        new = [name for name in dict.fromkeys(map(names.add, _cells(edited, "routes", kind))) if name not in listed]
        edited[table] = (*rows, *((name, *_usual(table)) for name in new))
    return edited


def with_names_of(tables: Tables, shop: Instance) -> dict[str, Rows]:
    """With a row for each name of `shop` that the routes use and the lists lack, so that it stays as it is spelt."""
    listed, own = dict(tables), tables_of(shop)
    for kind, table in LISTS.items():
        missing = set(_cells(tables, "routes", kind)).difference(_cells(tables, table, kind))
        listed[table] += tuple((name, *_usual(table)) for name in _cells(own, table, kind) if name in missing)
    return listed


@cache
def _usual(table: str) -> tuple[str, ...]:
    """The cells after a new name in its list."""
    return tables_of(blank_shop())[table][0][1:]


def _spellings(tables: Tables, kind: str) -> dict[str, str]:
    """The name that each cell stands for."""
    names, meant = Names(_cells(tables, LISTS[kind], kind)), {}
    for table in TABLES:
        for cell in _cells(tables, table, kind):
            if TABLES[table].one_row:
                meant[cell] = names.declare(cell)
            elif cell not in meant:
                meant[cell] = names.add(cell) if table == "routes" else names.find(cell) or names.add(cell)
    return meant


def _cells(tables: Tables, table: str, kind: str) -> list[str]:
    columns = _columns(table, kind)
    return list(filter(None, dict.fromkeys(row[index].strip() for row in tables[table] for index in columns)))


def _columns(table: str, kind: str) -> list[int]:
    return [index for index, column in enumerate(TABLES[table].columns) if column.kind == kind]
