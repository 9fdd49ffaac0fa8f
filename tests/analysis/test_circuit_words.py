from fractions import Fraction
from io import BytesIO

import networkx as nx
import pytest

from engine import Instance, Job, Operation, solve, variant_of
from engine.analysis.circuit import circuit_of
from engine.analysis.event_graph import event_graph, graphml
from engine.examples import load_example
from engine.graph import timing_of

ROUTE = Job("Shaft", tuple(Operation({machine: Fraction(time)}) for machine, time in [("A", 3), ("B", 3), ("C", 3)]))
LINE = Instance(("A", "B", "C"), (ROUTE,), time_unit="min")


def timing(instance, **rules):
    return timing_of(solve(instance, variant_of(instance, **rules), time_limit=2))


def test_a_route_that_must_fit_into_two_cycles():
    circuit = circuit_of(timing(LINE, height=2, height_per="job"))
    assert circuit.arithmetic == "9 min over 2 cycles = 4.5 min"
    assert [step.words for step in circuit.steps] == [
        "Shaft step 1 runs on A",
        "Shaft step 2 runs on B",
        "Shaft step 3 runs on C",
        "Shaft must be over within 2 cycles (the height)",
    ]


def test_whole_times_say_that_they_round():
    circuit = circuit_of(timing(LINE, height=2, whole_times=True))
    assert circuit.arithmetic == "9 min over 2 cycles = 4.5 min, rounded up to 5 min"


def test_a_makespan_has_no_cycles():
    assert circuit_of(timing(LINE, objective="makespan")).arithmetic == "9 min from first to last"


@pytest.mark.parametrize(
    ("example", "rules"),
    [
        ("heights", {"height": 1, "height_per": "machine"}),
        ("robot-two-jobs", {"buffers": "blocking"}),
        ("blocking-setups", {"setups": "non-anticipatory"}),
    ],
)
def test_the_downloaded_graph_holds_the_schedule_and_its_circuit(example, rules):
    graph = nx.read_graphml(BytesIO(graphml(event_graph(timing(load_example(example), **rules)))))
    cycle, time = graph.graph["value"], dict(graph.nodes(data="time"))
    for tail, head, arc in graph.edges(data=True):
        assert time[head] + arc["height"] * cycle >= time[tail] + arc["delay"] - 1e-9, arc["label"]
    critical = [arc for _, _, arc in graph.edges(data=True) if arc["critical"]]
    assert sum(arc["delay"] for arc in critical) / sum(arc["height"] for arc in critical) == pytest.approx(cycle)
