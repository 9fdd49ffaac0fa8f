"""Dispatch lists as one HTML file that prints each list on pages of its own. It has no scripts, and fetches nothing."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import groupby
from pathlib import Path

from engine.analysis.tasks import Action
from engine.exports.csv_text import PLAIN, CsvStyle
from engine.exports.dispatch import Dispatch, DispatchList, dispatch_of
from engine.exports.dispatch_lines import lines_of
from engine.model import Result

POLICY = "default-src 'none'; style-src 'unsafe-inline'"
CLASSES = {"From": "time", "To": "time", "Step": "number", "Pieces": "number", "Product": "product", "Note": "note"}


def dispatch_page(result: Result, cycles: int = 1, style: CsvStyle = PLAIN) -> str:
    """The lists of `dispatch_csv`, to print and tick off. Of `style`, only the clock counts."""
    return page_of(dispatch_of(result, cycles, style))


def page_of(dispatch: Dispatch) -> str:
    shop = escape(dispatch.result.instance.name)
    links = " ".join(f"<a href='#list-{at}'>{escape(each.title)}</a>" for at, each in enumerate(dispatch.lists))
    return "\n".join(
        [
            "<!DOCTYPE html><html lang='en'><head><meta charset='utf-8'>",
            f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
            "<meta name='viewport' content='width=device-width, initial-scale=1'>",
            f"<title>Dispatch lists{shop and ': '}{shop}</title>",
            f"<style>{Path(__file__).with_name('dispatch.css').read_text(encoding='utf-8')}</style></head><body>",
            f"<nav><p>Print this page from the browser's menu. Each list begins on a new sheet.</p>{links}</nav>",
            *(line for at, each in enumerate(dispatch.lists) for line in _section(dispatch, each, at)),
            "</body></html>\n",
        ]
    )


def _section(dispatch: Dispatch, listed: DispatchList, number: int) -> Iterator[str]:
    """The title is part of the table's head, which a browser repeats on every sheet."""
    headings, lines = lines_of(dispatch, listed)
    plain = [line for line in lines if line.entry.task != Action.CHANGEOVER]
    later = headings[headings.index("Task") + 1 :]
    headings = [each for each in headings if each not in later or any(line.cells[each] for line in plain)]
    across = f"colspan='{len(headings) + 1}'"
    about = "<br>".join(escape(text) for text in (dispatch.result.instance.name, dispatch.period) if text)
    yield f"<section id='list-{number}'><table><thead>"
    yield f"<tr><td {across}><header><h1>{escape(listed.title)}</h1><p>{about}</p></header></td></tr>"
    yield f"<tr>{_cells('th', headings, {each: each for each in headings})}<th class='tick'>Done</th></tr></thead>"
    yield f"<tbody><tr class='notes'><td {across}><p>{escape(' '.join(dispatch.notes))}</p>"
    yield from (f"<p class='warning'>{escape(warning)}</p>" for warning in dispatch.warnings)
    yield "</td></tr>"
    for day, group in groupby(lines, lambda line: line.day):
        if day:
            yield f"<tr class='day'><th {across}>{day}</th></tr>"
        for _, entry, said in group:
            between = " class='between'" if entry.task in (Action.CHANGEOVER, Action.EMPTY_TRIP) else ""
            cells = _changeover(headings, said) if entry.task == Action.CHANGEOVER else _cells("td", headings, said)
            yield f"<tr{between}>{cells}<td class='tick'></td></tr>"
    yield "</tbody></table></section>"


def _changeover(headings: Sequence[str], said: Mapping[str, str]) -> str:
    """It handles no part, so one sentence takes the room of all columns from the task on."""
    at = headings.index("Task")
    helpers = "".join(f" {word} {said[word]}." for word in ("By", "With") if said.get(word))
    words = f"{said['Task']} {said['Product']}, step {said['Step']}.{helpers} {said['Note']}".rstrip()
    return f"{_cells('td', headings[:at], said)}<td colspan='{len(headings) - at}'>{escape(words)}</td>"


def _cells(tag: str, headings: Sequence[str], said: Mapping[str, str]) -> str:
    kinds = (f" class='{CLASSES[heading]}'" if heading in CLASSES else "" for heading in headings)
    return "".join(f"<{tag}{kind}>{escape(said[each])}</{tag}>" for kind, each in zip(kinds, headings, strict=True))
