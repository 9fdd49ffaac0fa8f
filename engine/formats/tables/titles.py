"""What a column's title means."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from engine.formats.tables.layouts import MEANINGS
from engine.formats.tables.units import stated_unit, unit_named

REMARK = "remark"
SYNONYMS = {
    "job": "job, part, product, item, article, sku, part type, product type, job type, work order, workpiece, "
    "production order, auftrag, teil, produkt, artikel, piece, produit, producto, pieza, trabajo",
    "step": "step, operation, op, oper, opn, seq, sequence, op seq, operation sequence, operation order, task, stage, "
    "position, pos, routing step, process step, schritt, arbeitsgang, vorgang, etape, paso, operacion",
    "machine": "machine, work center, work centre, workcenter, workcentre, work ctr, wc, resource, workstation, "
    "work station, station, equipment, mach, mc, tank, maschine, arbeitsplatz, poste, maquina, macchina",
    "time": "time, duration, processing time, process time, proc time, processing, run time, runtime, operation time, "
    "op time, machine time, machining time, cycle time, standard time, std time, task time, min time, minimum time, "
    "likely, likely time, most likely, most likely time, zeit, dauer, bearbeitungszeit, duree, temps, tiempo, "
    "duracion, tempo, durata",
    "quantity": "quantity, qty, copies, pieces, pcs, count, menge, anzahl, quantite, cantidad",
    "max_time": "max time, maximum time, time max, max duration, maximum duration, longest stay, max stay",
    "transport": "transport, transport time, transport in, move time, travel, travel time, empty travel, "
    "empty travel time, transfer time",
    "transport_out": "transport out, transport out time",
    "optimistic": "optimistic, optimistic time, optimistic duration, best case",
    "pessimistic": "pessimistic, pessimistic time, pessimistic duration, worst case",
    "setup": "setup, setup time, set up, set up time, changeover, changeover time, change over, rustzeit",
    "from": "from, from job, from part, from product, job from, job before, before, previous, previous job, prev job, "
    "predecessor, from machine, from station, from place, from location, origin, source, von, de",
    "to": "to, to job, to part, to product, job to, job after, after, next, next job, successor, to machine, "
    "to station, to place, to location, destination, target, nach, vers",
    "from_step": "from step, from operation",
    "to_step": "to step, to operation",
    "lag": "lag, time lag, lag time, delay",
    "unit": "unit, time unit, uom, unit of measure, einheit",
    "setting": "setting, parameter",
    REMARK: "remark, remarks, note, notes, comment, comments, description, help, bemerkung",
}
"""Further titles of some columns. Every column is known by its own name."""
GUESSES = {"order": ("job", "step"), "name": ("job",), "material": ("job",), "process": ("step",)}
"""Titles that take the first of their meanings that no other column has."""
LOCAL = ("units", "count", "after", "before")
"""Names that mean their column only in its own table, and elsewhere what their synonyms say."""
LITERAL = ("lot", "batch", "needs", "family", "demand", "store", "places", "pool", "runs", "sets_up", "carries")
"""Names that are everyday words, and so count only as the whole title: `Lot no` is no lot size."""

_MEANINGS = {title.replace(" ", ""): meaning for meaning, titles in SYNONYMS.items() for title in titles.split(", ")}
_MEANINGS |= {name.replace("_", ""): name for name in MEANINGS if name not in LOCAL + LITERAL}
_TIMES = {"setup", *(name for name, column in MEANINGS.items() if column.kind == "time")}
_FILLERS = re.compile(
    r"\b(name|id|no|nr|num|number|code|index|optional|required|per (cycle|piece|part|unit|pc)|pcs?)\b"
)
_CLOCK = re.compile(r"\b(h+ mm ss|h+ mm|m+ ss)\b")


class Title(NamedTuple):
    """`exact` is true for Rondo's own name of the meaning. `guesses` hold only if there is no `meaning`."""

    meaning: str = ""
    unit: str = ""
    exact: bool = False
    guesses: tuple[str, ...] = ()


def words_of(text: str) -> str:
    """In lower case, without accents and punctuation."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKD", text[:200]))
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", spaced).casefold()))


@lru_cache(4096)
def read_title(text: str) -> Title:
    words = words_of(text)
    if (name := words.replace(" ", "_")) in LITERAL and "#" not in text:
        return Title(name, exact=True)
    if meaning := _meaning(words):
        return Title(meaning, exact=words == meaning.replace("_", " "))
    if words.startswith("per piece ") and (stated := _split_unit(words))[0] == "per piece":
        return Title(unit=stated[1], guesses=("time", "per_piece"))
    bare = " ".join(_FILLERS.sub("", words).split())
    if meaning := _meaning(bare):
        return Title(meaning)
    if guesses := GUESSES.get(bare or words):
        return Title(guesses=guesses)
    rest, unit = _split_unit(bare)
    if rest != bare:
        for candidate in (rest, f"{rest} time"):
            if (meaning := _meaning(candidate)) in _TIMES:
                return Title(meaning, unit, rest == meaning.replace("_", " "))
    before_bracket = _meaning(words_of(re.split(r"[(\[]", text)[0]))
    if before_bracket in ("job", "step", "machine", "time"):
        return Title(unit=unit or stated_unit(text), guesses=(before_bracket,))
    return Title(unit=unit)


def header_score(cells: Sequence[str]) -> int:
    """How many different things the row would name, if it were the header."""
    titles = [read_title(cell) for cell in cells[:200] if len(cell) <= 200]
    return len({title.meaning or title.guesses for title in titles} - {(), REMARK})


def _meaning(words: str) -> str:
    key = words.replace(" ", "")
    return _MEANINGS.get(key) or (_MEANINGS.get(key.removesuffix("s"), "") if " s" not in words else "")


def _split_unit(words: str) -> tuple[str, str]:
    if clock := _CLOCK.search(words):
        rest, unit = words[: clock.start()], "s" if clock[0].endswith("ss") else "min"
    else:
        rest, _, last = words.rpartition(" ")
        if not (unit := unit_named(last)) or (len(last) == 1 and not rest):
            return words, ""
    return rest.strip().removesuffix(" in"), unit
