"""The period that a demand is for, as people write it."""

import re

from engine.formats.tables.cells.measures import PER, spelt_out

_WORDS = {
    "day": "daily|days?|d|tages?|tag|tae?glich(?:er?)?|arbeitstag|jours?|j|journalier|journaliere|quotidien(?:ne)?|"
    "dias?|diari[oa]s?",
    "week": "weekly|wkly|weeks?|wks?|w|wochen?|wo|woe?chentlich(?:er?)?|semaines?|sem|hebdo(?:madaires?)?|"
    "semanas?|semanal(?:es)?",
    "month": "monthly|months?|mo|mth|monats?|monatlich(?:er?)?|mois|mensuel(?:le)?s?|mes|mensual(?:es)?",
    "quarter": "quarterly|quarters?|qtr|quartals?|quartalsweise|vierteljae?hrlich(?:er?)?|trimestres?|"
    "trimestriel(?:le)?s?|trimestral(?:es)?",
    "year": "annual(?:ly)?|yearly|years?|yr|annum|p a|pa|jahres|jahr|jae?hrlich(?:er?)?|an|annees?|annuel(?:le)?s?|"
    "anos?|anual(?:es)?",
}
_COMPOUND = "(?=bedarf|menge|stue?ck|absatz|verbrauch|volumen)"
_PERIODS = {
    period: re.compile(rf"\b(?:{PER} )?(?:la |al )?(?:{words})(?:\b|{_COMPOUND})") for period, words in _WORDS.items()
}


def split_period(words: str) -> tuple[str, str]:
    """A title's other words, and the period that it names, if any."""
    for period, pattern in reversed(_PERIODS.items()):
        if pattern.search(words):
            return " ".join(pattern.sub(" ", words, 1).split()), period
    return words, ""


def period_named(text: str) -> str:
    """`week` for "Weekly", "per week" or "Woche". Any other text is left for the shop's check to refuse."""
    rest, period = split_period(spelt_out(text))
    return period if period and rest in ("", "1", "one", "each", "every") else text
