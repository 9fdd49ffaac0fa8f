"""Several names in one cell, with commas or semicolons between them."""

import re
from collections.abc import Iterable

from engine.formats.core.names import Names, folded, tidy

ALL = "all"
BLANKS = ("-", "–", "—", "n/a", "na", "null", "none")
"""What people put in an optional cell to say that it is empty."""
_NO_LIMIT = re.compile(
    r"\+?(∞|inf(init[eyo]?|inita)?|oo)|unlimited|unbounded|unrestricted|no(limit|max(imum)?|upperlimit)|open|any|free|"
    r"unbegrenzt|unendlich|beliebig|offen|ohne(limit|grenze)?|keine?(limit|grenze|begrenzung)?|"
    r"illimit[ée]e?|(sans|pasde)limite|aucune?(limite)?|libre|ilimitad[oa]|sinl[íi]mite"
)
_ITEM = re.compile(r'\s*+(?:"((?:[^"]|"")++)"\s*+(?![^,;\n])|([^,;\n]++))')


def joined(names: Iterable[str]) -> str:
    """A name that could be misread stands in double quotes."""
    return ", ".join(name if _is_plain(name) else '"' + name.replace('"', '""') + '"' for name in names)


def split(text: str, known: Names) -> list[str]:
    """The names as they are spelt in the cell. A single name with a comma in it needs no quotes."""
    names = [quoted.replace('""', '"') or plain.strip() for quoted, plain in _ITEM.findall(text)]
    return [text.strip()] if not all(map(known.find, names)) and known.find(text.strip()) else names


def says(text: str, words: Iterable[str], known: Names) -> bool:
    """Whether the cell is one of these words, and no name."""
    return text.strip().casefold() in words and not known.find(text.strip())


def says_no_limit(text: str) -> bool:
    return bool(_NO_LIMIT.fullmatch(folded(text[:40]).replace("-", "")))


def _is_plain(name: str) -> bool:
    return name == tidy(name) and not re.search('[,;"]', name)
