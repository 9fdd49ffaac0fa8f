"""A report in one HTML file. It holds its own scripts and styles, and may fetch nothing."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from engine.analysis.circuit import circuit_of
from engine.analysis.headline import headline
from engine.analysis.levers import lever_of
from engine.analysis.shares import shares_title
from engine.exports import tables
from engine.exports.csv_text import PLAIN, CsvStyle
from engine.exports.pauses import clock_sentences
from engine.exports.report_answer import made_table, what_is_made, what_is_proved, what_limits
from engine.exports.shop_tables import shop_tables
from engine.exports.tables import Cell, Table
from engine.graph import timing_of
from engine.model import Result
from engine.model.wording import counted, number, rules_in_words

if TYPE_CHECKING:
    import plotly.graph_objects as go

HERE = Path(__file__).parent
MOST_ROWS = 40
"""Of a table in view. The CSV files and the workbook are for more."""
MOST_FOLDED_ROWS = 300
"""Of a table under Details, which is left out if it has more."""
ROWS_OF_A_COLUMN = 6
MOST_COLUMNS = 4
MOST_HEIGHT = 1100
"""Of a chart, in pixels, so that it fits on a printed page."""
ROW_NAME_HEIGHT = 15
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"


def html_report(
    result: Result,
    cycles: int = 3,
    style: CsvStyle = PLAIN,
    extra: Iterable[Table] = (),
    curves: Sequence[Result] | Sequence[Sequence[Result]] = (),
) -> str:
    """A few pages: the answer, charts of `cycles` cycles, the trade-off `curves` and the `extra` tables.

    `curves` are the points of one trade-off, or several lists of them. A table whose title begins with "Plan" stands
    with the answer. Of `style`, only the clock counts.
    """
    from plotly.offline import get_plotlyjs  # Plotly is slow to import

    from engine.charts.gantt import GanttView, gantt_chart
    from engine.charts.shares import shares_chart

    shop, further = result.instance, list(extra)
    body = [
        f"<h1>{escape(shop.name or 'Schedule')}</h1>",
        f"<p>{escape(shop.source)}</p><p>{escape(rules_in_words(result.variant))}</p>",
        *_answer(result, [table for table in further if table.title.startswith("Plan")]),
        _section("Gantt chart", _chart(gantt_chart(result, GanttView(cycles)), "gantt")),
        _section(shares_title(result), _chart(shares_chart(result), "machine-use")),
        *map(_titled, tables.fill_tables(result)),
        _circuit(result),
        *_trade_offs(result, curves),
        *(_titled(table) for table in further if not table.title.startswith("Plan")),
        _details(result, cycles, style),
    ]
    return "\n".join(
        [
            "<!DOCTYPE html><html lang='en'><head><meta charset='utf-8'>",
            f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
            "<meta name='viewport' content='width=device-width, initial-scale=1'>",
            f"<title>{escape(shop.name or 'Schedule')} · Rondo</title>",
            f"<style>{(HERE / 'report.css').read_text(encoding='utf-8')}</style></head><body>",
            *body,
            f"<script>{get_plotlyjs()}</script>",
            f"<script>{(HERE / 'report.js').read_text(encoding='utf-8')}</script></body></html>\n",
        ]
    )


def _answer(result: Result, plans: list[Table]) -> Iterator[str]:
    for said in (table for table in plans if len(table.header) == 1):
        yield f"<p class='answer'><b>{escape(' '.join(_text(row[0]) for row in said.rows))}</b></p>"
    yield f"<p class='answer'><b>{escape(what_is_made(result))}</b> {escape(what_is_proved(result))}</p>"
    yield f"<p class='answer'>{escape(what_limits(result))}</p>"
    cards = "".join(
        f"<div>{escape(card.label)}<strong>{escape(card.figure)}</strong><small>{escape(card.note)}</small></div>"
        for card in headline(result)
    )
    yield f"<div class='cards'>{cards}</div>"
    yield from [_titled(table) for table in plans if len(table.header) > 1] or [_made(result)]


def _made(result: Result) -> str:
    made = made_table(result)
    shown = made.rows[:MOST_ROWS]
    each = max(ROWS_OF_A_COLUMN, math.ceil(len(shown) / MOST_COLUMNS))
    columns = "".join(_table(made._replace(rows=shown[at : at + each])) for at in range(0, len(shown), each))
    return _section(made.title, f"<div class='columns'>{columns}</div>{_cut(made, MOST_ROWS)}")


def _circuit(result: Result) -> str:
    circuit = circuit_of(timing_of(result))
    words = (
        f"<p>With the present orders, the critical circuit takes {escape(circuit.arithmetic)}. "
        "Each step waits for the one before. This holds for the present orders: once a time or a count changes, other "
        "orders may gain more, also at a step that is not listed.</p>"
    )
    return _section("What sets the pace", words + _table(tables.circuit_table(result)))


def _trade_offs(result: Result, curves: Sequence[Result] | Sequence[Sequence[Result]]) -> Iterator[str]:
    from engine.charts.tradeoff import tradeoff_chart

    points = [each for each in curves if isinstance(each, Result)]
    sweeps = [sweep for sweep in (points, *curves) if not isinstance(sweep, Result) and sweep]
    for place, sweep in enumerate(sweeps, 1):
        chart = _chart(tradeoff_chart(result.instance, sweep), "trade-offs" + (f"-{place}" if place > 1 else ""))
        title = f"Trade-offs: {lever_of(sweep).title}" if len(sweeps) > 1 else "Trade-offs"
        yield _section(title, chart + _table(tables.tradeoff_table(sweep)))


def _details(result: Result, cycles: int, style: CsvStyle) -> str:
    """Short tables, folded away."""
    listed = max(1, min(cycles, MOST_FOLDED_ROWS // result.instance.operation_count))
    every = [
        *tables.timed_tables(result, listed, style.clock(result)),
        tables.parts_table(result),
        *shop_tables(result),
        tables.summary_table(result),
    ]
    words = "The workbook and the CSV files have the whole schedule, operation by operation."
    if listed < cycles and result.variant.cyclic and len(every[0].rows) <= MOST_FOLDED_ROWS:
        words += f" It is listed here for {listed} of {counted(cycles, 'cycle')}."
    if long := [table.title for table in every if len(table.rows) > MOST_FOLDED_ROWS]:
        words += f" These tables are too long for a report, and are left to the workbook: {', '.join(long)}."
    if len(every[0].rows) <= MOST_FOLDED_ROWS:
        words = " ".join([words, *map(escape, clock_sentences(result, listed, style))])
    folded = "".join(
        f"<details><summary>{table.title}</summary>{_table(table, MOST_FOLDED_ROWS)}</details>"
        for table in every
        if table.title not in long
    )
    return _section("Details", f"<p>{words}</p>{folded}")


def _chart(figure: "go.Figure", name: str) -> str:
    """The figure travels as an escaped attribute, where no name in it can end a script."""
    chart = json.loads(figure.to_json())
    layout = chart["layout"]
    layout.pop("template", None)  # Streamlit's, if it is loaded, has placeholders for colours
    if layout["height"] > MOST_HEIGHT:
        layout["height"], rows = MOST_HEIGHT, layout["yaxis"]
        every = math.ceil(len(rows["tickvals"]) * ROW_NAME_HEIGHT / MOST_HEIGHT)
        rows |= {key: rows[key][::every] for key in ("tickvals", "ticktext")}
    text = escape(json.dumps(chart, separators=(",", ":")), quote=False).replace("'", "&#39;")
    return f"<div class='chart' id='{name}' data-figure='{text}'></div>"


def _section(title: str, content: str) -> str:
    return f"<h2>{escape(title)}</h2>{content}"


def _titled(table: Table) -> str:
    return _section(table.title, _table(table))


def _table(table: Table, most: int | None = None) -> str:
    """Without the columns that are empty."""
    shown = table.rows[: most or MOST_ROWS]
    kept = [at for at in range(len(table.header)) if not shown or any(_text(row[at]) for row in shown)]
    worded = {at for at in kept if not shown or any(isinstance(row[at], str) for row in shown)}
    sides = {at: "" if at in worded else " class='number'" for at in kept}
    header = "".join(f"<th{side}>{escape(table.header[at].replace('_', ' '))}</th>" for at, side in sides.items())
    rows = "".join(
        "<tr>" + "".join(f"<td{side}>{escape(_text(row[at]))}</td>" for at, side in sides.items()) + "</tr>"
        for row in shown
    )
    cut = _cut(table, most or MOST_ROWS)
    return f"<div class='table'><table><thead><tr>{header}</tr></thead>{rows}</table></div>{cut}"


def _cut(table: Table, most: int) -> str:
    count = len(table.rows)
    return f"<p>These are the first {most} rows of {count:,}. The workbook has all.</p>" if count > most else ""


def _text(cell: Cell) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return number(cell) if isinstance(cell, Fraction | float) else "" if cell is None else str(cell)
