"""The five published ways to compute the cycle time of fixed orders. They are for teaching and for comparison."""

from fractions import Fraction

from engine.graph import Network
from engine.graph.rules import CLASSIC, GOALS, Support
from engine.model import Result, SolverError
from engine.model.problem import Problem
from engine.orders.methods.graph import OnePass, one_pass
from engine.orders.methods.howard import howard
from engine.orders.methods.labelling import labelling, lower_bounds
from engine.orders.methods.linear import linear_program
from engine.orders.methods.pairs import arc_pairs
from engine.orders.methods.parametric import parametric_path

__all__ = ["METHODS", "cycle_time_bounds", "cycle_time_by"]

FIXED_ORDERS = Support(CLASSIC | GOALS)
METHODS = {
    "linear-program": linear_program,
    "howard": howard,
    "parametric-path": parametric_path,
    "arc-pairs": arc_pairs,
    "labelling": labelling,
}


def cycle_time_by(method: str, result: Result) -> Fraction:
    """The least value of a result's orders, laps and machines, worked out afresh by one of `METHODS`.

    It is below a takt at which the orders have time to spare.
    Raises `SolverError` where a rule limits a time from above, which these methods were not made for.
    """
    if method not in METHODS:
        raise SolverError(f"there is no method {method!r}; the methods are {', '.join(METHODS)}")
    problem, graph = _graph_of(result)
    value = METHODS[method](graph)
    return problem.units(-(-value // 1) if problem.variant.whole_times else value)


def cycle_time_bounds(result: Result) -> tuple[Fraction, Fraction]:
    """Smutnicki's lower bounds (16) on that value, from the circuits through one cycle and through up to two."""
    problem, graph = _graph_of(result)
    one, two = lower_bounds(graph)
    return problem.units(one), problem.units(two)


def _graph_of(result: Result) -> tuple[Problem, OnePass]:
    if result.plan is None:
        raise ValueError("the result has no schedule")
    network = Network(Problem(result.instance, result.variant))
    FIXED_ORDERS.require(network, "a fixed-order method")
    return network.problem, one_pass([arc[:4] for arc in network.graph(result.plan).arcs])
