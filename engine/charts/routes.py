"""Each job's route, as a row of steps as long as their times."""

from itertools import accumulate

import plotly.graph_objects as go

from engine.charts import style, window
from engine.model import Instance
from engine.model.wording import duration


def routes_chart(instance: Instance, estimate: str = "likely") -> go.Figure:
    """A step with a choice of machines is drawn with its shortest time."""
    colours, unit = style.job_colours(instance), instance.time_unit
    bars: list[tuple[int, float, float, str, str, str]] = []
    for row, job in enumerate(instance.jobs):
        if bars and (len(bars) + len(job.operations) > window.MOST_BARS or row == style.MOST_ROW_NAMES):
            break
        steps = job.operations[: window.MOST_BARS]
        options = [{machine: job.time_of(step, machine, estimate) for machine in step.times} for step in steps]
        lengths = [float(min(times.values())) for times in options]
        for index, (times, length, end) in enumerate(zip(options, lengths, accumulate(lengths), strict=True)):
            longest = job.operations[index].max_time
            hover = style.lines(
                f"{job.name}, step {index + 1}",
                *(f"{machine}: {duration(time, unit)}" for machine, time in times.items()),
                "" if longest is None else f"May stay {duration(longest, unit)} at most",
            )
            bars.append((row, end - length, length, colours[job.name], "<br>or ".join(map(style.plain, times)), hover))
    rows, begins, widths, fills, labels, hovers = zip(*bars, strict=True)
    trace = {
        "type": "bar",
        "orientation": "h",
        "y": rows,
        "base": begins,
        "x": widths,
        "width": 0.7,
        "marker": {"color": fills, "line": {"color": "#3A3F47", "width": 1}},
        "text": labels,
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"color": [style.ink_on(fill) for fill in fills]},
        "hovertext": hovers,
        "hoverinfo": "text",
    }
    names = [job.name if job.quantity == 1 else f"{job.quantity} × {job.name}" for job in instance.jobs[: rows[-1] + 1]]
    total = sum(len(job.operations) for job in instance.jobs)
    note = f"Drawn: {len(bars):,} of {total:,} steps. More bars would be slow." if len(bars) < total else ""
    axis = style.row_axis(names)
    return style.figure(
        [trace],
        130 + (64 if len(names) <= 6 else 44) * len(names),
        barmode="overlay",
        uniformtext={"mode": "hide", "minsize": 10},
        xaxis={"title": {"text": style.noted(style.with_unit("Processing time", instance), note)}},
        yaxis=axis,
        margin=style.margin_for(axis, [], below=90 if note else 68),
    )
