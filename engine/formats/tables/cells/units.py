"""Units of time, as people write them."""

import re

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400}
_SPELLINGS = {
    "s": "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos",
    "min": "m min mins minute minutes minuten minuto minutos minuti mn",
    "h": "h hr hrs hour hours stunde stunden heure heures hora horas",
    "d": "d day days tage jours dias días",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}


def unit_named(word: str) -> str:
    """`s`, `min`, `h` or `d`; empty for any other word."""
    return _UNITS.get(word.strip(" .()[]").casefold(), "")


def stated_unit(caption: str) -> str:
    """The unit in a caption such as "Setups (min)", "Time [s/piece]" or "Travel in seconds"."""
    words = re.findall(r"(?:[(\[]|\bin )(\w+)\.?(?:[)\]/]| per |$)", caption[:200])
    return next(filter(None, map(unit_named, words)), "")
