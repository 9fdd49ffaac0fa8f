"""The event graph as it is drawn: what is printed on it is exact, and can be read."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import ceil

import numpy as np
import pytest
from test_figures import LINE, drawn, solved

from engine import Instance, Job, Link, Operation, Variant, solve
from engine.analysis.circuit import circuit_of
from engine.analysis.circuit_runs import MOST_LINES
from engine.analysis.operation_graph import operation_graph
from engine.charts.event_graph import CIRCUIT, LOOKS, event_graph_chart
from engine.charts.graph_layout import fits, labels_all, layout_of
from engine.charts.graph_places import LABEL_FONT, Box, half_size
from engine.charts.graph_words import circuit_rows
from engine.examples import list_examples
from engine.graph import ArcTable, Kind, cycle_ratio, timing_of
from engine.graph.limiting import at_its_fastest
from engine.model.wording import duration
from tests.solvers.tiny_shops import goal_shop, real_shop, seeds, tiny_shop


def graph_of(result):
    return operation_graph(timing_of(result))


@cache
def random_graphs():
    shops = [make(seed) for make in (tiny_shop, real_shop) for seed in seeds(40)]
    shops += [goal_shop(seed) for seed in seeds(40)[::4]]
    results = (solve(*shop, time_limit=0.3, workers=1) for shop in shops)
    return [graph_of(result) for result in results if result.value]


def printed(figure, name=None):
    """The (delay, height) of each label."""
    traces = [trace for trace in figure.data if trace.mode == "text" and trace.name != "Nodes"]
    labels = (text for trace in traces if name in (None, trace.name) for text in trace.text)
    return [tuple(map(Fraction, re.fullmatch(r"\((\S+), (\S+)\)", text).groups())) for text in labels]


def arrows(graph):
    names = {at: node.name for at, node in graph.nodes.items()}
    return {(names[arrow.tail], names[arrow.head], arrow.delay, arrow.height) for arrow in graph.arrows}


def legend(graph):
    return {trace.name for trace in event_graph_chart(graph).data if trace.showlegend}


def assert_exact_and_legible(graph):
    problem, figure = graph.timing.graph.network.problem, event_graph_chart(graph)
    red, (*rows, total) = printed(figure, CIRCUIT), circuit_rows(graph)
    delay, height = map(sum, zip(*red, strict=True))
    ratio = ceil(delay / height) if problem.variant.whole_times else delay / height
    assert ratio == problem.units(at_its_fastest(graph.timing).value)
    assert sorted(red) == sorted((Fraction(row.delay), int(row.height)) for row in rows)
    assert (Fraction(total.delay), int(total.height)) == (delay, height)
    assert circuit_of(graph.timing).arithmetic.startswith(f"{duration(delay, problem.instance.time_unit)} ")
    assert [arrow.head for arrow in graph.circuit] == [arrow.tail for arrow in graph.circuit[1:] + graph.circuit[:1]]
    assert len(printed(figure)) == len(graph.arrows if labels_all(graph) else graph.circuit)

    boxes = [
        Box(x, y, *half_size([text], LABEL_FONT))
        for trace in figure.data
        if trace.mode == "text" and trace.name != "Nodes"
        for x, y, text in zip(trace.x, trace.y, trace.text, strict=True)
    ]
    for trace in figure.select_traces(lambda trace: trace.fill == "toself" and not trace.name):
        for outline in np.column_stack([trace.x, trace.y]).reshape(np.isnan(trace.x).sum(), -1, 2)[:, :-1]:
            boxes.append(Box(*(outline.max(0) + outline.min(0)) / 2, *np.ptp(outline, axis=0) / 2))
    assert len(boxes) == len(printed(figure)) + len(graph.nodes)
    for a, b in combinations(boxes, 2):
        assert abs(a.x - b.x) >= a.across + b.across or abs(a.y - b.y) >= a.down + b.down
    layout, (left, right), (bottom, top) = figure.layout, figure.layout.xaxis.range, figure.layout.yaxis.range
    assert all(left < box.x - box.across < box.x + box.across < right and top < box.y < bottom for box in boxes)
    assert layout.width - layout.margin.l >= right - left - 1e-6 and layout.height - layout.margin.t >= bottom - top


def test_an_operation_is_one_node_and_its_time_stands_on_the_arrows_that_leave_it():
    graph = graph_of(solve(LINE, Variant(height=2)))
    route = {("0", "1", 0, 0), ("1", "2", 3, 0), ("2", "3", 3, 0), ("3", "★", 2, 0), ("★", "0", 0, 2)}
    assert arrows(graph) == route | {("1", "1", 3, 1), ("2", "2", 3, 1), ("3", "3", 2, 1)}
    assert drawn(event_graph_chart(graph), "Nodes").text[:2] == ("<b>1</b><br>A", "<b>2</b><br>B")


def test_under_blocking_a_machine_is_free_once_the_next_step_starts():
    graph = graph_of(solve(LINE, Variant(buffers="blocking")))
    assert arrows(graph) == {("1", "2", 3, 0), ("2", "3", 3, 0), ("2", "1", 0, 1), ("3", "2", 0, 1), ("3", "3", 2, 1)}


def test_a_loaded_move_and_the_operation_that_starts_as_it_ends_are_one_node():
    result = solved("robot-two-jobs", buffers="blocking")
    assert len(graph_of(result).nodes) == len(result.schedule.moves) + 2 * bool(result.variant.height)


@pytest.mark.parametrize("buffers", ["unlimited", "blocking", "no-wait"])
def test_only_a_time_window_gives_a_longest_stay(buffers):
    names = legend(graph_of(solve(LINE, Variant(buffers=buffers))))
    assert "Longest stay" not in names and ("No wait" in names) == (buffers == "no-wait")
    first, *rest = LINE.jobs[0].operations
    bath = replace(LINE, jobs=(Job("J", (replace(first, max_time=Fraction(5)), *rest)),))
    assert ("Longest stay" in legend(graph_of(solve(bath, Variant(buffers=buffers))))) == (buffers == "blocking")


def test_merging_events_keeps_every_rule_and_the_least_cycle_time():
    for graph in random_graphs():
        timing, problem = graph.timing, graph.timing.graph.network.problem
        times, value = timing.times.tolist(), timing.value
        for arrow in graph.arrows:
            assert (
                Fraction(times[arrow.head] - times[arrow.tail], value.denominator) + arrow.height * value >= arrow.delay
            )
        least = cycle_ratio(ArcTable.of(len(times), graph.arrows), whole=problem.variant.whole_times)
        assert least.value == at_its_fastest(timing).value
    kinds = {arrow.kind for graph in random_graphs() for arrow in graph.arrows}
    assert kinds == set(LOOKS) == set(Kind) - {Kind.PROCESS, Kind.SETUP, Kind.CARRY}
    assert len(set(LOOKS.values())) == len(LOOKS)


def test_on_random_shops_the_red_labels_add_up_to_the_cycle_time_and_no_labels_overlap():
    for number, graph in enumerate(graph for graph in random_graphs() if graph.circuit):
        assert_exact_and_legible([graph, graph, graph.near_circuit(), graph.circuit_alone()][number % 4])


@pytest.mark.parametrize("example", [example.key for example in list_examples()])
def test_every_example_is_drawn_whole_with_a_label_on_every_arrow(example):
    graph = graph_of(solved(example))
    assert fits(graph) and labels_all(graph)
    assert_exact_and_legible(graph)


def test_a_setup_that_a_setter_does_ahead_stands_before_its_operation_and_above_the_route():
    graph = graph_of(solved("machining-cell"))
    boxes, texts, _ = layout_of(graph).places
    setup, saw = list(graph.nodes)[:2]
    assert (texts[setup], texts[saw]) == (["1", "setup Saw"], ["2", "Saw"])
    assert boxes[setup].x < boxes[saw].x and boxes[setup].y < boxes[saw].y


def test_the_neighbourhood_keeps_the_circuit_and_drops_what_is_far():
    graph = graph_of(solve(replace(LINE, units={"B": 2})))  # the load of A is the circuit
    assert [len(view.nodes) for view in (graph.circuit_alone(), graph.near_circuit(), graph)] == [1, 2, 3]


def test_many_loops_on_one_node_each_get_a_label():
    links = tuple(Link(("J", 2), ("J", 2), Fraction(1000 + height), height) for height in (1, 2, 3))
    assert_exact_and_legible(graph_of(solve(replace(LINE, links=links))))


def test_a_long_circuit_is_drawn_in_stretches_that_still_add_up():
    steps = (Operation({"Saw": Fraction(2)}), Operation({"Mill": Fraction(10, 3)}))
    shop = Instance(("Saw", "Mill"), (Job("Lid", steps, quantity=100),))
    graph = graph_of(solve(shop, Variant(height=1), time_limit=1, workers=1))
    ring = graph.circuit_alone()
    assert not fits(graph) and len(ring.circuit) <= MOST_LINES < len(graph.circuit)
    assert any("arrows in one: Lid step 2 on Mill" in row.reason for row in circuit_rows(ring))
    assert_exact_and_legible(ring)
