"""Working time, stock and lead time against the length of the lots, side by side."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import plotly.graph_objects as go

from engine.charts import style
from engine.model import Instance
from engine.model.time_units import hours_per
from engine.model.wording import duration, number, period_of
from engine.planning.lots import LotPoint

WIDTH, GAP = 0.28, 0.08


def lots_chart(shop: Instance, available: Fraction, curve: Sequence[LotPoint], plan: LotPoint | None) -> go.Figure:
    factor, unit = hours_per(shop.time_unit)
    in_unit = f" ({style.plain(unit)})" if unit else ""
    panels = [
        ("needed", f"Working time a {period_of(shop)}{in_unit}", factor),
        ("stock", "Stock (pieces)", Fraction(1)),
        ("lead_time", f"Lead time{in_unit}", factor),
    ]

    def hover(point: LotPoint) -> str:
        return style.lines(
            f"Every product every {duration(point.cycle * factor, unit)}",
            f"Working time: {duration(point.needed * factor, unit)}; the busiest is {point.busiest}",
            f"Stock: {number(round(point.stock))} pieces",
            f"Lead time: {duration(point.lead_time * factor, unit)}",
        )

    looks: list[tuple[str, Sequence[LotPoint], dict[str, Any]]] = [
        ("At best, if no lot ever waits", curve, {"mode": "lines", "line": {"color": style.BLUE, "width": 3}}),
        ("This plan", [plan] if plan else [], {"mode": "markers", "marker": {"color": style.ORANGE, "size": 13}}),
    ]
    traces, axes = [], {}
    for at, (field, title, scale) in enumerate(panels):
        suffix, left = str(at + 1) if at else "", at * (WIDTH + GAP)
        axes[f"xaxis{suffix}"] = {
            **{"domain": [left, min(left + WIDTH, 1)], "anchor": f"y{suffix}", "rangemode": "tozero"},
            "title": {"text": f"Cycle{in_unit}"},
        }
        axes[f"yaxis{suffix}"] = {"anchor": f"x{suffix}", "title": {"text": title}, "rangemode": "tozero"}
        for name, points, look in (each for each in looks if each[1]):
            places = {
                "x": [float(point.cycle * factor) for point in points],
                "y": [float(getattr(point, field) * scale) for point in points],
                **{"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"},
            }
            words = {"name": name, "legendgroup": name, "showlegend": not at, "hovertext": list(map(hover, points))}
            traces.append(places | look | words | {"hoverinfo": "text"})
    chart = style.figure(traces, 340, showlegend=True, **axes)
    line = {"color": style.CRITICAL, "dash": "dash", "width": 2}
    name = f"Available: {style.plain(duration(available * factor, unit))}"
    level = float(available * factor)
    chart.add_shape(type="line", xref="x domain", x0=0, x1=1, y0=level, y1=level, line=line, name=name, showlegend=True)
    return chart
