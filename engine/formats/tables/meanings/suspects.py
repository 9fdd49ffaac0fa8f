"""Columns that have no meaning yet, but that it would be rash to leave out."""

import re
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from engine.formats.core.numbers import parse_whole
from engine.formats.tables.cells.columns import Layout
from engine.formats.tables.cells.grid import filled
from engine.formats.tables.cells.measures import spelt_out
from engine.formats.tables.meanings.context import Context, amount_of, follows, grouped
from engine.formats.tables.meanings.titles import bare_words, is_harmless, words_of
from engine.formats.tables.own.layouts import JOBS, MACHINES, OPERATIONS


class Suspicion(NamedTuple):
    """`meanings` are the likely answers. Cells are numbers unless they are `names`; `neutral` ones change nothing."""

    pattern: str
    what: str
    meanings: tuple[str, ...] = ()
    neutral: tuple[int, ...] = (0,)
    names: bool = False

    @property
    def why(self) -> str:
        return f"looks like {self.what}" if self.what else ""


_RATE = Suspicion(r"\b(rate|output|throughput|cadence|cadencia|leistung)\b", "a rate", ("rate", "time"))
_STRUCK = Suspicion(
    r"\b((in)?active|obsolete|deleted?|deletion|aktiv|actif|activo)\b|loschk",
    "a mark on rows that do not count. Rondo reads every row, so take those out of the file",
    names=True,
)
_SUSPICIONS = (
    _STRUCK,
    Suspicion(r"scrap|reject|waste|ausschuss|rebut|merma|desperdicio|rechazo", "the share of scrap", ("scrap",)),
    Suspicion(r"yield|\bfpy\b|ausbeute|gutanteil", "the share of good pieces", ("yield",), (0, 1, 100)),
    Suspicion(
        r"\beff\b|effici|effizienz|\boee\b|\btrs\b|utili[sz]|availability|uptime|performance|fa[ck]tor|zeitgrad|nutzungsgrad|"
        r"leistungsgrad|wirkungsgrad|verfugbarkeit|efficacite|rendement|rendimiento|eficiencia",
        "an efficiency, which lengthens the times",
        ("efficiency", "yield"),
        (0, 1, 100),
    ),
    Suspicion(
        r"overlap|send ahead|transfer (batch|qty|quantity|lot)|uberlapp|weitergabe|chevauche|solap|split|offset",
        "a split or overlap of lots, which Rondo does not plan: a lot travels whole",
        names=True,
    ),
    Suspicion(
        r"queue|wait|\bmove\b|liegezeit|wartezeit|ubergangszeit|transportzeit|attente|transfert|espera|\bcola\b|"
        r"traslado|transporte|inter ?op",
        "a wait or a move. Rondo works out the waiting itself, and an extra time keeps the machine busy",
        ("extra", "transport"),
    ),
    Suspicion(r"tear ?down|abrust|demontage|desmontaje", "a teardown", ("teardown",)),
    Suspicion(r"set ?up|change ?over|rue?st|reglage|preparac|\bprep\b", "a setup", ("setup", "extra", "teardown")),
    Suspicion(
        r"crew|manning|headcount|operators|workers|people|persons|\bmen\b|\bfte\b|bediener|mitarbeiter|personen|"
        r"operateurs|effectif|operarios|operadores",
        "the size of a crew. Rondo counts people only by name, in a column of operators or a table of pools",
        neutral=(0, 1),
    ),
    Suspicion(
        r"cavit|kavit|empreinte|cavidad|\bup\b|nutzen|spindles|per cycle|at once",
        "the pieces done at once",
        ("batch",),
        (0, 1),
    ),
    Suspicion(
        r"capacit|kapazit|capacidad|\b(places|slots|platze)\b|^units$|parallel|concurrent",
        "a number of machines, or the pieces that one takes at once",
        ("units", "capacity"),
        (0, 1),
    ),
    Suspicion(r"machines|maschinen\b|maquinas", "the number of like machines", ("units",), (0, 1)),
    Suspicion(r"demand|bedarf|forecast|besoin|prevision", "the demand", ("demand",)),
    Suspicion(
        r"\b(lot|batch|los|lote)\b.*(size|qty|quant)|losgro|\b(eoq|moq)\b", "the lot size", ("lot", "batch"), (0, 1)
    ),
    Suspicion(
        r"\b(qty|quantity|quantite|qte|cantidad|pcs|pieces|volume)\b|menge|stue?ckzahl",
        "a number of pieces",
        ("order_qty", "demand", "lot", "batch", "base"),
        (0, 1),
    ),
    _RATE,
    Suspicion(
        r"\b(alt|alternat\w+|backup|other|eligible)\b.*(mach|work|resource|wc)|(machine|center|centre|resource) (2|b)$|"
        r"ausweich",
        "another machine for the step",
        ("alternative",),
        names=True,
    ),
    Suspicion(
        r"operator|worker|employee|skill|bediener|operateur|operario", "who does the step", ("operator",), names=True
    ),
    Suspicion(r"\b(tool\w*|fixture|jig|mou?ld|outil\w*)\b|werkzeug|herramienta", "a tool", ("tool",), names=True),
    Suspicion(
        r"\bmax\w*\b.*(time|zeit|dwell|stay)|(time|zeit|dwell|stay).*\bmax",
        "a longest stay",
        ("max_time", "pessimistic"),
    ),
    Suspicion(r"version|\bvariant", "the routing's version", ("version",), names=True),
    Suspicion(
        r"\b(time|duration|temps|duree|tiempo|duracion)\b|zeit\b|dauer\b",
        "a further time of the step",
        ("extra", "per_piece", "setup", "time", "alternative_time"),
    ),
)
_TIME = _SUSPICIONS[-1]
_NO = ("no", "n", "false", "nein", "non")


