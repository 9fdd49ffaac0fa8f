"""Finished parts over time, from an empty shop to the last part."""

from fractions import Fraction
from itertools import accumulate

import plotly.graph_objects as go

from engine.analysis.production import Production
from engine.charts import style
from engine.model import Instance

MOST_POINTS = 600
SAMPLES = 100
MOST_SHIFT_LINES = 30


def demand_chart(instance: Instance, made: Production, shift: Fraction) -> go.Figure:
    """One step for each part, or a straight line through some of them where there are too many to see."""
    if stepwise := made.parts <= MOST_POINTS:
        steps = made.finishes()
        times, counts = [time for time, _ in steps], list(accumulate(lot for _, lot in steps))
    else:
        first = min(made.first_and_last(job.name)[0] for job in instance.jobs)
        times = [first + (made.finish - first) * point / SAMPLES for point in range(SAMPLES + 1)]
        counts = [sum(made.finished_by(time).values()) for time in times]
    title = f"{made.noun.capitalize()}s finished"
    curve = {
        "x": [0, *map(float, times)],
        "y": [0, *counts],
        "mode": "lines",
        "name": title,
        "line": {"color": style.BLUE, "shape": "hv" if stepwise else "linear", "width": 3},
        "hovertemplate": "%{y} finished by %{x:.6~g}<extra></extra>",
    }
    ends = [float(number * shift) for number in range(1, min(made.shifts(shift), MOST_SHIFT_LINES + 2))]
    changes = {
        "x": [x for end in ends for x in (end, end, None)],
        "y": [0, made.pieces, None] * len(ends),
        "mode": "lines",
        "name": "End of a shift",
        "line": {"color": style.GREY, "dash": "dash", "width": 1},
        "hoverinfo": "skip",
    }
    phases = [
        ("Start-up", Fraction(0), made.start_up, style.GREEN),
        ("Run-out", made.finish - made.run_out, made.finish, style.ORANGE),
    ]
    bands = [
        {
            "type": "rect",
            **{"x0": float(begin), "x1": float(end), "y0": 0, "y1": 1, "yref": "paper"},
            **{"fillcolor": style.faded(colour, 0.2), "line": {"width": 0}, "layer": "below"},
            **{"name": name, "showlegend": True},
        }
        for name, begin, end, colour in phases
    ]
    return style.figure(
        [curve, changes] if 0 < len(ends) <= MOST_SHIFT_LINES else [curve],
        360,
        margin=style.AXES_MARGIN,
        showlegend=True,
        shapes=bands,
        xaxis={"title": {"text": style.with_unit("Time", instance)}},
        yaxis={"title": {"text": title}, "rangemode": "tozero", **({"dtick": 1} if made.pieces < 8 else {})},
    )
