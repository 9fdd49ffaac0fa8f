"""Instance and variant -> events, resources and arcs -> exact cycle time, critical circuit and times."""

from engine.graph.arcs import Arc, Event, Kind
from engine.graph.holders import Holder
from engine.graph.limiting import with_limiting_circuit
from engine.graph.network import EventGraph, Network
from engine.graph.ratio import ArcTable, CycleRatio, cycle_ratio
from engine.graph.resources import Resource, Use
from engine.graph.timing import Conflict, Timing, time_plan
from engine.model.problem import Problem
from engine.model.result import Result


def timing_of(result: Result) -> Timing:
    """The event graph, critical circuit and event times behind a result that has a schedule."""
    if result.plan is None:
        raise ValueError("the result has no schedule")
    timing = time_plan(Network(Problem(result.instance, result.variant)), result.plan)
    assert isinstance(timing, Timing)
    return with_limiting_circuit(timing).with_least_flow_time()