def looks_like_rate(title: str) -> bool:
    return bool(re.search(_RATE.pattern, words_of(title))) and not is_harmless(title)


def suspicion_of(context: Context, index: int, free: Collection[str], layout: Layout) -> Suspicion | None:
    """`free` are the table's usual meanings that no column has."""
    text, title, cells = context.titles[index], context.read[index], context.cells(index)
    if not any(cells):
        return None
    if index in context.doubts:
        return Suspicion("", *context.doubts[index])
    if title.meaning in ("position", "labor time", "option"):
        return None
    words = words_of(text)
    close = get_close_matches(words.replace(" ", "_"), free, 1, 0.8)
    if not close and "max_time" in free and words.partition(" ")[0] in ("max", "maximum"):
        close = ["max_time"] if title.unit or " " not in words else []
    if close and not title.meaning:
        return Suspicion("", "", (close[0], "pessimistic") if close[0] == "max_time" else (close[0],))
    if is_harmless(text) or layout not in (OPERATIONS, JOBS, MACHINES):
        return None
    if found := _by_title(context, index, layout == OPERATIONS):
        return found
    if "step" in free and _reorders(context.jobs, cells):
        return Suspicion("", "", ("step",))
    return None


def _by_title(context: Context, index: int, has_steps: bool) -> Suspicion | None:
    text, title, cells = context.titles[index], context.read[index], set(filled(context.cells(index)))
    amounts = [amount for cell in cells if (amount := amount_of(cell)) is not None]
    if title.meaning == "time":
        if words_of(text).split()[:1] in (["min"], ["minimum"]) and any(amounts):
            return Suspicion("", "", ("optimistic", "time"))
        is_part = title.measure.basis in ("piece", "lot", "load") and not title.measure.rate
        return _TIME if is_part and any(amounts) else None
    if title.meaning in ("setup", "batch", "units", "capacity", "lot", "demand") and not has_steps:
        return Suspicion("", "a column that belongs in the table of operations") if any(amounts) else None
    words = spelt_out(text)
    if (title.meaning and words != "units") or bare_words(text) in ("lot", "batch", "los", "lote"):
        return None
    if not has_steps and re.search(r"\b(h|hrs?|hours?|min|minutes|std|stunden|heures|horas)\b", words):
        return None
    found = next((one for one in _SUSPICIONS if re.search(one.pattern, words)), None)
    if found is None and title.unit and not words.endswith((" m", " d")):
        found = _TIME
    if found is None or (found is _TIME and not has_steps):
        return None
    if words == "units" and (max(amounts, default=0) > 100 or not follows(context.machines, context.cells(index))):
        return None
    if found.meanings == ("version",) and follows(context.jobs, context.cells(index)):
        return None
    if found is _RATE and words == "rate":
        return None
    if found is _STRUCK and len(set(context.cells(index))) < 2:
        return None
    if found.names:
        return found if found is _STRUCK or any(c not in _NO and amount_of(c) != 0 for c in cells) else None
    return found if 2 * len(amounts) > len(cells) and set(amounts) - set(found.neutral) else None


def _reorders(jobs: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether the column numbers each job's rows as steps would, and in another order than they stand in."""
    if any(parse_whole(cell) is None for cell in set(cells)):
        return False
    routes = grouped(jobs, (parse_whole(cell) or 0 for cell in cells))
    return len({min(steps) for steps in routes}) == 1 and any(steps != sorted(steps) for steps in routes)
