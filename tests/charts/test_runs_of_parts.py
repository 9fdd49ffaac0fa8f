"""Large quantities in the Gantt chart, the critical circuit and the report."""

import random
import re
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from test_figures import bars, drawn

from engine import Instance, Job, Operation, Variant, html_report, tradeoff
from engine.analysis.circuit import circuit_of
from engine.analysis.circuit_runs import MOST_LINES
from engine.charts import window
from engine.charts.gantt import GanttView, gantt_chart
from engine.charts.gantt_view import MachineRows
from engine.charts.window import shared_end, window_of
from engine.exports import Table
from engine.graph import timing_of
from engine.model import Plan, Sequencing
from engine.solvers.solve import result_of_plan


@cache
def made(count, order="runs", setup=0, lot=1, **rules):
    """Lids and cups go over Saw and Mill, in the same order on both."""

    def job(name, *times):
        steps = zip(("Saw", "Mill"), times, strict=True)
        route = tuple(Operation({on: Fraction(time)}, setup={on: Fraction(setup)}) for on, time in steps)
        return Job(name, route, count, lot=lot)

    parts = list(range(2 * count))
    if order == "in turn":
        parts.sort(key=lambda part: part % count)
    elif order == "random":
        random.Random(1).shuffle(parts)
    shop = Instance(("Saw", "Mill"), (job("Lid", 2, 4), job("Cup", 3, 3)), time_unit="min")
    plan = Plan(tuple(Sequencing.in_one_lap([2 * part + step for part in parts]) for step in (0, 1)))
    return result_of_plan(shop, Variant(setups="anticipatory" if setup else "none", **rules), plan, "auto")


def window_for(result, **view):
    return window_of(result, MachineRows(result), GanttView(**view))


def test_a_run_is_one_bar_that_tells_its_parts_and_its_work():
    figure = gantt_chart(made(2000, setup=90, objective="makespan"))
    work = drawn(figure, "Processing")
    assert sorted(work.text) == ["Cup × 2000", "Cup × 2000", "Lid × 2000", "Lid × 2000"]
    assert work.hovertext[0] == (
        "<b>Lid × 2000</b><br>Copies 1–2000<br>Step 1, Saw<br>0 to 7998 (7998 min)<br>Processing: 4000 min (50%)"
        "<br>Partly on the critical circuit"
    )
    assert work.width[0] < max(work.width) and drawn(figure, "Setup").x == (90, 90)


def test_idle_time_that_can_be_seen_ends_a_run():
    found = window_for(made(220, objective="makespan"))
    assert found.pixel < 2
    assert sum(bar.row == 0 and bar.span.of.job == "Lid" for bar in found.bars) == 220


@pytest.mark.parametrize("order", ["runs", "in turn", "random"])
@pytest.mark.parametrize("buffers", ["unlimited", "blocking"])
def test_a_whole_cycle_is_drawn_in_few_bars_with_all_its_work(order, buffers, monkeypatch):
    monkeypatch.setattr(window, "MOST_BARS", 300)
    result = made(400, order, 1, buffers=buffers)
    found = window_for(result)
    assert len(found.bars) <= 300 and found.end == found.cycles * result.value >= result.value
    work = sum(bar.time_by_activity()["Processing"] for bar in found.bars)
    assert work == pytest.approx(found.cycles * 400 * 12)
    for view in (GanttView(critical=True, follow=0), GanttView(by="job")):
        assert gantt_chart(result, view).layout.xaxis.range[1] >= result.value


def test_stripes_are_as_thick_as_their_shares(monkeypatch):
    monkeypatch.setattr(window, "MOST_BARS", 300)
    figure = gantt_chart(made(400, "in turn"), GanttView(1))
    areas = [-(np.diff(shape.x) * shape.y[:-1]).sum() / 0.72 for shape in figure.select_traces({"fill": "toself"})]
    assert sum(areas) + sum(end - begin for _, begin, end in bars(figure)) == pytest.approx(400 * 12, rel=1e-3)
    assert "2 jobs in turn" in drawn(figure, "Mixed").hovertext[0] and "Stripes" in figure.layout.xaxis.title.text


def test_zooming_in_shows_single_parts():
    figure = gantt_chart(made(2000, setup=90, objective="makespan"), GanttView(since=102, until=114))
    assert figure.layout.xaxis.range[0] == 102
    assert [bar for bar in bars(figure) if bar[0] == 1] == [(1, 102, 106), (1, 106, 110), (1, 110, 114)]


def test_charts_on_one_axis_fill_it(monkeypatch):
    monkeypatch.setattr(window, "MOST_UNROLLED", 5000)
    results = made(400), made(400, setup=90)
    until = shared_end(results, 10)
    assert until == 2 * results[1].value
    assert all(window_for(result, until=until, width=0.75).end == until for result in results)


def test_the_circuit_reads_run_by_run():
    steps = circuit_of(timing_of(made(400, setup=90))).steps
    runs = {(step.words, step.delay) for step in steps if step.delay != 90}
    assert len(steps) == 4 and runs == {
        ("Lid step 2 on Mill, 400 parts", 1600),
        ("Cup step 2 on Mill, 400 parts", 1200),
    }


def test_a_pattern_of_parts_in_turn_is_one_line():
    (step,) = circuit_of(timing_of(made(400, "in turn", 1))).steps
    assert step.words.endswith("on Mill, 800 operations, with 800 min of setups (one pattern, 400 times over)")


@pytest.mark.parametrize("order", ["runs", "in turn", "random"])
@pytest.mark.parametrize("rules", [{}, {"buffers": "blocking"}, {"buffers": "no-wait"}, {"objective": "makespan"}])
def test_a_folded_circuit_is_short_and_adds_up(order, rules):
    result = made(400, order, 1, **rules)
    steps = circuit_of(timing_of(result)).steps
    assert len(steps) <= MOST_LINES
    assert sum(step.delay for step in steps) == result.value * sum(step.height for step in steps) > 0


def test_the_report_has_the_answer_first_and_leaves_long_tables_to_the_workbook():
    extra = [Table("Scenarios", ["name"], [[f"S{n}"] for n in range(500)]), Table("Plan", ["answer"], [["Yes."]])]
    page = html_report(made(400, setup=90, lot=5), extra=extra).split("<script>")[0]
    assert re.findall("<h2>(.*?)</h2>", page) == [
        *("What one cycle makes", "Gantt chart", "Use of the machines"),
        *("What sets the pace", "Scenarios", "Details"),
    ]
    answer = page.split("<h2>")[0]
    assert answer.index("Yes.") < answer.index("Every 2980 min (49.67 h), the shop makes 4000 pieces of 2 jobs, in 800")
    assert "not proved the shortest" in answer and "Mill sets the cycle time" in answer
    assert "left to the workbook: Schedule, Flow times." in page and "first 40 rows of 500" in page
    assert page.count("<tr>") < 100


def test_the_report_draws_every_sweep():
    result = made(1)
    sweeps = [
        list(tradeoff(result.instance, Variant(), **values)) for values in ({"heights": [1, 2]}, {"wips": [1, 2]})
    ]
    page = html_report(result, curves=sweeps)
    assert "Trade-offs: Height" in page and "Trade-offs: Cap on work in progress" in page
    assert "id='trade-offs'" in page and "id='trade-offs-2'" in page
