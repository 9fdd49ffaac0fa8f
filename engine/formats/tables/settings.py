"""The table of settings: whatever a shop has only once."""

from collections.abc import Hashable, Sequence
from dataclasses import fields, replace
from fractions import Fraction
from typing import Any

from engine.formats.core.names import tidy
from engine.formats.core.numbers import parse_whole
from engine.formats.tables.rows import Row, Rows
from engine.formats.tables.titles import words_of
from engine.model import InputError, Instance, Robot, Variant
from engine.model.variant import CHOICES, setting_faults

FORMAT = 1
TEXTS = ("name", "source", "time_unit")
ROBOT = ("robot_input", "robot_output", "robot_empty", "robot_handling")
RULES = tuple(rule.name for rule in fields(Variant))
_TRUTH = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)


class Settings:
    """With a `format`, the tables are Rondo's own, and their lists of jobs and machines are taken letter for letter."""

    def __init__(self, tables: Sequence[Rows]) -> None:
        self.rows: dict[str, Row] = {}
        known = ("format", *TEXTS, *ROBOT, *RULES)
        taken: dict[Hashable, Row] = {}
        for row in (row for table in tables for row in table if row.text("value")):
            if (name := words_of(row.text("setting")).replace(" ", "_")) in known:
                row.claim((name,), taken, name)
                self.rows[name] = row
            else:
                row.fault(
                    f"there is no setting {tidy(row.text('setting'))[:60]!r}; the settings are {', '.join(known)}"
                )
        self.own = "format" in self.rows
        if self.own and parse_whole(version := self.rows["format"].text("value")) != FORMAT:
            raise InputError(
                f"the tables have format {version[:20]!r}, and this version of Rondo reads format {FORMAT}"
            )

    def text(self, name: str) -> str:
        text = str(self.rows[name].text("value")) if name in self.rows else ""
        return text if self.own else tidy(text)

    @property
    def stations(self) -> dict[str, str]:
        return {side: name for side in ("input", "output") if (name := self.text(f"robot_{side}"))}

    def robot(self) -> Robot | None:
        if not any(name in self.rows for name in ROBOT):
            return None
        empty, handling = (self.rows[name].time("value") if name in self.rows else None for name in ROBOT[2:])
        stations = self.stations
        return Robot(
            stations.get("input", "In"), stations.get("output", "Out"), empty or Fraction(0), handling or Fraction(0)
        )

    def applied_to(self, shop: Instance) -> Instance:
        rules = {name: self._rule(name) for name in self.rows if name in RULES}
        name, source = self.text("name") or shop.name, self.text("source") or shop.source
        return replace(shop, name=name, source=source, settings={**shop.settings, **rules})

    def _rule(self, name: str) -> Any:
        text = tidy(self.text(name)).casefold()
        value: Any
        if name in CHOICES:
            value = text.replace(" ", "-").replace("_", "-")
        elif name == "height":
            value = None if text == "none" else parse_whole(text) or text
        else:
            value = _TRUTH.get(text, text)
        for fault in setting_faults({name: value}):
            self.rows[name].fault(fault.removeprefix("variant: "))
        return value
