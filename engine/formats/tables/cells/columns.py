"""What describes a table and its columns. The descriptions themselves are in `layouts`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from engine.formats.core.lists import joined
from engine.model import Instance
from engine.model.limits import MAX_TIME

Cell = str | int | Fraction | None


@dataclass(frozen=True)
class Column:
    """Files know it by its `name`, the editor and saved workspaces by its `title`.

    The name of an optional column is that of its field in the model. `per` says whose field that is: in the routes,
    the job's, the step's, or the step's for the row's machine. A column without a title is only read, from files.

    A cell of a `listed` column holds several names. The `usual` value is written as an empty cell. A `rare` column is
    one that most shops do without, so the editor shows it only on request.
    """

    name: str
    title: str
    kind: Literal["job", "machine", "family", "pool", "step", "time", "count", "number", "text"]
    help: str
    _: KW_ONLY
    required: bool = False
    per: Literal["", "machine", "step", "job"] = ""
    least: int = 0
    most: int = MAX_TIME
    listed: bool = False
    usual: int | None = None
    rare: bool = False

    def cell(self, value: Any) -> Cell:
        """A value of the model's field, as it is written."""
        return joined(value or ()) or None if self.listed else None if value == self.usual else value


@dataclass(frozen=True, eq=False)
class Layout:
    """A kind of table. Messages about files call it by its `name`, and the editor by its `title`.

    `write` gives a shop's rows with the columns asked for, and `read` makes the shop's `field` of such rows. Any of
    the `signs` in a header shows that it is this table, and the meanings in `times` stand for `time` in it, as
    each of the `aliases` stands for its column. The `extras` are planners' columns that Rondo reads and never writes.
    """

    name: str
    title: str
    help: str
    columns: tuple[Column, ...]
    _: KW_ONLY
    write: Callable[[Instance, Sequence[Column]], Iterable[Sequence[Cell]]] = lambda shop, columns: ()
    read: Callable[..., Any] | None = None
    field: str = ""
    sheet: str = ""
    one_row: bool = False
    signs: tuple[str, ...] = ()
    times: tuple[str, ...] = ()
    aliases: tuple[tuple[str, str], ...] = ()
    extras: tuple[Column, ...] = ()

    @cached_property
    def named(self) -> dict[str, Column]:
        return {column.name: column for column in (*self.columns, *self.extras)}

    @cached_property
    def required(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.required)

    @cached_property
    def titled(self) -> tuple[Column, ...]:
        return tuple(column for column in self.columns if column.title)

    @property
    def header(self) -> tuple[str, ...]:
        return tuple(column.title for column in self.titled)
