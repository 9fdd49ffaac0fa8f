"""The gaps of an experiment as box plots: a panel for each size, a row for each variant, a colour for each solver."""

from collections import Counter
from collections.abc import Mapping
from itertools import cycle

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from engine.charts import style
from engine.experiment.summary import Cell

MOST_COLUMNS = 4
TOP, BOTTOM, BETWEEN = 110, 60, 80
LEFT_OUT = {"unknown": "no schedule", "infeasible": "infeasible", "declined": "declined", "error": "failed"}


def gap_boxes(cells: Mapping[tuple[str, str, str], Cell]) -> go.Figure:
    """A run without a schedule has no gap. It is counted beside its box, which would otherwise flatter the solver."""
    groups, variants, solvers = (list(dict.fromkeys(names)) for names in zip(*cells, strict=True))
    columns = min(len(groups), MOST_COLUMNS)
    rows = -(-len(groups) // columns)
    plot_height = rows * (max(90, len(variants) * (14 + 24 * len(solvers))) + BETWEEN) - BETWEEN
    titles = [style.plain(group) for group in groups]
    chart = make_subplots(
        rows,
        columns,
        shared_yaxes=True,
        subplot_titles=titles,
        vertical_spacing=BETWEEN / plot_height if rows > 1 else 0,
    )
    colours, lane = dict(zip(solvers, cycle(style.PALETTE), strict=False)), 0.8 / len(solvers)
    widest = max([1.0, *(100 * gap for cell in cells.values() for _, gap in cell.gaps)])
    in_legend: set[str] = set()
    for (group, variant, solver), cell in cells.items():
        row, column = divmod(groups.index(group), columns)
        panel, name = {"row": row + 1, "col": column + 1}, style.plain(solver)
        position = variants.index(variant) - 0.4 + lane * (solvers.index(solver) + 0.5)
        if cell.gaps:
            box = go.Box(
                x=[100 * gap for _, gap in cell.gaps],
                y=[position] * len(cell.gaps),
                text=[style.plain(shop) for shop, _ in cell.gaps],
                hovertemplate="%{text}<br>gap %{x:.2f}%",
                name=name,
                legendgroup=name,
                showlegend=solver not in in_legend,
                marker={"color": colours[solver], "size": 5},
            )
            chart.add_trace(box.update(orientation="h", boxpoints="all", pointpos=0, width=0.8 * lane), **panel)
            in_legend.add(solver)
        missing = Counter(LEFT_OUT[status] for status in cell.statuses if status in LEFT_OUT)
        if missing:
            note = ", ".join(f"{count} {what}" for what, count in missing.items())
            font = {"color": colours[solver], "size": 11}
            label = go.Scatter(x=[1.4 * widest], y=[position], text=[note], mode="text", textposition="middle left")
            chart.add_trace(label.update(textfont=font, legendgroup=name, showlegend=False, hoverinfo="skip"), **panel)
    chart.update_yaxes(style.row_axis(variants) | {"ticktext": [style.plain(variant) for variant in variants]})
    chart.update_annotations(font_size=13)
    chart.update_xaxes(range=[-0.04 * widest, 1.42 * widest], ticksuffix="%", zeroline=False)
    return chart.update_layout(
        title="Gap between the best schedule and the lower bound",
        template="plotly_white",
        height=plot_height + TOP + BOTTOM,
        margin={"t": TOP, "b": BOTTOM},
        showlegend=True,
    )
