"""The table of settings: whatever a shop has only once."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from engine.formats.core.lists import BLANKS
from engine.formats.core.names import tidy
from engine.formats.core.numbers import parse_whole
from engine.formats.tables.cells.columns import Layout
from engine.formats.tables.cells.rows import Ledger, Row, Rows
from engine.formats.tables.meanings.titles import words_of
from engine.formats.tables.own.layouts import ROBOT, SETTINGS, SHOP
from engine.formats.tables.own.routes import agreed
from engine.model import InputError
from engine.model.settings import SETTINGS as RULES
from engine.model.settings import setting_faults

FORMAT = 1
PREFIXES = {SHOP: "", ROBOT: "robot_"}
"""The tables of one row. In a file, each of their columns is the setting of that name after this prefix."""
COLUMNS = {prefix + column.name: column for layout, prefix in PREFIXES.items() for column in layout.columns}


class Settings:
    """With a `format`, the tables are Rondo's own."""

    def __init__(self, tables: Mapping[str, Sequence[Rows]], ledger: Ledger) -> None:
        self.tables = tables
        self.rows: dict[str, Row] = {}
        known = ("format", *COLUMNS, *RULES)
        taken: dict[Hashable, Row] = {}
        for row in (row for table in tables[SETTINGS.name] for row in table if row.text("value")):
            if (name := words_of(row.text("setting")).replace(" ", "_")) in known:
                row.claim("setting", (name,), taken, name)
                self.rows[name] = row
            else:
                unknown = tidy(row.text("setting"))[:60]
                row.fault("setting", f"there is no setting {unknown!r}; the settings are {', '.join(known)}")
        ledger.exact |= "format" in self.rows
        if "format" in self.rows and parse_whole(version := self.rows["format"].text("value")) != FORMAT:
            raise InputError(
                f"the tables have format {version[:20]!r}, and this version of Rondo reads format {FORMAT}"
            )

    def stated(self, layout: Layout) -> dict[str, Any]:
        """The values of a table of one row, from that row or from the settings."""
        values = agreed(layout.named, layout.name, [row for table in self.tables[layout.name] for row in table])
        for column in layout.columns:
            row = self.rows.get(PREFIXES[layout] + column.name)
            if row and column.kind != "time":
                values[column.name] = row.value("value")
            elif row and row.text("value").strip().casefold() not in BLANKS:
                values[column.name] = row.time("value")
        return {name: value for name, value in values.items() if value is not None}

    def rules(self) -> dict[str, Any]:
        return {name: self._rule(name) for name in self.rows if name in RULES}

    def _rule(self, name: str) -> Any:
        text, rule = tidy(self.rows[name].text("value")), RULES[name]
        whole = None if isinstance(rule.default, bool) else parse_whole(text)
        value = rule.read(text if whole is None else whole)
        if rule.is_time and value is not None:
            value = self.rows[name].time("value")
        for fault in setting_faults({name: value}):
            self.rows[name].fault("value", fault.removeprefix("variant: "))
        return value
