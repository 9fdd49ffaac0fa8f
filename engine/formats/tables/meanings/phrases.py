"""Titles that no list has, but that are made of known words: `Nb de machines identiques`, `Maschinenlaufzeit`."""

import re
from typing import NamedTuple

from engine.formats.tables.meanings.vocabulary import SYNONYMS, TIMES, WORDS, key_of, keys_of


class _Recipe(NamedTuple):
    """A title has this meaning if it has one sense out of each of `needs`, and no others but those that it `allows`."""

    meaning: str
    needs: tuple[str, ...]
    allows: str = ""


BARE_LOT = "bare lot"
"""A lot, of which the title does not say whether its size or its number is meant."""
_TIME = "time run cycle piece"
_RECIPES = (
    _Recipe("units", ("machine machines", "quantity"), "like group number"),
    _Recipe("units", ("machines", "like group number")),
    _Recipe("units", ("machines", "machine"), "per quantity number"),
    _Recipe("units", ("each", "like"), "quantity number"),
    _Recipe("setter", ("setup", "operator"), "machine name number"),
    _Recipe("setter", ("setter",), "machine name number"),
    _Recipe("setup", ("setup",), "time machine tool job step series work per"),
    _Recipe("lot", ("series lot", "size quantity pieces each"), "work job per number"),
    _Recipe("lot", ("lot",), "job work"),
    _Recipe(BARE_LOT, ("series", "work")),
    _Recipe("time", (_TIME,), "machine step work each"),
    _Recipe("operator", ("operator",), "machine step work name number"),
    _Recipe("tool", ("tool",), "step work name number per"),
    _Recipe("from", ("from",), "job family machine name number"),
    _Recipe("to", ("to",), "job family machine name number"),
    _Recipe("machine", ("machine",), "group work name number"),
)
_LISTED = ("job", "step", "machine", "quantity", "setup", "lot", "operator", "setter", "tool", "from", "to")
_SENSES = {key: meaning for meaning in _LISTED for key in keys_of(SYNONYMS[meaning])}
_SENSES |= {key: basis or "time" for basis, titles in TIMES.items() for key in keys_of(titles) if basis in _TIME}
_SENSES |= {key: sense for sense, words in WORDS.items() for key in keys_of(words)}
_MOST_WORDS, _LONGEST_PHRASE, _SHORTEST_STEM = 7, 3, 4


def composed(words: str, is_timed: bool) -> tuple[str, str]:
    """The meaning, and for a time what it is for. A title `is_timed` if it had a unit of time beside these words."""
    found = _senses(words.split()) if words.count(" ") < _MOST_WORDS else []
    senses = set(found) - {"aside"} | ({"time"} if is_timed else set())
    if not found or (len(found) == 1 and not is_timed):
        return "", ""
    for meaning, needs, allows in _RECIPES:
        wanted = [set(need.split()) for need in needs]
        if all(senses & need for need in wanted) and senses <= set(allows.split()).union(*wanted):
            basis = next((basis for basis in ("piece", "cycle", "run") if basis in senses), "")
            return meaning, "piece" if "each" in senses else basis or ("run" if "machine" in senses else "")
    return "", ""


def _senses(words: list[str]) -> list[str]:
    """The longest phrase wins. An unknown word has the empty sense, which no recipe allows."""
    senses: list[str] = []
    while words and all(senses):
        size = next((size for size in range(_LONGEST_PHRASE, 1, -1) if _sense(" ".join(words[:size]))), 1)
        senses += _compound(" ".join(words[:size]))
        words = words[size:]
    return senses


def _compound(word: str) -> list[str]:
    """German writes several words as one, often with an `s` or `n` between them."""
    if sense := _sense(word):
        return [sense]
    for at in range(min(len(word) - 2, 20), _SHORTEST_STEM - 1, -1) if len(word) < 40 else ():
        if (first := _sense(word[:at])) and all(rest := _compound(word[at:])):
            return ["machine" if first == "machines" else first, *rest]
    return [""]


def _sense(phrase: str) -> str:
    """Several machines are a sense of their own. Several operators or tools may be a count, and have none."""
    if sense := _SENSES.get(key_of(phrase)):
        return sense
    for ending in ("s", "es", "n", "en", "e", "er"):
        if len(phrase) > _SHORTEST_STEM and (sense := _SENSES.get(key_of(re.sub(rf"{ending}\b", "", phrase)))):
            return {"machine": "machines", "job": "pieces", "operator": "", "setter": "", "tool": ""}.get(sense, sense)
    return ""
