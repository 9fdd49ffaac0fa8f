from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise

import pytest

from engine import Instance, Job, Operation, Robot, Variant, solve, variant_of
from engine.analysis.operation_graph import operation_graph
from engine.analysis.tradeoff import tradeoff
from engine.charts import gantt, style, window
from engine.charts.event_graph import event_graph_chart
from engine.charts.gantt import GanttView, gantt_chart, placed_bars
from engine.charts.loads import loads_chart
from engine.charts.routes import routes_chart
from engine.charts.shares import shares_chart
from engine.charts.tradeoff import tradeoff_chart
from engine.examples import load_example
from engine.graph import timing_of

# One route of 3 + 3 + 2, with a cycle of 3.
STEPS = tuple(Operation({machine: Fraction(time)}) for machine, time in zip("ABC", (3, 3, 2), strict=True))
LINE = Instance(("A", "B", "C"), (Job("J", STEPS),))


@cache
def solved(example, **rules):
    instance = load_example(example)
    return solve(instance, variant_of(instance, **rules), time_limit=2)


def drawn(figure, name):
    (trace,) = (trace for trace in figure.data if trace.name == name and trace.x[0] is not None)
    return trace


def bars(figure):
    return [
        (row, begin, begin + length)
        for trace in figure.data
        if trace.type == "bar" and trace.base
        for row, begin, length in zip(trace.y, trace.base, trace.x, strict=True)
    ]


def blocks_of(trace):
    """The begin, the end, the foot and the top of each rectangle that a line in steps encloses."""
    assert trace.line.shape == "hv" and (trace.x[0], trace.y[0]) == (trace.x[-1], trace.y[-1])
    corners, found = list(zip(trace.x, trace.y, strict=True)), []
    while corners[1:]:
        assert corners[0][0] == 0
        foot = corners.pop(0)[1]
        while corners[1:] and corners[0][1] < foot == corners[1][1] and (corners[2:] or corners[1][0]):
            (begin, top), (end, _), *corners = corners
            found.append((begin, end, foot, top))
    return found


def test_bars_lie_where_the_schedule_says_and_are_cut_at_the_edges():
    figure = gantt_chart(solve(LINE), GanttView(cycles=3, start_up=True))
    assert bars(figure) == [(0, 0, 3), (0, 3, 6), (0, 6, 9), (1, 3, 6), (1, 6, 9), (2, 6, 8)]
    assert drawn(figure, "Processing").text[:3] == ("J, set 1", "J, set 2", "J, set 3")
    assert [shape.x0 for shape in figure.layout.shapes] == [0, 3, 6, 9]


@pytest.mark.parametrize(("jobs", "cycles", "label"), [(2, 9, "P-1001"), (12, 2, "P-1001"), (12, 4, "…01")])
def test_a_short_bar_names_its_job_before_its_repetition(jobs, cycles, label):
    shop = Instance(("A",), tuple(Job(f"P-{1001 + number}", STEPS[:1]) for number in range(jobs)))
    labels = drawn(gantt_chart(solve(shop), GanttView(cycles)), "Processing").text
    assert [each.partition("<br>")[0] for each in labels].count(label) == cycles


@pytest.mark.parametrize("by", ["machine", "job"])
@pytest.mark.parametrize(
    ("example", "rules"),
    [
        ("blocking-setups", {"setups": "anticipatory"}),
        ("blocking-setups", {"setups": "non-anticipatory"}),
        ("robot-two-jobs", {"buffers": "blocking"}),
        ("robot-two-jobs", {"objective": "makespan"}),
        ("heights", {"height": 3}),
    ],
)
def test_no_two_bars_overlap(example, rules, by):
    ordered = sorted(bars(gantt_chart(solved(example, **rules), GanttView(4, by))))
    assert ordered
    for (row, _, end), (next_row, begin, _) in pairwise(ordered):
        assert row != next_row or end <= begin + 1e-9


def test_more_cycles_add_no_traces():
    result = solved("robot-two-jobs", buffers="blocking")
    assert len(gantt_chart(result, GanttView(20)).data) == len(gantt_chart(result, GanttView(2)).data)


def test_the_robot_has_a_row_and_a_way_between_the_places():
    result = solved("robot-two-jobs", buffers="blocking")
    figure, move = gantt_chart(result, GanttView(1, start_up=True)), result.schedule.moves[0]
    rows, way = figure.layout.yaxis.ticktext, drawn(figure, "Robot, loaded")
    assert {rows[row] for row in drawn(figure, "Loaded move").y} == {"Robot"}
    assert (way.x[:2], [rows[row] for row in way.y[:2]]) == ((move.start, move.end), [move.source, move.target])


