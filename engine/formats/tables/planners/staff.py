"""Operators, setters and tools that are named beside the steps, the machines or the jobs, as pools."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from engine.formats.core.lists import BLANKS
from engine.formats.core.names import Names, folded, tidy
from engine.formats.tables.cells.rows import Row
from engine.formats.tables.meanings.context import TICKS
from engine.formats.tables.planners.sources import Sources
from engine.model import Instance, Job, Operation, Pool
from engine.model.wording import some_of

_COLUMNS = ("operator", "tool", "setter")
_NOBODY = {
    *BLANKS,
    "",
    "0",
    "no",
    "n",
    "nein",
    "non",
    "false",
    "any",
    "auto",
    "automatic",
    "unmanned",
    "unattended",
    "unassigned",
    "tbd",
    "?",
}
_NOBODY |= {"kein", "keine", "keiner", "ohne", "aucun", "sans", "ninguno", "ninguna", "sin"}
_AND = re.compile(r"(?i) ?[+;&,] ?| (?:and|und|et|y) ")
_OR = re.compile(r"(?i) ?[/|] ?| (?:or|oder|ou|o) ")


def with_staff(shop: Instance, sources: Sources) -> Instance:
    """Each name is a pool of one, unless the table of pools has it."""
    if not sources.having(*_COLUMNS):
        return shop
    staff = _Staff(shop, sources)
    jobs = tuple(map(staff.job, shop.jobs))
    for column in _COLUMNS:
        for table in sources.having(column):
            names = some_of(list(dict.fromkeys(name for row in table for name in staff.named(row, column))))
            if names:
                how = "Each does one thing at a time; a table of pools can give their number"
                table.note(column, f"{table.details.title(column)!r} names who or what a step needs: {names}. {how}")
    return replace(shop, jobs=jobs, pools=staff.pools())


class _Staff:
    def __init__(self, shop: Instance, sources: Sources) -> None:
        self.sources = sources
        self._pools = {pool.name: pool for pool in shop.pools}
        self._names = Names(self._pools)
        self._duties: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        rows = [row for table in sources.having(*_COLUMNS) for row in table]
        cells = {tidy(cell) for row in rows for column in _COLUMNS for cell in row.each(column)}
        teams = {frozenset(map(folded, _OR.split(one))) for cell in cells for one in _AND.split(cell)}
        self._teams = Counter(name for team in teams for name in team)
        self._alone = {folded(name) for name in (*cells, *self._pools)}
        self._together = Counter(folded(name) for cell in cells for name in _AND.split(cell))
        self._crews: dict[str, set[frozenset[str]]] = defaultdict(set)
        for row in (row for table in sources.routings for row in table):
            self._crews[sources.machine(row)].add(frozenset(self._needed(row)))

    def pools(self) -> tuple[Pool, ...]:
        def with_duties(pool: Pool) -> Pool:
            runs, sets_up = ((*getattr(pool, duty), *self._duties[pool.name, duty]) for duty in ("runs", "sets_up"))
            return replace(pool, runs=tuple(dict.fromkeys(runs)), sets_up=tuple(dict.fromkeys(sets_up)))

        return tuple(map(with_duties, self._pools.values()))

    def job(self, job: Job) -> Job:
        """A tool that is named for a whole job goes with it from start to finish."""
        for name in dict.fromkeys(name for row in self.sources.listed(job) for name in self.named(row, "tool")):
            pool = self._pools[name]
            self._pools[name] = replace(pool, carries=tuple(dict.fromkeys((*pool.carries, job.name))))
        return replace(job, operations=tuple(self._step(step, rows) for step, rows in self.sources.steps(job)))

    def named(self, row: Row, column: str) -> Iterator[str]:
        for cell in map(tidy, row.each(column)):
            if cell.casefold() in _NOBODY:
                continue
            parts = [part for part in _AND.split(cell[:2000]) if part]
            for name in parts if self._is_list(cell, parts) else [cell]:
                yield self._pool(row, column, name)

    def _is_list(self, cell: str, parts: list[str]) -> bool:
        """`Smith, John` is one name, unless a part of it comes up elsewhere."""
        if self._names.find(cell):
            return False
        shared = "," in cell and any(self._together[folded(part)] > 1 for part in parts)
        return (
            shared or bool(re.search(r"(?i)[+;]| (and|und|et) ", cell)) or any(folded(p) in self._alone for p in parts)
        )

    def _pool(self, row: Row, column: str, text: str) -> str:
        """`Ann or Bob` is a pool of two, if neither has other work."""
        members = [member for member in _OR.split(text) if member]
        is_code = column == "tool" and " " not in text and self._alone.isdisjoint(map(folded, members))
        if self._names.find(text):
            members = [text]
        elif len(members) < 2 or is_code:
            is_ticked = text.casefold() in TICKS
            members = [column.title() if is_ticked else f"{column.title()} {text}" if text.isdigit() else text]
        elif any(self._teams[folded(member)] > 1 for member in members):
            advice = "name one of them, or give all their steps one pool"
            row.fault(column, f"{text[:60]!r} is a choice among some who have other steps too; {advice}")
        name = self._names.add(" or ".join(sorted(members)))
        self._pools.setdefault(name, Pool(name, len(members)))
        return name

    def _needed(self, row: Row) -> list[str]:
        own = (self.sources.stating(row, "operator"), "operator"), (row, "tool")
        return [name for source, column in own if source for name in self.named(source, column)]

    def _step(self, step: Operation, rows: list[Row]) -> Operation:
        """Who differs between a step's machines must be the one who always runs that machine."""
        by_row = {row: self._needed(row) for row in rows}
        common = [name for name in by_row[rows[0]] if all(name in names for names in by_row.values())]
        for row, names in by_row.items():
            machine = self.sources.machine(row)
            for name in (name for name in names if name not in common):
                if not all(name in crew for crew in self._crews[machine]):
                    reason = f"this step needs {name} on {machine} only, and other steps there do not"
                    row.fault("machine", f"{reason}; name {name} for all machines of the step, or all steps there")
                self._duties[name, "runs"][machine] = None
            if setter := self.sources.stating(row, "setter"):
                for name in self.named(setter, "setter"):
                    self._duties[name, "sets_up"][machine] = None
        return replace(step, needs=tuple(dict.fromkeys((*step.needs, *common))))
