"""Stores and pools: the tables with a row for each thing that has a name and a size."""

from collections.abc import Hashable, Iterator, Sequence

from engine.formats.core.lists import ALL, joined, says, says_no_limit
from engine.formats.core.names import Names, tidy
from engine.formats.tables.cells.columns import Cell, Column
from engine.formats.tables.cells.rows import Row, Rows
from engine.formats.tables.own.pairs import Known
from engine.model import Instance, Pool, Store

NO_LIMIT = "unlimited"
_MACHINE = "one of the shop's machines"


def read_stores(tables: Sequence[Rows], known: Known) -> tuple[Store, ...]:
    def side(row: Row, column: str) -> tuple[str, ...] | None:
        if says(row.text(column), ("none",), known.machines):
            row.fault(column, f"{row.label(column)} must list a machine, or be empty to mean all")
        if says(row.text(column), (ALL,), known.machines):
            return None
        return row.members(column, known.machines, _MACHINE) or None

    def places(row: Row) -> int | None:
        if says_no_limit(text := row.text("places")):
            return None
        if not any(map(str.isdigit, text)):
            given = repr(tidy(text)[:60]) if text else "empty"
            row.fault("places", f"places is {given}; it must be a whole number, or {NO_LIMIT}")
            return None
        return _count(row, "places")

    return tuple(
        Store(name, places(row), side(row, "after"), side(row, "before")) for name, row in named_rows(tables, "store")
    )


def read_pools(tables: Sequence[Rows], known: Known) -> tuple[Pool, ...]:
    return tuple(
        Pool(
            name,
            _count(row, "count") or 1,
            row.members("runs", known.machines, _MACHINE),
            row.members("sets_up", known.machines, _MACHINE),
            row.members("carries", known.jobs, "one of the shop's jobs"),
        )
        for name, row in named_rows(tables, "pool")
    )


def named_rows(tables: Sequence[Rows], column: str) -> Iterator[tuple[str, Row]]:
    """Each row with the name in `column`, which no other row may have."""
    names = Names()
    taken: dict[Hashable, Row] = {}
    for row in (row for table in tables for row in table):
        text = row.needed(column)
        name = str(text) if row.rows.ledger.exact else names.add(text)
        row.claim(column, (name,), taken, f"the {column} {name}")
        yield name, row


def store_rows(shop: Instance, columns: Sequence[Column]) -> Iterator[list[Cell]]:
    for store in shop.stores:
        sides = (joined(side) if side else None for side in (store.after, store.before))
        yield [store.name, NO_LIMIT if store.places is None else store.places, *sides]


def pool_rows(shop: Instance, columns: Sequence[Column]) -> Iterator[list[Cell]]:
    return ([pool.name, *(column.cell(getattr(pool, column.name)) for column in columns[1:])] for pool in shop.pools)


def _count(row: Row, column: str) -> int | None:
    return count if isinstance(count := row.value(column), int) else None