def test_following_a_repetition_fades_the_others():
    trace = drawn(gantt_chart(solve(LINE), GanttView(4, follow=1)), "Processing")
    assert [begin for begin, opacity in zip(trace.base, trace.marker.opacity, strict=True) if opacity == 1] == [3, 6, 9]


def test_highlighting_leaves_the_critical_operations():
    result = solve(LINE)
    trace = drawn(gantt_chart(result, GanttView(critical=True)), "Processing")
    lit = {"ABC"[row] for row, opacity in zip(trace.y, trace.marker.opacity, strict=True) if opacity == 1}
    assert lit == {use.machine for use in result.schedule.operations if use.critical} != set("ABC")


def test_shares_fill_each_row():
    figure = shares_chart(solved("robot-two-jobs", buffers="blocking"))
    totals = [sum(row) for row in zip(*(trace.x for trace in figure.data), strict=True)]
    assert totals == pytest.approx([1] * len(figure.layout.yaxis.ticktext))


def test_sets_and_cycles_count_from_one_and_those_before_time_zero_are_called_earlier():
    figure = gantt_chart(solve(LINE), GanttView(2))
    trace = drawn(figure, "Processing")
    assert {(text, hover.split("<br>")[3]) for text, hover in zip(trace.text, trace.hovertext, strict=True)} == {
        ("J, 2 sets earlier", "2 part sets before set 1"),
        ("J, earlier set", "1 part set before set 1"),
        ("J, set 1", "Part set 1"),
        ("J, set 2", "Part set 2"),
    }
    assert [note.text for note in figure.layout.annotations] == ["Cycle 1", "Cycle 2"]


def test_the_curve_marks_unproved_points_the_knee_and_the_bound():
    results = [*tradeoff(LINE, Variant(), [1, 2, 3, 4]), solve(LINE)]
    results[1] = replace(results[1], status="feasible", lower_bound=Fraction(3))
    figure = tradeoff_chart(LINE, results)
    curve = drawn(figure, "Per shop")
    assert (curve.x, curve.y, curve.customdata) == ((1, 2, 3, 4), (8, 4, 3, 3), (0, 1, 2, 3))
    assert curve.marker.symbol == ("circle", "circle-open", "circle", "circle")
    assert [(note.x, note.text) for note in figure.layout.annotations] == [(3, "Knee (shop)")]
    assert figure.layout.shapes[0].y0 == 3


def test_the_front_has_no_beaten_point_and_shows_what_is_unproved_and_the_bounds():
    results = list(tradeoff(LINE, Variant(), wips=[1, 2, 3, 4]))
    results[1] = replace(results[1], status="feasible", lower_bound=Fraction(3))
    figure = tradeoff_chart(LINE, results)
    front, little = drawn(figure, "Best found"), drawn(figure, "If no part ever waited (Little's law)")
    assert (front.x, front.y, front.customdata) == (pytest.approx((1, 2, 8 / 3)), (8, 4, 3), (0, 1, 2))
    assert front.marker.symbol == ("circle", "circle-open", "circle")
    assert [wip * cycle for wip, cycle in zip(little.x, little.y, strict=True)] == pytest.approx([8] * len(little.x))
    assert drawn(figure, "Bottleneck and rules: no cycle is below 3").y == (3, 3)
    assert not figure.layout.annotations


def test_names_stay_text_in_every_chart():
    job, machine, station, unit = (f"<i>{name}</i>" for name in "jmsu")
    route = Job(job, (Operation({machine: Fraction(2)}),))
    shop = Instance((machine,), (route,), time_unit=unit, robot=Robot(station, "Out", Fraction(1)))
    result = solve(shop, variant_of(shop, height=1))
    for figure in [
        gantt_chart(result),
        gantt_chart(result, GanttView(by="job")),
        shares_chart(result),
        loads_chart(shop),
        routes_chart(shop),
        event_graph_chart(operation_graph(timing_of(result))),
        event_graph_chart(operation_graph(timing_of(result)).circuit_alone()),
        tradeoff_chart(shop, [result, solve(shop)]),
    ]:
        text = str(figure.to_dict())
        assert "&lt;i&gt;" in text and "<i>" not in text


