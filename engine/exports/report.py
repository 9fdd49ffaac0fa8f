"""A report in one HTML file. It holds its own scripts and styles, and may fetch nothing."""

import json
from collections.abc import Iterable, Sequence
from fractions import Fraction
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from engine.analysis.circuit import circuit_of
from engine.analysis.headline import headline
from engine.analysis.shares import shares_title
from engine.exports import tables
from engine.exports.csv_text import PLAIN, CsvStyle
from engine.exports.shop_tables import shop_tables
from engine.exports.tables import Cell, Table
from engine.graph import timing_of
from engine.model import Result
from engine.model.wording import number, rules_in_words

if TYPE_CHECKING:
    import plotly.graph_objects as go

HERE = Path(__file__).parent
MOST_ROWS = 2000
"""Of one table. The CSV files and the workbook are for more."""
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"


def html_report(
    result: Result,
    cycles: int = 3,
    style: CsvStyle = PLAIN,
    extra: Iterable[Table] = (),
    curves: Sequence[Result] = (),
) -> str:
    """The figures, charts of `cycles` cycles, the trade-off `curves`, the `extra` tables, and the schedule itself.

    Of `style`, only the clock counts.
    """
    from plotly.offline import get_plotlyjs  # Plotly is slow to import

    from engine.charts.gantt import GanttView, gantt_chart
    from engine.charts.shares import shares_chart
    from engine.charts.tradeoff import tradeoff_chart

    shop, clock = result.instance, style.clock(result)
    listed = min(cycles, MOST_ROWS // shop.operation_count + 1)
    details = [
        *tables.timed_tables(result, listed, clock),
        tables.parts_table(result),
        *shop_tables(result),
        tables.summary_table(result),
    ]
    cards = "".join(
        f"<div>{escape(card.label)}<strong>{escape(card.figure)}</strong><small>{escape(card.note)}</small></div>"
        for card in headline(result)
    )
    body = [
        f"<h1>{escape(shop.name or 'Schedule')}</h1>",
        f"<p>{escape(shop.source)}</p><p>{escape(rules_in_words(result.variant))}</p><div class='cards'>{cards}</div>",
        "<h2>Gantt chart</h2>",
        _chart(gantt_chart(result, GanttView(cycles)), "gantt"),
        f"<h2>{shares_title(result)}</h2>",
        _chart(shares_chart(result), "machine-use"),
        *map(_section, tables.fill_tables(result)),
        "<h2>What sets the pace</h2>",
        f"<p>With the present orders, the critical circuit takes {escape(circuit_of(timing_of(result)).arithmetic)}. "
        "Each step waits for the one before. This holds for the present orders: once a time or a count changes, other "
        "orders may gain more, also at a step that is not listed.</p>",
        _table(tables.circuit_table(result)),
    ]
    if curves:
        body += ["<h2>Trade-offs</h2>", _chart(tradeoff_chart(shop, curves), "trade-offs")]
        body.append(_table(tables.tradeoff_table(curves)))
    body += map(_section, extra)
    body.append("<h2>Details</h2>")
    body += [f"<details><summary>{table.title}</summary>{_table(table)}</details>" for table in details]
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


def _chart(figure: "go.Figure", name: str) -> str:
    """The figure travels as an escaped attribute, where no name in it can end a script."""
    chart = json.loads(figure.to_json())
    chart["layout"].pop("template", None)  # Streamlit's, if it is loaded, has placeholders for colours
    text = escape(json.dumps(chart, separators=(",", ":")), quote=False).replace("'", "&#39;")
    return f"<div class='chart' id='{name}' data-figure='{text}'></div>"


def _section(table: Table) -> str:
    return f"<h2>{escape(table.title)}</h2>{_table(table)}"


def _table(table: Table) -> str:
    shown = table.rows[:MOST_ROWS]
    worded = [not shown or any(isinstance(row[at], str) for row in shown) for at in range(len(table.header))]
    sides = ["" if has_words else " class='number'" for has_words in worded]
    header = "".join(
        f"<th{side}>{escape(name.replace('_', ' '))}</th>" for side, name in zip(sides, table.header, strict=True)
    )
    rows = "".join(
        "<tr>" + "".join(f"<td{s}>{escape(_text(cell))}</td>" for s, cell in zip(sides, row, strict=True)) + "</tr>"
        for row in shown
    )
    cut = f"<p>These are the first {MOST_ROWS:,} rows. The CSV files and the workbook have all.</p>"
    return (
        f"<div class='table'><table><tr>{header}</tr>{rows}</table></div>{cut if len(shown) < len(table.rows) else ''}"
    )


def _text(cell: Cell) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return number(cell) if isinstance(cell, Fraction | float) else "" if cell is None else str(cell)
