"""Colours, text and layout that all charts share. Every colour reads on a light and on a dark background."""

import html
import math
from functools import lru_cache
from itertools import cycle
from typing import Any

import plotly.graph_objects as go

from engine.graph import Kind, Resource
from engine.model import Instance
from engine.model.wording import counted

# Okabe and Ito's colour-blind-safe set, then colours from Paul Tol's muted and light sets.
PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442"),
    *("#AA4499", "#999933", "#44BB99", "#EE8866", "#882255", "#BBCC33", "#FFAABB", "#117733", "#99DDFF"),
)
BLUE, ORANGE, GREEN, PINK, SKY, VERMILION, _, PURPLE, OLIVE = PALETTE[:9]
GREY = "#8A8F98"
FAINT = "rgba(138,143,152,0.25)"
FILL = "#6F7F9E"
"""Of a store, and of all else that is only counted."""
AZURE, OCHRE = "#2B8CD6", "#BF7F00"
"""A blue and an orange that are light enough for text on dark, and dark enough on light."""
CRITICAL = "#E8283C"
MOST_HEIGHT = 2400
"""In pixels. The rows of a taller chart are squeezed."""
MOST_ROW_NAMES = 150
LONGEST_NAME = 32
AXES_MARGIN = {"l": 80, "r": 24, "t": 40, "b": 68}
"""Room for two axes with titles, and a short legend."""


def job_colours(instance: Instance) -> dict[str, str]:
    return dict(zip((job.name for job in instance.jobs), cycle(PALETTE), strict=False))


@lru_cache
def ink_on(colour: str) -> str:
    """Black or white, whichever reads better on `colour`."""
    red, green, blue = bytes.fromhex(colour[1:])
    return "#111111" if 0.299 * red + 0.587 * green + 0.114 * blue > 125 else "#FFFFFF"


@lru_cache
def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def paled(colour: str, share: float) -> str:
    """Mixed with white, of which `share` is the colour's part. Unlike a faded colour, it hides what lies behind."""
    return "#" + bytes(round(255 - share * (255 - level)) for level in bytes.fromhex(colour[1:])).hex()


def plain(text: str) -> str:
    """A user's text, which Plotly would otherwise read as HTML."""
    return html.escape(text, quote=False)


def short(name: str) -> str:
    """A name for an axis or a legend, where a long one would squeeze the chart out. Hover labels have it whole."""
    return plain(name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 11]}…{name[-10:]}")


def lines(*texts: str) -> str:
    """A hover label with its first line in bold."""
    title, *rest = map(plain, filter(None, texts))
    return "<br>".join([f"<b>{title}</b>", *rest])


def with_unit(title: str, instance: Instance) -> str:
    return f"{title} ({plain(instance.time_unit)})" if instance.time_unit else title


def with_capacity(resource: Resource) -> str:
    """The name of a row that stands for all units, places or members."""
    name, capacity = resource.name, resource.capacity
    if resource.order == Kind.STORE:
        return f"{name} ({counted(capacity, 'place') if capacity else 'no limit'})"
    if resource.order == Kind.WIP:
        return f"In the shop (cap {capacity})"
    return f"{capacity} × {name}" if capacity > 1 else name


def noted(title: str, note: str) -> str:
    """An axis title, above a word on what the chart leaves out."""
    return f"{title}<br><b>{plain(note)}</b>" if note else title


def row_axis(names: list[str], positions: list[float] | None = None, rows: float | None = None) -> dict[str, Any]:
    """A numeric axis with named rows from the top down. Names such as 007 stay as they are, and may repeat."""
    every = len(names) // (MOST_ROW_NAMES + 1) + 1
    return {
        "tickvals": (positions or list(range(len(names))))[::every],
        "ticktext": [short(name) for name in names[::every]],
        "range": [(rows or len(names)) - 0.4, -0.6],
        "showgrid": False,
        "zeroline": False,
        "automargin": True,
    }


def legend_entry(name: str, **marker: Any) -> dict[str, Any]:
    """A trace that is only a square in the legend."""
    return {"type": "bar", "x": [None], "y": [None], "orientation": "h", "name": short(name), "marker": marker}


def margin_for(rows: dict[str, Any], traces: list[dict[str, Any]], width: float = 1, below: int = 68) -> dict[str, int]:
    """Room for the names of the `rows` and for the legend. Plotly makes more if need be, but then draws all again."""
    legend = sum(46 + 6 * len(trace["name"]) for trace in traces if trace.get("showlegend", True))
    left = 26 + 7 * max(map(len, rows["ticktext"]), default=0)
    return {"l": min(left, 200), "r": 10, "t": 20 + 20 * math.ceil(legend / (880 * width)), "b": below}


class _Figure(go.Figure):
    """Streamlit hands each figure to Plotly twice, which draws it twice unless it sees that nothing has changed.

    For that it needs a `datarevision`, and arrays that are written as plain lists.
    """

    def to_dict(self) -> dict[str, Any]:
        layout = self.layout.to_plotly_json() | {"datarevision": 1}
        return {"data": [trace.to_plotly_json() for trace in self.data], "layout": layout}


def figure(traces: list[dict[str, Any]], height: float, **layout: Any) -> go.Figure:
    shared = {
        "height": round(min(height, MOST_HEIGHT)),
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "hovermode": "closest",
        "hoverlabel": {"align": "left"},
    }
    return _Figure(traces, shared | layout)
