"""The kinds of table, and their columns."""

from collections.abc import Collection
from typing import NamedTuple


class Layout(NamedTuple):
    """`times` are further meanings that stand for `time` in this table."""

    name: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    times: tuple[str, ...] = ()

    @property
    def columns(self) -> tuple[str, ...]:
        return self.required + self.optional


OPERATIONS = Layout(
    "operations",
    ("job", "machine", "time"),
    ("step", "quantity", "max_time", "transport", "transport_out", "optimistic", "pessimistic", "unit"),
)
SETUPS = Layout("setups", ("machine", "from", "to", "time"), times=("setup", "value"))
TRAVEL = Layout("robot travel", ("from", "to", "time"), times=("transport", "setup", "value"))
LINKS = Layout("links", ("from", "from_step", "to", "to_step"), ("lag", "height"))
JOBS = Layout("jobs", ("job",), ("quantity", "transport_out"))
MACHINES = Layout("machines", ("machine",))
SETTINGS = Layout("settings", ("setting", "value"))

MEANINGS = tuple(dict.fromkeys(name for kind in (OPERATIONS, SETUPS, LINKS, SETTINGS) for name in kind.columns))


def layout_for(meanings: Collection[str]) -> Layout:
    """The kind of table that has columns of these meanings. One without any sign is taken for operations."""
    if "job" not in meanings:
        if "from_step" in meanings or "to_step" in meanings:
            return LINKS
        if len({"from", "to", "time"}.intersection(meanings)) > 1:
            return SETUPS if "machine" in meanings else TRAVEL
        if "setting" in meanings and "value" in meanings:
            return SETTINGS
    if not {"time", "step"} & set(meanings):
        if "job" in meanings and "machine" not in meanings:
            return JOBS
        if "machine" in meanings and "job" not in meanings:
            return MACHINES
    return OPERATIONS
