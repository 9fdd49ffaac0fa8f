"""The tables as typed, and the way back."""

from dataclasses import dataclass
from typing import NamedTuple

from engine.editing.tables import Rows, Tables

MOST_UNDOS = 200


class Splice(NamedTuple):
    """From row index `start` of a table, the rows `old` gave way to `new`."""

    table: str
    start: int
    old: Rows
    new: Rows


Edit = tuple[Splice, ...]


@dataclass(frozen=True)
class Draft:
    """`done` and `undone` are stacks, with the edit to take next at their end."""

    tables: Tables
    done: tuple[Edit, ...] = ()
    undone: tuple[Edit, ...] = ()

    def edited(self, tables: Tables) -> "Draft":
        """With `tables` in place of those of the same names, as one step of undo."""
        edit = tuple(
            _splice(name, self.tables[name], rows) for name, rows in tables.items() if rows != self.tables[name]
        )
        return Draft({**self.tables, **tables}, (*self.done, edit)[-MOST_UNDOS:]) if edit else self

    def undo(self) -> "Draft":
        if not self.done:
            return self
        back = tuple(splice._replace(old=splice.new, new=splice.old) for splice in self.done[-1])
        return Draft(self._after(back), self.done[:-1], (*self.undone, self.done[-1]))

    def redo(self) -> "Draft":
        if not self.undone:
            return self
        return Draft(self._after(self.undone[-1]), (*self.done, self.undone[-1]), self.undone[:-1])

    def _after(self, edit: Edit) -> Tables:
        tables = dict(self.tables)
        for name, start, old, new in edit:
            tables[name] = tables[name][:start] + new + tables[name][start + len(old) :]
        return tables


def carried_over(old: Rows, new: Rows, present: Rows) -> Rows | None:
    """The edit from `old` to `new`, made on a table that may have changed since. None if the same rows have."""
    _, start, removed, added = _splice("", old, new)
    end = start + len(removed)
    if not removed:
        return present + added if start == len(old) else new if present == old else None
    return present[:start] + added + present[end:] if present[start:end] == removed else None


def _splice(table: str, old: Rows, new: Rows) -> Splice:
    start = _alike(old, new)
    tail = _alike(old[start:][::-1], new[start:][::-1])
    return Splice(table, start, old[start : len(old) - tail], new[start : len(new) - tail])


def _alike(some: Rows, others: Rows) -> int:
    """How many rows they begin with in common."""
    pairs = enumerate(zip(some, others, strict=False))
    return next((index for index, (one, other) in pairs if one != other), min(len(some), len(others)))
