"""A list of setups may name its machine in a caption, as a matrix may."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.formats.core.names import Names
from engine.formats.tables.cells.grid import cell_at, filled
from engine.formats.tables.meanings.titles import words_of
from engine.formats.tables.own.layouts import TRAVEL
from engine.formats.tables.shapes.cross_shop import Part, has_routes
from engine.formats.tables.shapes.header import Header
from engine.formats.tables.shapes.matrix import machine_named


def with_captioned_machines(parts: Sequence[Part], columns: Mapping[str, str]) -> list[Part]:
    """Such a list gets a column of machines. Without one, it would hold for them all."""
    lists = [part for part in parts if isinstance(part, Header) and part.layout == TRAVEL and _captions(part)]
    if not lists:
        return list(parts)
    routings = [part for part in parts if isinstance(part, Header) and has_routes(part)]
    jobs, machines = (_names(routings, meaning) for meaning in ("job", "machine"))
    by_words = {words_of(name): name for name in machines if not name.isdecimal()}
    named: dict[Part, Part] = {}
    for part in lists:
        starts = list(_names([part], "from"))
        about_jobs = any(map(jobs.find, starts)) and not any(map(machines.find, starts))
        if about_jobs and (machine := machine_named(_captions(part), machines, by_words)):
            rows = [(number, [machine if len(filled(cells)) > 1 else "", *cells]) for number, cells in part.lines]
            named[part] = Header(replace(part.grid, lines=[(0, ["machine", *part.cells]), *rows]), columns)
    return [named.get(part, part) for part in parts]


def _captions(part: Header) -> list[str]:
    """The nearest first."""
    return [cell for _, cells in reversed(part.grid.lines[: -len(part.lines) - 1]) for cell in filled(cells)]


def _names(parts: Sequence[Header], meaning: str) -> Names:
    columns = ((part, at) for part in parts for at, title in part.read.items() if title.meaning == meaning)
    return Names(name for part, at in columns for _, cells in part.lines if (name := cell_at(cells, at).strip()))
