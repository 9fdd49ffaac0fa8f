"""What a column of times counts in: min, h per 100 pieces, pcs/h."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from engine.formats.core.names import words_of
from engine.formats.tables.cells.units import unit_named

Basis = Literal["", "run", "cycle", "piece", "load", "lot"]
"""What a time is for. A `run` time is by custom for one piece, and a `cycle` or `load` for those done at once."""

PER = "(?:per|pro|je|par|por|pour|fur|for|a)"
PIECES = (
    "(?:pcs?|pces?|pieces?|parts?|units?|ea|each|items?|qty|stk|stck|stue?cke?|st|teile?|einheit|unites?|"
    "piezas?|pzas?|pzs?|uds?|unid|unidad(?:es)?|u|p)"
)
CYCLES = "(?:cycles?|shots?|strokes?|zyklus|zyklen|takte?|schuss|hube?|coups?|ciclos?|golpes?)"
_BASES: dict[Basis, str] = {
    "piece": PIECES,
    "cycle": CYCLES,
    "load": "(?:batch|load|charge|rack|fournee|carga|hornada)",
    "lot": "(?:lot|order|job|run|setup|los|auftrag|serie|lote|orden|fixed|fix|fest|fixe|fijo)",
}
_AMOUNTS = {"hundred": 100, "c": 100, "cent": 100, "cien": 100, "dozen": 12}
_AMOUNTS |= dict.fromkeys(("thousand", "k", "1k", "tausend", "tsd", "mille", "mil", "millar"), 1000)
_FRACTIONS = {
    **dict.fromkeys(("ms", "msec", "millisecond", "milliseconds"), ("s", Fraction(1, 1000))),
    **dict.fromkeys(("cmin", "cmn", "centiminutes"), ("min", Fraction(1, 100))),
    **dict.fromkeys(("ch", "centiheures", "industrieminuten"), ("min", Fraction(3, 5))),
    "dmh": ("s", Fraction(9, 25)),
    "tmu": ("s", Fraction(9, 250)),
}
_SHORT_RATES = re.compile(r"\b(?:[pujs]p([hm]))\b")
_RATE = re.compile(rf"(?:\b({PIECES}|{CYCLES}) )?\b{PER} (?:(?:mch|mach|machine|lbr|labou?r) )?(\w+)\b")
_HOURLY = re.compile(r"\b(?:hourly|horaire|horaria)\b|\bstunden(?=leistung)")
_MANY = re.compile(rf"\b{PER} (?:cada |each |every )?({'|'.join(_AMOUNTS)}|[1-9]\d{{0,6}}(?: 000)?) ?{PIECES}?\b")
_ONE = {basis: re.compile(rf"\b{PER} (?:one |each |cada )?{words}\b") for basis, words in _BASES.items()}
_CLOCK = re.compile(r"\b(h+ mm ss|h+ mm|m+ ss)\b")
_GERMAN = re.compile(r"zeit|dauer|rue?st|\bt[re]\b|\b(?:stk|stue?ck)\b")


class Measure(NamedTuple):
    """A cell's number times `scale` is a time in `unit`. For a `rate`, it is `scale` over that number."""

    unit: str = ""
    scale: Fraction = Fraction(1)
    rate: bool = False
    basis: Basis = ""

    def filled_from(self, other: "Measure") -> "Measure":
        """With what `other` says where this one is silent."""
        if self.unit and other.unit:
            other = Measure(basis=other.basis)
        scale = self.scale if self.scale == other.scale else self.scale * other.scale
        basis = self.basis if self.basis in ("lot", "load", "piece") else other.basis or self.basis
        return Measure(self.unit or other.unit, scale, self.rate or other.rate, basis)

    def time(self, amount: Fraction) -> Fraction:
        return self.scale / amount if self.rate else amount if self.scale == 1 else amount * self.scale


