"""A least and a longest time, side by side."""

import re
from collections.abc import Mapping

from engine.formats.tables.cells.measures import split_measure
from engine.formats.tables.meanings.titles import Title, is_harmless, read_title, words_of

_MOST = re.compile(r"\b(max(i|imum|im[oa]|imale?)?|upper|longest)\b|(?<=\bt)max\b|\bmaximal(?=zeit|dauer)")
_LEAST = re.compile(r"\b(min(i|imum|im[oa]|imale?)?|lower|shortest)\b|(?<=\bt)min\b|\bminimal(?=zeit|dauer)")


def as_windows(titles: Mapping[int, str]) -> dict[int, Title]:
    """`Time Min` beside `Time Max` is the least time, and not in minutes. No other column may be the time."""
    highs, lows = (_without(word, titles) for word in (_MOST, _LEAST))
    times = {index for index, title in titles.items() if read_title(title).meaning == "time"} if highs else set()
    for rest, most in highs.items():
        least = lows.get(rest, most)
        is_time = not is_harmless(rest) and read_title(rest).meaning in ("", "time")
        if least != most and is_time and times <= {least, most}:
            measure = split_measure(f"time {rest}")[1]
            return {least: Title("time", measure), most: Title("max_time", measure)}
    return {}


def _without(word: re.Pattern[str], titles: Mapping[int, str]) -> dict[str, int]:
    """The columns that have this word, by the rest of their titles."""
    words = {index: words_of(title) for index, title in titles.items()}
    return {" ".join(word.sub("", own, 1).split()): index for index, own in words.items() if word.search(own)}
