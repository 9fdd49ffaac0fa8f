"""What a number format adds to a number: leading zeros, a percent sign or a unit."""

import re
from collections import defaultdict
from functools import lru_cache

from engine.formats.tables.cells.grid import Line, StoredNumber, filled
from engine.formats.tables.cells.units import unit_named
from engine.formats.tables.meanings.titles import read_title
from engine.formats.tables.own.layouts import MEANINGS

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|General|[Ee][+-]|.', re.S)
_CONDITION = re.compile(r"\[([<>=]{1,2})(-?\d+\.?\d*)\]")
_PER_PIECE = re.compile(
    r"(?i) ?(/|per |pro |par |por ) ?(pcs?|piece|part|unit|ea|st|stk|stück|pièce|pce|pieza|pza)\.?$"
)
_PER = re.compile(r"(?i)/|\b(per|pro|par|por|je)\b")
_SIGNS = {"std": "h", "'": "min", '"': "s", "''": "s"}
"""After a number they are units, though not in a title."""


class _Labelled(StoredNumber):
    prefix: str
    label: str


def number_text(number: float, shape: str) -> str:
    prefix, label = _words(_section(number, shape) if ";" in shape else shape)
    if label == "%":
        return StoredNumber(f"{100 * number:.13g}%")
    text = str(number) if isinstance(number, int) else f"{number:.15g}"
    if not prefix and not label:
        return StoredNumber(text.zfill(len(shape)) if text.isdigit() and not shape.strip("0") else text)
    labelled = _Labelled(text)
    labelled.prefix, labelled.label = prefix, label
    return labelled


def with_units(lines: list[Line]) -> list[Line]:
    """Each number with the words of its format, where they may change what a time means, or tell names apart."""
    labels, prefixes, titles = defaultdict(set), defaultdict(set), {}
    for _, cells in lines:
        for index, cell in enumerate(cells):
            if isinstance(cell, _Labelled):
                labels[index].update(filled([cell.label]))
                prefixes[index].update(filled([cell.prefix]))
    if not labels:
        return lines

    def shown(index: int, cell: str) -> str:
        if not isinstance(cell, _Labelled):
            if index in labels and not isinstance(cell, StoredNumber) and (meaning := read_title(cell[:200]).meaning):
                titles[index] = MEANINGS.get(meaning)
            return cell
        label, column = _PER_PIECE.sub("", cell.label), titles.get(index)
        if column and column.name in ("job", "machine") and max(len(prefixes[index]), len(labels[index])) > 1:
            return f"{cell.prefix}{cell} {cell.label}".strip()
        label = _SIGNS.get(label.casefold().rstrip("."), label)
        telling = unit_named(label) or _PER.search(label) or len(labels[index]) > 1
        return StoredNumber(f"{cell} {label}".strip() if telling and (not column or column.kind == "time") else cell)

    return [(number, [shown(index, cell) for index, cell in enumerate(cells)]) for number, cells in lines]


def _section(number: float, shape: str) -> str:
    """A format may have several, each under a condition. Without one, the first is for positive numbers."""
    sections = "".join("\0" if token == ";" else token for token in _TOKEN.findall(shape[:255])).split("\0")
    for section in sections:
        if not (condition := _CONDITION.search(section)):
            return section
        bound = float(condition[2])
        if ("<" if number < bound else ">" if number > bound else "=") in condition[1]:
            return section
    return "General"


@lru_cache(1024)
def _words(section: str) -> tuple[str, str]:
    """The text before the digits and that after them. A word for a unit counts as after them."""
    before, after, digits = "", "", False
    for token in _TOKEN.findall(section[:255]):
        if token == "%":
            return "", token
        if token in ("0", "#", "?", "General"):
            after, digits = "", True
        elif token[0] not in "_*[@" or token.startswith("[$"):
            text = (
                token[2:-1].partition("-")[0]
                if token[0] == "["
                else token[1:]
                if token[0] == "\\"
                else token.strip('"')
            )
            before, after = (before, after + text) if digits else (before + text, "")
    word, after = before.strip(" :"), after.strip(" ,")
    if not after and unit_named(word) and (len(word) > 1 or word == "h"):
        return "", word
    return before if any(map(str.isalpha, before)) else "", after
