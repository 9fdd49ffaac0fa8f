"""Names of jobs and machines, which people do not always type the same way twice."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\0-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")
_PLAIN_MARKS = str.maketrans("‘’“”‐‑–—−", "''\"\"-----")


def tidy(text: str) -> str:
    """With single plain spaces, composed accents and nothing invisible."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def folded(text: str) -> str:
    """What is left of a name without its case, spaces, typography and closing full stop."""
    key = unicodedata.normalize("NFKC", tidy(text)).translate(_PLAIN_MARKS).casefold().replace(" ", "")
    return key.removesuffix(".") or key


def words_of(text: str) -> str:
    """In lower case, without accents and punctuation."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKD", text[:200]))
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", spaced).casefold()))


class Names:
    """The names so far, in order. Another spelling of one of them finds it, and `respelt` remembers that."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.respelt: dict[str, str] = {}
        self._names: dict[str, None] = {}
        self._by_key: dict[str, str] = {}
        self._by_number: dict[str, str | None] = {}
        for name in names:
            self.declare(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def declare(self, name: str) -> str:
        """Take the name exactly as it is."""
        if name not in self._names:
            self._names[name] = None
            self._by_key.setdefault(folded(name), name)
            if number := _number(name):
                self._by_number[number] = None if number in self._by_number else name
        return name

    def add(self, text: str) -> str:
        """The name that `text` spells, which may be a new one. Empty if it spells nothing."""
        return self._spelt(text) or (self.declare(name) if (name := tidy(text)) else "")

    def find(self, text: str) -> str | None:
        """A spreadsheet turns 007 into 7, so a number also finds the one name that has its value."""
        return self._spelt(text) or self._by_number.get(_number(text))

    def notes(self, kind: str) -> list[str]:
        return [f"{text!r} is read as the {kind} {name!r}" for text, name in self.respelt.items()]

    def _spelt(self, text: str) -> str | None:
        if text in self._names:
            return text
        name = self.respelt.get(text) or self._by_key.get(folded(text))
        if name and tidy(text) != tidy(name):
            self.respelt[text] = name
        return name


def _number(text: str) -> str:
    digits = text.strip().removesuffix(".0")
    return digits.lstrip("0") or "0" if digits.isdecimal() else ""