PLAIN = Measure()
PER_HOUR = Measure("min", Fraction(60), True, "piece")
_RATES = {"h": PER_HOUR, "min": Measure("min", rate=True, basis="piece"), "s": Measure("s", rate=True, basis="piece")}
CODES = {
    "hp": Measure("h", basis="piece"),
    "mp": Measure("min", basis="piece"),
    "ph": PER_HOUR,
    "pm": _RATES["min"],
    "hr": Measure("h", basis="lot"),
}
"""The formats of a production standard: hours or minutes a piece, pieces an hour or a minute, and fixed hours."""
BASES = {"e": 1, "c": 100, "m": 1000, "t": 10_000}
"""The letters for the number of pieces that such a standard is for."""


def spelt_out(text: str) -> str:
    """As `words_of`, with a word for each slash."""
    return words_of(re.sub(r"(?i)\bc/o\b", "changeover", text[:200]).replace("/", " per "))


def split_measure(words: str) -> tuple[str, Measure]:
    """A title's other words, and the measure that it states."""
    if short := _SHORT_RATES.search(words):
        basis: Basis = "cycle" if short[0] == "spm" else "piece"
        return _without(words, short), _RATES[unit_named(short[1])]._replace(basis=basis)
    if hourly := _HOURLY.search(words):
        return _without(words, hourly), PER_HOUR
    for found in _RATE.finditer(words):
        if rate := _RATES.get("h" if found[2] == "std" else unit_named(found[2])):
            basis = "cycle" if re.fullmatch(CYCLES, found[1] or "") else "piece"
            return _without(words, found), rate._replace(basis=basis)
    german, measure = bool(_GERMAN.search(words)), PLAIN
    if many := _MANY.search(words):
        pieces = _AMOUNTS.get(many[1]) or int(many[1].replace(" ", ""))
        words, measure = _without(words, many), Measure(scale=Fraction(1, pieces), basis="piece")
    for basis, pattern in _ONE.items():
        if one := pattern.search(words):
            words, measure = _without(words, one), measure._replace(basis=basis)
    rest, unit = _split_unit(words, german, alone=measure != PLAIN)
    return rest, Measure(unit.unit, unit.scale * measure.scale, False, measure.basis)


@lru_cache(1024)
def measure_named(cell: str) -> Measure | None:
    """What a cell such as `MIN`, `h/100`, `pcs/h` or `per lot` says. None if it says anything else."""
    words = spelt_out(cell)
    if unit := _unit(words, german=True):
        return unit
    if basis := next((basis for basis, pattern in _BASES.items() if re.fullmatch(pattern, words)), None):
        return Measure(basis=basis)
    if words in ("variable", "variabel"):
        return Measure(basis="piece")
    rest, measure = split_measure(re.sub(r"^std\b", "h", words))
    return None if rest or measure == PLAIN else measure


def _without(words: str, found: re.Match[str]) -> str:
    return " ".join(f"{words[: found.start()]} {words[found.end() :]}".split())


def _unit(word: str, german: bool) -> Measure | None:
    """`Std` is an hour in German, and a standard in English."""
    if unit := "h" if german and word == "std" else unit_named(word):
        return Measure(unit)
    return Measure(*_FRACTIONS[word]) if word in _FRACTIONS else None


def _split_unit(words: str, german: bool, alone: bool) -> tuple[str, Measure]:
    """The unit is the last word, or else any of three letters or more but `min`, which may be a minimum."""
    if clock := _CLOCK.search(words):
        return words[: clock.start()].strip().removesuffix(" in"), Measure("s" if clock[0].endswith("ss") else "min")
    parts = words.split()
    for at, word in reversed(list(enumerate(parts))):
        is_last = at == len(parts) - 1 and (at > 0 or len(word) > 2 or word == "hr" or alone)
        if (is_last or (len(word) > 2 and word not in ("min", "std", "sec", "second"))) and (
            unit := _unit(word, german)
        ):
            before = parts[: at - 1] if at and parts[at - 1] in ("in", "en") else parts[:at]
            return " ".join([*before, *parts[at + 1 :]]), unit
    return words, PLAIN
