"""The words that tell what runs along the side or the top of a cross table. All apply to `words_of` a text."""

import re
from collections.abc import Sequence

from engine.formats.tables.meanings.titles import read_title, words_of

STEP = re.compile(
    r"(o|op|opn|oper|operation|operacion|step|task|seq|pos|position|ag|avo|arbeitsgang|vorgang|schritt|etape|paso|"
    r"time|t) ?(no |nr )?\d+|\d+ ?(st|nd|rd|th)?( (op|operation|step|machine))|\d+(st|nd|rd|th)|first|second|third|"
    r"fourth|fifth|sixth"
)
SUMS = re.compile(
    r"(.* )?(totals?|subtotal|sum|summe|gesamt\w*|somme|suma|totale|totaux|σ|average|avg|mean|mittelwert|moyenne|"
    r"promedio)( .*)?|(machine|work) ?load|utili[sz]ation|auslastung|lead time|flow time|throughput time|"
    r"durchlaufzeit|work content|makespan|max|maximum|minimum|bottleneck"
)
PERIODS = re.compile(
    r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|january|february|march|april|june|july|august|september|"
    r"october|november|december|mon|tue|wed|thu|fri|sat|sun|(mon|tues|wednes|thurs|fri|satur|sun)day)( \d+)?|"
    r"(week|wk|kw|cw|month|day|year|q|woche|semaine|semana) ?\d+|(19|20)\d\d( \d\d){1,2}"
)
FACTS = re.compile(
    r"(.* )?(price|costs?|value|profit|margin|revenue|sales|weight|mass|kg|mm|eur|usd|due|date|deadline|release|"
    r"arrival|priority|prio|rank|stock|inventory|length|width|height|diameter|thickness|size|volume|scrap|yield|"
    r"efficiency|oee|availability|available|capacity|shifts?|rev|revision|version|status|customer|tools?|operators?|no|nr|id|number|"
    r"code|drawing|dwg|ean|gtin|barcode|zeichnung\w*|\w+nummer|preis|kosten|gewicht|termin|datum|prioritat|bestand|kunde|prix|cout|poids|delai|priorite|client|precio|"
    r"coste|costo|peso|fecha|plazo|prioridad|cliente)( [^\d]*)?|" + PERIODS.pattern
)
"""Figures about a job or a machine, and periods: no machine, though they head a column of numbers."""
LOADS = re.compile(
    r"((hours|minutes|time) )?(load|capacity|available|needed|required|idle|spare|busy)( (hours|minutes|time))?|"
    r"belastung|kapazitat|charge|capacite|carga|capacidad"
)
"""Rows below the jobs, with a figure for each machine."""
OF_MACHINES = re.compile(
    r"units|count|(number|no|nr|qty) of (machines|units)|machines|anzahl( maschinen)?|nombre de machines|"
    r"numero de maquinas|set ?up( times?)?( \w{1,3})?|change ?over( times?)?|rustzeit( \w{1,3})?"
)
ORDERS = re.compile(r"machin|maschin|maquin|sequen|secuen|order|orden|ordre|rout|ruta|folge|gamme|work ?cent|resource")
ROUTE = re.compile(
    r"((machine|process|processing|operation|op|technological) )?(route|routing|sequence|order|flow|path)( of \w+)?|"
    r"(maschinen|reihen|arbeits)folge|gamme|ordre|ruta|secuencia"
)
TURNS = re.compile(r"sequen|secuen|folge")
TIMES = re.compile(r"\btimes?\b|durat|process|zeit|dauer|\btemps\b|duree|tiempo|duracion|\brun")

_SETUPS = re.compile(r"\b(set ?ups?|change ?overs?|(um)?rust\w*|reglages?|preparacion)\b")
_RUNS = re.compile(r"\b(run|process\w*|with|without|incl\w*|excl\w*|no|and|plus|ohne|mit|sans|avec|sin|con)\b")
_JOB = re.compile(
    r"(j|p|job|part|product|prod|item|order|teil|produkt|auftrag|piece|produit|pieza|producto) ?(\d+|[a-z])"
)
_MACHINE = re.compile(
    r"(m|mc|wc|ws|r|st|machine|mach|maschine|maquina|station|stage|poste|tank|cell|line) ?(\d+|[a-z])|(.* )?("
    r"saw|tank|bath|mill|drill|lathe|turn|grind|paint|weld|press|oven|furnace|cut|cutt|cnc|laser|assembl|pack|polish|wash|"
    r"inspect|bend|deburr|sand|coat|mix|sag|fras|bohr|dreh|schleif|lackier|schweiss|ofen|montage|sci|frais|perc|tour|"
    r"peintur|soud|sierra|fres|taladr|torn|pintur|corte|horno|prensa)"
    r"(e|y|o|a|s|en|er|ing|ion|age|ure|euse|ado|adora|erei|maschine)?( .*)?"
)
_SIDES = {"auftrage": "job", "teile": "job", "produkte": "job", "maschinen": "machine", "model": "job"}
_SIDES |= {"component": "job", "bauteil": "job", "werkstuck": "job", "reference": "job", "articulo": "job"}
_SIDES |= {"anlage": "machine", "process": "step", "recurso": "machine", "ressource": "machine"}


def axes_in(corner: str) -> list[str]:
    """`job`, `machine` or `step` for the side, and then for the top if it says both, as `Job / Machine` does."""
    found = []
    for part in re.split(r"[/\\|↓→]| (?:x|×|by|vs\.?|-) ", corner[:200]):
        title = read_title(part)
        meaning = _SIDES.get(words_of(part)) or title.meaning or "".join(title.guesses[:1])
        found += [meaning] if meaning in ("job", "machine", "step") else []
    return found


def is_about_setups(caption: str) -> bool:
    words = words_of(caption)
    return bool(_SETUPS.search(words)) and not _RUNS.search(words)


def is_from_to(corner: str) -> bool:
    return any(read_title(word).meaning in ("from", "to") for word in words_of(corner).split()[:1])


def are_steps(names: Sequence[str]) -> bool:
    return bool(names) and all(STEP.fullmatch(words_of(name)) for name in names)


def like_a_machine(name: str) -> bool:
    return bool(_MACHINE.fullmatch(words_of(name)))


def likeness_to_jobs(names: Sequence[str]) -> float:
    """From 1, if all are named like jobs, to -1, if all are named like machines."""
    return sum(_like_a_job(name) - like_a_machine(name) for name in names) / max(len(names), 1)


def _like_a_job(name: str) -> bool:
    """`P1` is a product, but `p1` is how textbooks write the time on machine 1."""
    return bool(_JOB.fullmatch(words_of(name))) and not re.fullmatch(r"p_?\d+", name)
