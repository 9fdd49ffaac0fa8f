"""The editor's tables, and a shop written into them."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from engine.formats.core.numbers import exact_number
from engine.formats.tables.cells.columns import Cell
from engine.formats.tables.own.layouts import LAYOUTS, OPERATIONS
from engine.model import Instance, Job, Operation

Rows = tuple[tuple[str, ...], ...]
Tables = Mapping[str, Rows]

_USUAL = [c for per in ("", "machine", "step") for c in OPERATIONS.titled if c.per == per and not c.rare]
_ROUTES = (*_USUAL, *(column for column in OPERATIONS.titled if column.rare and column.per != "job"))
TABLES = {name: replace(layout, extras=()) if layout.extras else layout for name, layout in LAYOUTS.items()}
TABLES |= {"routes": replace(TABLES["routes"], columns=_ROUTES)}
"""What holds for a whole job is left to the table of jobs."""
_GUARD = "\u2060"
"""Spaces around a cell are slips of the hand, unless they stand between two of these invisible marks."""


def blank_shop() -> Instance:
    """The least that is a shop: one row to type over."""
    return Instance(("Machine 1",), (Job("Job 1", (Operation({"Machine 1": Fraction(1)}),)),), "New shop", "", "min")


def tables_of(shop: Instance) -> dict[str, Rows]:
    return {
        name: tuple(tuple(map(_cell, row)) for row in table.write(shop, table.columns))
        for name, table in TABLES.items()
    }


def columns_shown(tables: Tables, name: str, rare: bool) -> tuple[str, ...]:
    """The titles of a table's columns. A rare one is there if it is asked for or in use, after the main ones."""
    columns = TABLES[name].columns
    used = {column for index, column in enumerate(columns) if column.rare and any(row[index] for row in tables[name])}
    has_pools = any(map(any, tables["pools"]))
    extra = [c for c in columns if c.rare and (c in used or (has_pools if c.kind == "pool" else rare))]
    usual = [column for column in columns if not column.rare]
    at = next((index for index, column in enumerate(usual) if column.per and column.name != "quantity"), len(usual))
    return tuple(column.title for column in (*usual[:at], *extra, *usual[at:]))


def text_in(cell: str) -> str:
    text = cell.strip()
    return text[1:-1] if len(text) > 2 and text[0] == text[-1] == _GUARD else text


def _cell(value: Cell) -> str:
    text = "" if value is None else str(exact_number(value) if isinstance(value, Fraction) else value)
    return text if text_in(text) == text else f"{_GUARD}{text}{_GUARD}"
