"""Columns that have no meaning yet, but that it would be rash to leave out."""

import re
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from fractions import Fraction
from typing import NamedTuple

from engine.formats.core.numbers import parse_whole
from engine.formats.tables.cells.columns import Layout
from engine.formats.tables.cells.grid import filled
from engine.formats.tables.cells.measures import CYCLES, PER, PIECES, split_measure
from engine.formats.tables.cells.units import SECONDS
from engine.formats.tables.meanings.context import Context, amount_of, follows, grouped
from engine.formats.tables.meanings.titles import bare_words, full_words, is_harmless, words_of
from engine.formats.tables.meanings.vocabulary import TIME_WORDS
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
_SETUP = Suspicion(
    r"set ?up|change ?over|change (time|min)|rue?st|wechsel|reglage|changement|preparac|cambio|\bprep\b|^setting$",
    "a setup",
    ("setup", "extra", "teardown"),
)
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
    _SETUP,
    Suspicion(
        r"^(clean(ing|up)?|cool(ing)?|(un)?load(ing)?|handling|warm ?up|reinigung|nettoyage|limpieza)$",
        "a further time of the step",
        ("extra", "setup"),
    ),
    Suspicion(
        r"\b(passes|repeats|repetitions|pasadas)\b|durchgange|wiederholungen",
        "how often the step is done. Rondo needs the whole time, or a row for each pass",
        neutral=(0, 1),
    ),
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
    Suspicion(r"machines|maschinen\b|maquinas|\bservers\b", "the number of like machines", ("units",), (0, 1)),
    Suspicion(r"demand|bedarf|forecast|besoin|prevision", "the demand", ("demand",)),
    Suspicion(
        r"\b(lot|batch|los|lote)\b.*(size|qty|quant)|(per|pro|je|par|por) (lot|batch|los|lote)$|losgro|\b(eoq|moq)\b",
        "the lot size",
        ("lot", "batch"),
        (0, 1),
    ),
    Suspicion(
        r"\b(qty|quantity|quantite|qte|cantidad|pcs|pieces)\b|^(\w+ly |production |sales )?volume$|menge|stue?ckzahl",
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
        r"operator|worker|employee|skill|bediener|mitarbeiter|operateur|operario|^(who|crew|responsible)$",
        "who does the step",
        ("operator",),
        names=True,
    ),
    Suspicion(
        r"\b(tool\w*|fixture|jig|mou?ld|outil\w*|utillaje|molde)\b|werkzeug|vorrichtung|herramienta",
        "a tool",
        ("tool",),
        names=True,
    ),
    Suspicion(
        r"\bmax\w*\b.*(time|zeit|dwell|stay)|(time|zeit|dwell|stay).*\bmax",
        "a longest stay",
        ("max_time", "pessimistic"),
    ),
    Suspicion(r"version|\bvariant", "the routing's version", ("version",), names=True),
    Suspicion(
        TIME_WORDS,
        "a further time of the step",
        ("extra", "per_piece", "setup", "time", "alternative_time"),
    ),
)
_TIME = _SUSPICIONS[-1]
_ROUNDING = Fraction(1, 4)
_NO = ("no", "n", "false", "nein", "non")
_LONG_SPAN = r"(day|daily|shift|week|tag|schicht|jour|equipe|dia|turno)\b"
_PERIOD = re.compile(
    r"(\w+ )?(w|wk|week|kw|cw|woche|sem|semaine|semana|month|monat|mois|mes|q) ?\d{1,2}( \d+)?|20\d\d( w?\d\d){1,2}|"
    r"(jan(uary?|vier)?|feb(ruary?|rero)?|fev(rier)?|mar(ch|z|s|zo)?|a[pvb]ril|apr|ma[yi]o?|jun[ei]?|jul[yi]?|aug(ust)?|"
    r"sept?(ember)?|o[ck]t(ober)?|nov(ember)?|de[cz](ember)?|ene(ro)?)( \d+)?"
)


def is_slow_rate(title: str, is_time: bool) -> bool:
    """Whether it counts pieces a shift or day, whose hours no one knows. A column that `is_time` must say pieces."""
    words = full_words(title)
    counts_pieces = re.search(rf"\b({PIECES}|{CYCLES}) {PER} {_LONG_SPAN}", words)
    return bool(counts_pieces or (not is_time and looks_like_rate(title) and re.search(rf"\b{_LONG_SPAN}", words)))


def is_plain_time(context: Context, index: int) -> bool:
    """Whether the column holds some time, and its title gives no cause to think it a special one."""
    text = context.titles[index]
    rest = split_measure(full_words(text))[0]
    is_special = is_harmless(text) or re.search(r"\d|\b(max|down|idle|available|cum|(per|pro|je|par|por)\b)", rest)
    return not is_special and not context.read[index].measure.rate and _by_title(context, index, True) is _TIME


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
    if layout == OPERATIONS and (found := _beside_steps(context, index)):
        return found
    if is_harmless(text) or layout not in (OPERATIONS, JOBS, MACHINES):
        return None
    if found := _by_title(context, index, layout == OPERATIONS):
        return found
    if "step" in free and _reorders(context.jobs, cells):
        return Suspicion("", "", ("step",))
    return None


def _beside_steps(context: Context, index: int) -> Suspicion | None:
    """What only the other columns make suspect. Of a row of weeks, only the first is asked about."""
    title, words = context.read[index], words_of(context.titles[index])
    if not any(context.amounts(index)):
        return None
    if title.meaning in ("time", "setup") and context.open(title.meaning) == context.claims(title.meaning):
        differs = any(_differ(context, index, other) for other in context.claims(title.meaning))
        if differs and words.split()[0] not in ("min", "minimum"):
            return _TIME if title.meaning == "time" else _SETUP
    if re.search(_SETUP.pattern, words) and (title.unit or re.search(TIME_WORDS, words)) and "rate" not in words:
        is_cost = title.measure.rate or re.search(r"cost|kosten|start|end|date", words)
        return _SETUP if not (is_cost or context.claims("setup")) else None
    if _PERIOD.fullmatch(words) and not context.claims("demand") and not is_harmless(words):
        weeks = [other for other, text in context.titles.items() if _PERIOD.fullmatch(words_of(text))]
        if index == next(other for other in weeks if any(context.amounts(other))):
            return Suspicion("", "the demand in one of several periods, of which Rondo plans one", ("demand",))
    return None


def _differ(context: Context, *indexes: int) -> bool:
    """Whether two columns hold other times. One that restates the other in its own unit may be rounded."""
    one, other = (context.read[index].measure for index in indexes)
    if one.rate or other.rate or one.scale != other.scale:
        return False
    factor = Fraction(SECONDS[one.unit], SECONDS[other.unit]) if one.unit and other.unit else Fraction(1)
    slack = Fraction(0) if factor == 1 else _ROUNDING
    rows = set(zip(*map(context.cells, indexes), strict=True))
    pairs = ([amount_of(cell) or Fraction(0) for cell in row] for row in rows)
    return any(abs(first * factor - second) > slack * second for first, second in pairs)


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
    words = full_words(text)
    if (title.meaning and words not in ("units", "setting")) or bare_words(text) in ("lot", "batch", "los", "lote"):
        return None
    if not has_steps and re.search(r"\b(h|hrs?|hours?|min|minutes|std|stunden|heures|horas)\b", words):
        return None
    matches = [one for one in _SUSPICIONS if re.search(one.pattern, words)]
    found = next((one for one in matches if one.names or amounts), None)
    if found is None and title.unit and not words.endswith((" m", " d")):
        found = _TIME
    if found is None or (found.what == _TIME.what and not has_steps):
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
