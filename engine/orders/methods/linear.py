"""The linear program: Groenemeyer's (3.9) and (3.10), and Smutnicki's (5) to (9)."""

from fractions import Fraction

import numpy as np

from engine.model import SolverError
from engine.orders.methods.graph import OnePass


def linear_program(graph: OnePass) -> Fraction:
    """HiGHS's simplex method works in floating point. Its dual solution is a critical circuit, which is exact."""
    import highspy

    lp, rows, unit = highspy.Highs(), len(graph.tail), max(int(graph.delay.max()), 1)
    lp.setOptionValue("output_flag", False)
    lp.setOptionValue("solver", "simplex")
    lp.addVars(graph.nodes + 1, np.zeros(graph.nodes + 1), np.full(graph.nodes + 1, np.inf))
    lp.changeColCost(graph.nodes, 1.0)
    columns = np.column_stack([graph.head, graph.tail, np.full(rows, graph.nodes)]).astype(np.int32)
    moving = (graph.head != graph.tail).astype(float)
    factors = np.column_stack([moving, -moving, graph.height])
    used = factors != 0
    starts = (np.cumsum(used.sum(axis=1)) - used.sum(axis=1)).astype(np.int32)
    lp.addRows(rows, graph.delay / unit, np.full(rows, np.inf), used.sum(), starts, columns[used], factors[used])
    lp.run()
    if lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise SolverError("HiGHS did not solve the linear program")
    circuit = np.abs(lp.getSolution().row_dual) > 1e-7
    return Fraction(int(graph.delay[circuit].sum()), max(int(graph.height[circuit].sum()), 1))
