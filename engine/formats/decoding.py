"""From bytes to text, whatever saved them."""

import codecs
import re

from engine.formats.core.reading import Question, Reading
from engine.model import InputError

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "mac_roman": "Old Mac",
    "cp850": "MS-DOS",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 100_000
_STRAY = re.compile("[\udc80-\udcff]")
_NOT_WESTERN = re.compile(r"[^\0-\x7f]{3}|[^\0-\x7fÀ-ÿŒœŠšŽž\xa0°ºªµ²€£§©®«»‘’“”„–—…]")


def decode(name: str, data: bytes, reading: Reading) -> str:
    """The file's own marks come first, then UTF-8, and only then a code page."""
    if encoding := _wide_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            raise InputError(f"it begins as {encoding.upper()} text, but is cut off or damaged") from None
    else:
        data = data.removeprefix(codecs.BOM_UTF8)
        try:
            text = data.decode()
        except UnicodeDecodeError:
            text = _from_code_page(name, data, reading)
    text = _without_fence(text.lstrip("\ufeff").rstrip("\0\x1a"))
    if not text.strip():
        raise InputError("the file is empty")
    return text


def _wide_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:200:2], data[1:200:2]
    if odd.count(0) > len(odd) / 2 and not even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 and not odd.count(0) else ""


def _from_code_page(name: str, data: bytes, reading: Reading) -> str:
    if re.search(rb"[\0-\x08]", data[:1000]):
        raise InputError("this is neither text nor an Excel workbook")
    given = reading.hints.encoding
    if not given and (mended := _mended(data)):
        reading.notes.append(f"{name}: a few letters are not UTF-8 like the rest, and are read as Western European")
        return mended
    texts = {page: text for page in CODE_PAGES if (text := _decoded(data, page))}
    if given and not _decoded(data, given):
        raise InputError(f"it cannot be read in the encoding {given!r}; these fit: {', '.join(texts)}")
    guess = "cp1252" if "cp1252" in texts and not _NOT_WESTERN.search(texts["cp1252"]) else None
    options = {page: f"{_foreign_word(text)} ({CODE_PAGES[page]})" for page, text in texts.items()}
    if given:
        options.setdefault(given, given)
    page = reading.ask(
        Question("encoding", "Which spelling is right?", options, given or guess),
        "it is not UTF-8, and does not say which code page it has: save it as CSV UTF-8, or choose with --encoding: "
        + ", ".join(f"{page} for {_foreign_word(text)!r}" for page, text in texts.items()),
    )
    if not given:
        reading.notes.append(f"{name}: it is not UTF-8, and is read as Western European: {_foreign_word(texts[page])}")
    return data.decode(page)


def _decoded(data: bytes, encoding: str) -> str:
    """The text from its first foreign letter's line on, as far as is needed to judge it; empty if it does not fit."""
    try:
        text = data.decode(encoding)
        text.encode()
    except (LookupError, ValueError):
        return ""
    first = re.search(r"[^\0-\x7f]", text)
    start = max(first.start() - 20, 0) if first else 0
    return text[start : start + _SAMPLE]


def _mended(data: bytes) -> str:
    """UTF-8 with a few letters pasted in from a Western code page; empty for anything else."""
    text = data.decode(errors="surrogateescape")
    strays = len(text) - len(data.decode(errors="ignore"))
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    if strays > sound or re.search("[\udc80-\udcff][^\0-\x7f]|[^\0-\x7f][\udc80-\udcff]", text):
        return ""
    return _STRAY.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _foreign_word(text: str) -> str:
    word = re.search(r'[^,;"\t\r\n]{0,12}[^\0-\x7f][^,;"\t\r\n]{0,12}', text[:100])
    return word[0].strip() if word else ""


def _without_fence(text: str) -> str:
    """Text that was copied from a chat or a README may still have its code fence."""
    body = text.strip()
    if body.startswith("```") and body.endswith("\n```"):
        return "\n" + body[:-3].partition("\n")[2]
    return text
