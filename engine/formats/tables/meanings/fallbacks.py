"""Vague titles, which count only where a table of times would otherwise lack its jobs or machines."""

import re

from engine.formats.tables.cells.grid import filled
from engine.formats.tables.meanings.context import Context
from engine.formats.tables.meanings.titles import Title, bare_words, read_title, words_of
from engine.formats.tables.meanings.vocabulary import FALLBACKS


def read_fallbacks(table: Context) -> None:
    for index in table.claims("from"):
        if index + 1 in table.unknown() and words_of(table.titles[index + 1]) == "a":
            table.read[index + 1] = Title("to")
    for index in table.open("unit"):
        if table.read[index].of == "time" and table.amounts(index):  # as under `Unit processing time`
            table.read[index] = read_title("time per piece")
    if table.claims("time") or table.guessed("time"):
        _machines(table)
        if table.claims("machine") and not table.claims("job", "from", "to"):
            _jobs(table)


def _machines(table: Context) -> None:
    """Names under `Available machines` are no count. Beside a column of steps, `Process` names a line's tanks."""
    for index in table.open("units"):
        if all(re.match(r"[^\W\d]", cell) for cell in filled(table.cells(index))) and any(table.cells(index)):
            table.read[index] = Title("alternative" if table.claims("machine") else "machine")
    if not (table.claims("machine") or table.guessed("machine")):
        processes = table.guessed("step") if table.claims("step") and table.claims("max_time") else []
        for index in [index for index in _titled(table, "machine") + processes if not table.amounts(index)][:1]:
            table.read[index] = Title("machine")


def _jobs(table: Context) -> None:
    """A `Name` that is new in each row, as the step's number is, names the step."""
    guessed, steps = table.guessed("job"), table.claims("step")
    for index in guessed or _titled(table, "job")[:1]:
        is_label = steps and _all_differ(table, steps[0]) and _all_differ(table, index) and table.amounts(steps[0])
        table.read[index] = Title() if is_label else table.read[index] if guessed else Title("job")


def _titled(table: Context, meaning: str) -> list[int]:
    names = {index: bare_words(table.titles[index]) or words_of(table.titles[index]) for index in table.unknown()}
    return [index for name in FALLBACKS[meaning].split(", ") for index in names if names[index] == name]


def _all_differ(table: Context, index: int) -> bool:
    return len(set(filled(table.cells(index)))) == len(table.lines) > 1