def test_charts_of_different_cycle_times_share_a_time_axis():
    fast, slow = (gantt_chart(solve(LINE, Variant(height=h)), GanttView(until=10, start_up=True)) for h in (3, 1))
    assert fast.layout.xaxis.range == slow.layout.xaxis.range
    assert bars(slow) == [(0, 0, 3), (0, 8, 10), (1, 3, 6), (2, 6, 8)]
    assert [shape.x0 for shape in fast.layout.shapes] == [0, 3, 6, 9]


def test_too_many_cycles_are_cut_and_the_chart_says_so(monkeypatch):
    result = solve(LINE)
    assert "Drawn" not in gantt_chart(result, GanttView(50)).layout.xaxis.title.text
    assert "Drawn: 50 of 1000000000 cycles" in gantt_chart(result, GanttView(10**9)).layout.xaxis.title.text
    monkeypatch.setattr(window, "MOST_BARS", 7)
    figure = gantt_chart(result, GanttView(5))
    assert "Drawn: 2 of 5 cycles" in figure.layout.xaxis.title.text
    assert max(end for _, _, end in bars(figure)) == 6


def test_a_cycle_of_too_many_bars_is_still_drawn_whole(monkeypatch):
    monkeypatch.setattr(window, "MOST_BARS", 2)
    figure = gantt_chart(solve(LINE, Variant(objective="makespan")))
    assert bars(figure) == [(0, 0, 3), (1, 3, 6), (2, 6, 8)]
    assert "Drawn" not in figure.layout.xaxis.title.text


def test_many_rows_and_long_names_leave_room_for_the_chart():
    names = [f"{'Long ' * 30}{number}" for number in range(400)]
    shop = Instance(tuple(names), tuple(Job(name, (Operation({name: Fraction(1)}),)) for name in names))
    layout = loads_chart(shop).layout
    assert layout.height == style.MOST_HEIGHT and len(layout.yaxis.ticktext) <= style.MOST_ROW_NAMES
    assert layout.yaxis.ticktext[-1].endswith("Long 399") and len(layout.yaxis.ticktext[-1]) == style.LONGEST_NAME


def test_too_many_steps_are_left_out_of_the_routes_with_a_word(monkeypatch):
    monkeypatch.setattr(window, "MOST_BARS", 7)
    figure = routes_chart(replace(LINE, jobs=tuple(Job(name, STEPS) for name in "PQR")))
    assert figure.layout.yaxis.ticktext == ("P", "Q")
    assert "Drawn: 6 of 9 steps" in figure.layout.xaxis.title.text


@pytest.mark.parametrize("example", ["blocking-setups", "robot-two-jobs"])
def test_many_bars_become_filled_shapes_in_the_same_places_with_the_same_hover_labels(example, monkeypatch):
    result, view = solved(example), GanttView(critical=True)
    detailed = gantt_chart(result, view)
    monkeypatch.setattr(gantt, "MOST_DETAILED", 0)
    plain = gantt_chart(result, view)
    shapes = list(plain.select_traces({"fill": "toself"}))
    blocks = [(round((foot + top) / 2), begin, end) for trace in shapes for begin, end, foot, top in blocks_of(trace)]
    assert not bars(plain) and sorted(blocks) == sorted(bars(detailed))
    assert list(drawn(plain, "Processing").hovertext) == list(drawn(detailed, "Processing").hovertext)
    lit = sum(len(blocks_of(trace)) for trace in shapes if ",1)" in trace.fillcolor)
    solid = [trace for trace in detailed.data if trace.name in ("Processing", "Loaded move", "Empty move")]
    assert 0 < lit == sum(trace.marker.opacity.count(1) for trace in solid)


def test_bars_that_were_placed_once_serve_for_following_any_set():
    result, whole = solve(LINE), GanttView(2)
    placed = placed_bars(result, whole)
    assert placed.repetitions == [-2, -1, 0, 1]
    for view in (replace(whole, follow=repetition) for repetition in placed.repetitions):
        assert gantt_chart(result, view, placed).to_json() == gantt_chart(result, view).to_json()


def test_a_figure_is_written_so_that_plotly_can_tell_that_it_is_unchanged(monkeypatch):
    monkeypatch.setattr(gantt, "MOST_DETAILED", 0)
    text = gantt_chart(solve(LINE)).to_json()
    assert "datarevision" in text and "bdata" not in text
