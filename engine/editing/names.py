"""Edits that reach across the tables, wherever a job, a machine, a family or a pool is named."""

from collections.abc import Iterator
from functools import cache

from engine.editing.tables import TABLES, Rows, Tables, blank_shop, tables_of
from engine.formats.core.lists import ALL, BLANKS, joined, says, split
from engine.formats.core.names import Names
from engine.formats.tables.own.routes import step_label
from engine.model import InputError, Instance

LISTS = {"job": "jobs", "machine": "machines"}
"""The lists that follow the routes. Names that each have a row there stay apart, however alike they are."""
_HOMES = LISTS | {"family": "jobs", "pool": "pools"}
NAMED = tuple(_HOMES)
_RIVALS = {"job": "family", "family": "job"}
"""Setups name both kinds in the same columns."""


def names_in(tables: Tables, kind: str) -> list[str]:
    """The names of one of the kinds `NAMED`, each in the one spelling that counts."""
    return list(dict.fromkeys(_spellings(tables, kind).values()))


def rename(tables: Tables, kind: str, old: str, new: str) -> dict[str, Rows]:
    if not (new := new.strip()):
        raise InputError("the new name is missing")
    for taken in filter(None, (kind, _RIVALS.get(kind))):
        if new in names_in(tables, taken):
            raise InputError(f"there is already a {taken} named {new!r}")
    return _replaced(tables, kind, old, new)


def remove(tables: Tables, kind: str, name: str) -> dict[str, Rows]:
    """Without the rows that are about it, and without its place in any list.

    What is left with nothing goes too: a job without steps, a family without jobs, and a store without a way.
    """
    left = _replaced(tables, kind, name, "")
    if kind == "machine":
        had, has = ({row[0].strip() for row in each["routes"]} for each in (tables, left))
        meant = _spellings(left, "job")
        for job in {meant.get(cell, "") for cell in had} - {"", *(meant.get(cell, "") for cell in has)}:
            left = remove(left, "job", job)
    elif kind == "job":
        for family in set(_cells(tables, "jobs", "family")).difference(_cells(left, "jobs", "family")):
            left["setups"] = _replaced({**left, "jobs": tables["jobs"]}, "family", family, "")["setups"]
    return left


def remove_job(tables: Tables, job: str) -> dict[str, Rows]:
    return remove(tables, "job", job)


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


def _replaced(tables: Tables, kind: str, old: str, new: str) -> dict[str, Rows]:
    """With `new` wherever `old` is meant. If that is empty, a row that cannot do without the name goes."""
    meant = _spellings(tables, kind)
    known = Names(meant.values())

    def changed(table: str, row: tuple[str, ...]) -> tuple[str, ...] | None:
        cells = list(row)
        for index in _columns(table, kind):
            column = TABLES[table].columns[index]
            names = _names(row[index], known) if column.listed else [row[index].strip()]
            if old in map(meant.get, names):
                kept = filter(None, (new if meant.get(name) == old else name for name in names))
                cells[index] = joined(kept) if column.listed else new
                if not cells[index] and (column.required or table == "stores"):  # where empty would mean all
                    return None
        return tuple(cells)

    edited = {table: [changed(table, row) for row in rows] for table, rows in tables.items()}
    if kind == "machine" and not new:
        _hand_on(tables["routes"], edited["routes"])
    return {table: tuple(row for row in rows if row is not None) for table, rows in edited.items()}


def _hand_on(routes: Rows, left: list[tuple[str, ...] | None]) -> None:
    """What a row that goes said about its job and its whole step passes to the rows that stay."""
    of_step = [index for index, column in enumerate(TABLES["routes"].columns) if column.per == "step"]
    jobs, places = Names(), []
    job = step = ""
    for row in routes:
        job, step = jobs.add(row[0]) or job, step_label(row[1]) if row[0].strip() or row[1].strip() else step
        places.append((job, step))
    gone = [(place, row) for place, row, kept in zip(places, routes, left, strict=True) if kept is None]
    said = {(place, index): row[index] for place, row in gone for index in of_step if row[index].strip()}
    for number, (place, kept) in enumerate(zip(places, left, strict=True)):
        if kept and any(kept):
            cells = [cell or (said.pop((place, index), "") if place[1] else "") for index, cell in enumerate(kept)]
            if number and left[number - 1] is None:
                cells[:2] = cells[0] or place[0], cells[1] or place[1]
            left[number] = tuple(cells)


def _spellings(tables: Tables, kind: str) -> dict[str, str]:
    """The name that each cell, or each item of a list, stands for."""
    names, meant = Names(_cells(tables, _HOMES[kind], kind)), {}
    own = {*names, *_cells(tables, "routes", kind)}
    rivals = Names(_cells(tables, "jobs", _RIVALS[kind]) if kind in _RIVALS else ())
    others = set(rivals)

    def is_rival(cell: str) -> bool:
        """A name in the setups that is neither kind counts as a job."""
        return cell in others or (not names.find(cell) and (kind == "family" or bool(rivals.find(cell))))

    for table in TABLES:
        for cell in _cells(tables, table, kind):
            if table == "setups" and cell not in own and is_rival(cell):
                continue
            if TABLES[table].one_row:
                meant[cell] = names.declare(cell)
            elif cell not in meant:
                as_typed = table == "routes" and kind in LISTS
                meant[cell] = names.add(cell) if as_typed else names.find(cell) or names.add(cell)
    return meant


def _cells(tables: Tables, table: str, kind: str) -> list[str]:
    """The names of one kind in a table, as they are spelt there."""
    columns = {index: TABLES[table].columns[index].listed for index in _columns(table, kind)}
    known = Names(_cells(tables, _HOMES[kind], kind) if any(columns.values()) else ())

    def found() -> Iterator[str]:
        for row in tables[table]:
            for index, listed in columns.items():
                yield from _names(row[index], known) if listed else [row[index].strip()]

    return list(filter(None, dict.fromkeys(found())))


def _names(cell: str, known: Names) -> list[str]:
    return [] if not cell or says(cell, (ALL, *BLANKS), known) else split(cell, known)


@cache
def _columns(table: str, kind: str) -> tuple[int, ...]:
    kinds = ("job", "family") if (table, kind) == ("setups", "family") else (kind,)
    return tuple(index for index, column in enumerate(TABLES[table].columns) if column.kind in kinds)
