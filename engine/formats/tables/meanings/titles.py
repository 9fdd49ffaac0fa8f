"""What a column's title means."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, cast

from engine.formats.core.names import words_of as words_of
from engine.formats.tables.cells.measures import CYCLES, PER, PIECES, PLAIN, Basis, Measure, spelt_out, split_measure
from engine.formats.tables.cells.periods import split_period
from engine.formats.tables.cells.units import stated_unit
from engine.formats.tables.meanings.phrases import BARE_LOT, composed
from engine.formats.tables.meanings.vocabulary import (
    AMOUNTS,
    GUESSES,
    HARMLESS,
    ORDERS,
    RATES,
    SHORT,
    SYNONYMS,
    TIMES,
    key_of,
    keys_of,
)
from engine.formats.tables.meanings.vocabulary import REMARK as REMARK
from engine.formats.tables.own.layouts import MEANINGS, SHEETS

LOCAL = ("units", "count", "after", "before")
"""Names that mean their column only in its own table, and elsewhere what their synonyms say."""
LITERAL = ("lot", "batch", "needs", "family", "demand", "store", "places", "pool", "runs", "sets_up", "carries")
"""Names that are everyday words, and so count only as the whole title: `Lot no` is no lot size."""


_MEANINGS = {key: meaning for meaning, titles in SYNONYMS.items() for key in keys_of(titles)}
_MEANINGS |= {
    key_of(column.name.replace("_", "")): column.name
    for layout in SHEETS
    for column in layout.columns
    if column.name not in LOCAL + LITERAL
}
_BASES = {key: cast(Basis, basis) for basis, titles in TIMES.items() for key in keys_of(titles)}
_RATES, _AMOUNTS, _ORDERS = keys_of(RATES), keys_of(AMOUNTS), keys_of(f"{ORDERS}, order, ordre, orden, of, job")
_TIMES = {name for name, column in MEANINGS.items() if column.kind == "time"}
_FILLERS = re.compile(
    r"\b(name|id|no|nr|num|number|code|index|optional|required|per cycle|pcs?|stk|uds|n|numero|codigo|nom|ref)\b|"
    r"(?<=\w{4})(s|en|e)?(nummer|nr)\b"
)
_LINKS = re.compile(r"(?<=\w )(of|de|del|du|des|der|d|la|l) ")
_QUALIFIERS = re.compile(
    r"\b(std|standard|est|estimated|expected|planned|plan|target|default|avg|average|nominal|primary|main|preferred|"
    r"costing|soll|prevu|estandar|principal)\b"
)
_HOW_MANY = re.compile(r"(?:number|no|nr|num|n|nb|nbre|nombre|numero|count|qty|anzahl|cantidad) (.+)")
_NUMBER_OF = re.compile(r"^((no|nr|num|number) )?of (?=mach|work|wc|resource|station|tank)")
_SHORT = re.compile(rf"\b({'|'.join(SHORT)})\b")
_AT_ONCE = re.compile(
    rf"(?:{PIECES}|quantity) {PER} "
    r"(?:(shot|stroke|schuss|hub|takt|zyklus|coup|ciclo|golpe|fixture|mou?ld|(?<=par )cycle)|"
    r"load|rack|charge|carga|fournee)"
)
_IN_PIECES = re.compile(rf"(?<=\w) (in |en )?{PIECES}$")
OTHER = re.compile(
    r"\b(alt|altern|alternat(e|ive?|ivo|iva|if)|backup|back up|secondary|substitute|fallback|second|2nd|remplacement|"
    r"secours|alterna|other|overflow|autre|secondaire|substitution|otr[ao]|secundari[ao]|respaldo|"
    r"replacement|repli|sustitut[ao])\b|"
    r"\b(alternativ|ausweich|ersatz|zweit)"
)
_ON_MACHINE = re.compile(r"\b(on|auf|sur|en|machine|maschine|maquina|resource|work cent(er|re)|wc)\b")
_UNIT = re.compile(r"\b(units?( meas(ure)?)?|uo ?m|u (per )?m|um|unite|unidad)\b|(zeit)?einheit\b")
_MONEY = re.compile(r"[$€£¥]|(?i:\b(eur|usd|gbp|chf)\b)")


class Title(NamedTuple):
    """`exact` is true for Rondo's own name of the meaning. `guesses` hold only if there is no `meaning`.

    A column of units is `of` the times that its title names, and a demand is for a `period`.
    """

    meaning: str = ""
    measure: Measure = PLAIN
    exact: bool = False
    guesses: tuple[str, ...] = ()
    of: str = ""
    period: str = ""

    @property
    def unit(self) -> str:
        return self.measure.unit


@lru_cache(4096)
def read_title(text: str) -> Title:
    words = words_of(text)
    if (name := words.replace(" ", "_")) in LITERAL and "#" not in text:
        return Title(name, exact=True)
    if _MONEY.search(text[:200]):
        return Title()
    if "/" not in text and not words.endswith(" min") and (meaning := _meaning(words)):
        return _title(meaning, words, PLAIN, words == meaning.replace("_", " "))
    spelt = _LINKS.sub("", _NUMBER_OF.sub("count ", full_words(text)))
    if title := _counted(spelt) or _demand(spelt) or _plain(spelt) or _about_another(spelt) or _composed(spelt):
        return title
    measure = split_measure(spelt)[1]
    before_bracket = _meaning(words_of(re.split(r"[(\[]", text)[0]))
    if before_bracket in ("job", "step", "machine", "time"):
        return Title("", measure._replace(unit=measure.unit or stated_unit(text)), guesses=(before_bracket,))
    return Title(_meaning(words) if "/" in text and not measure.unit else "", measure)


def header_score(cells: Sequence[str]) -> int:
    """How many different things the row would name, if it were the header."""
    titles = [read_title(cell) for cell in cells[:200] if len(cell) <= 200]
    return len({title.meaning or title.guesses for title in titles} - {(), REMARK})


def full_words(text: str) -> str:
    """As `spelt_out`, and without the usual abbreviations."""
    return _SHORT.sub(lambda short: SHORT[short[0]], spelt_out(text))


def bare_words(text: str) -> str:
    """Without words such as "no" and "name"."""
    return _less(_FILLERS, _LINKS.sub("", words_of(text)))


def is_bare_lot(text: str) -> bool:
    words = _LINKS.sub("", words_of(text))
    return "#" not in text and (words in ("lot", "batch", "los", "lote") or composed(words, False)[0] == BARE_LOT)


def names_orders(text: str) -> bool:
    return key_of(bare_words(text)) in _ORDERS


def is_harmless(text: str) -> bool:
    return bool(re.search(HARMLESS, text) or re.search(HARMLESS, words_of(text)))


def _less(pattern: re.Pattern[str], words: str) -> str:
    return " ".join(pattern.sub(" ", words).split())


def _meaning(words: str) -> str:
    key = key_of(words)
    return _MEANINGS.get(key) or (_MEANINGS.get(key.removesuffix("s"), "") if not words.endswith(" s") else "")


def _title(meaning: str, words: str, measure: Measure, exact: bool = False) -> Title:
    if meaning != "time":
        return Title(meaning, Measure(measure.unit, measure.scale) if meaning in _TIMES else PLAIN, exact)
    basis = measure.basis or _BASES.get(key_of(words)) or _BASES.get(key_of(words).removesuffix("s"), "")
    return Title(meaning, measure._replace(basis=basis), exact)


def _counted(words: str) -> Title | None:
    """Titles such as "Number of machines", where the first word is no mere filler, and "Parts per shot"."""
    if at_once := _AT_ONCE.fullmatch(words):
        return Title("batch" if at_once[1] else "capacity")
    if many := _HOW_MANY.fullmatch(words):
        if many[1] == "units" or composed(f"no {many[1]}", is_timed=False)[0] == "units":
            return Title("units")
        if _meaning(many[1]) == "batch":
            return Title("batch")
        if _meaning(many[1]) in ("operator", "tool") and many[1].endswith(("s", "er")):
            return Title()
    return None


def _demand(words: str) -> Title | None:
    if words == "eau":
        return Title("demand", period="year")
    rest, period = split_period(words)
    if period and not rest and re.search(rf"^{PER} |ly$|lich$", words):
        return Title("demand", period=period)
    if period and rest:
        bare = _less(_QUALIFIERS, _IN_PIECES.sub("", rest))
        if _meaning(bare) in ("demand", "quantity") or key_of(bare) in _AMOUNTS:
            return Title("demand", period=period)
    return None


def _plain(words: str) -> Title | None:
    """A known title, with fillers, qualifiers or a measure around it."""
    rest, measure = split_measure(words)
    if measure.rate:
        return _rate(words, rest, measure)
    bare = _less(_FILLERS, words)
    if _meaning(bare) in _TIMES and re.search(r" (no|nr|number|id|code|name)$|nummer$", words):
        return Title()
    for name in (words, bare):
        if (meaning := _meaning(name)) and (measure == PLAIN or meaning not in (*_TIMES, "base")):
            return _title(meaning, name, PLAIN)
    meaning = _meaning(_IN_PIECES.sub("", words)) if measure == PLAIN else ""
    if meaning in ("lot", "demand", "order_qty", "capacity", "base", "batch"):
        return Title(meaning)
    if guesses := GUESSES.get(bare or words):
        return Title(guesses=guesses)
    if not rest and words.startswith("per ") and measure.basis == "piece":
        return Title("", measure, guesses=("time", "per_piece"))
    rest = _less(_FILLERS, rest)
    for candidate in (rest, _less(_QUALIFIERS, rest)):
        for name in _as_times(candidate) if measure.unit else [candidate]:
            if (meaning := _meaning(name)) and (meaning in _TIMES or measure == PLAIN):
                return _title(meaning, name, measure, bool(measure.unit) and rest == meaning.replace("_", " "))
    return None


def _composed(words: str) -> Title | None:
    """A machine that is known only by its words gives way to one that is known by its title."""
    rest, measure = split_measure(words)
    meaning, basis = composed(rest, bool(measure.unit))
    if meaning == "time" and not measure.rate:
        return Title(meaning, measure._replace(basis=measure.basis or cast(Basis, basis)))
    if meaning == "setup" and not measure.rate:
        return _title(meaning, rest, measure)
    meaning = composed(words, is_timed=False)[0] if not measure.unit else ""
    return Title(guesses=(meaning,)) if meaning == "machine" else Title(meaning) if meaning in MEANINGS else None


def _rate(words: str, rest: str, measure: Measure) -> Title | None:
    """A bare `Rate per hour` may be money."""
    counts_pieces = re.search(rf"\b(({PIECES}|{CYCLES}) {PER}|[pujs]p[hm])\b", words)
    for name in (rest := _less(_FILLERS, rest), _less(_QUALIFIERS, rest)):
        is_rate = key_of(name) in _RATES and (counts_pieces or name != "rate")
        if is_rate or _meaning(name) == "time" or (counts_pieces and not name):
            return Title("time", measure)
    return None


def _as_times(words: str) -> list[str]:
    return [words, f"{words} time", f"{words} zeit", f"temps {words}", f"tiempo {words}"]


def _about_another(words: str) -> Title | None:
    """Titles such as "Alt. machine 2" and "Setup unit"."""
    if OTHER.search(words):
        rest = _less(OTHER, re.sub(r"(?<!per) \d\b", "", words))
        other = _plain(rest) or _plain(_less(_ON_MACHINE, rest)) or _composed(rest)
        if other and (meaning := {"machine": "", "time": "_time", "setup": "_setup"}.get(other.meaning)) is not None:
            return Title(f"alternative{meaning}", other.measure)
    elif _UNIT.search(words):
        rest = _less(_FILLERS, _less(_UNIT, words))
        for name in _as_times(rest):
            if (meaning := _meaning(name)) in _TIMES:
                return Title("unit", of=meaning)
    return None
