"""The critical circuit in words: the chain of rules that sets the cycle time."""

from dataclasses import dataclass
from fractions import Fraction

from engine.analysis.circuit_runs import stretch_words, stretches_of
from engine.graph import Kind, Timing
from engine.graph.limiting import at_its_fastest
from engine.model.instance import ZERO
from engine.model.wording import counted, duration


@dataclass(frozen=True)
class CircuitStep:
    """One rule, or a stretch of many. `delay` is in the shop's time unit, and `height` in cycles."""

    words: str
    delay: Fraction
    height: int


@dataclass(frozen=True)
class Circuit:
    """`arithmetic` reads like "26 min over 3 cycles = 8.67 min"."""

    steps: tuple[CircuitStep, ...]
    arithmetic: str


def circuit_of(timing: Timing) -> Circuit:
    """The steps begin just after a cycle boundary. Arcs that only lead on to the next event are left out.

    Orders that could beat their takt have no critical circuit. They get the one that limits how fast they could run.
    """
    takt = timing.graph.network.problem.variant.takt
    timing = at_its_fastest(timing) if takt else timing
    problem, arcs = timing.graph.network.problem, timing.circuit
    first = max((index + 1 for index, arc in enumerate(arcs) if arc.height > 0), default=0)
    listed = [
        arc
        for arc in arcs[first:] + arcs[:first]
        if arc.kind not in (Kind.SPAN, Kind.ROUTE) and not (arc.kind == Kind.WAIT and arc.resource < 0)
    ]
    steps = tuple(
        CircuitStep(
            stretch_words(timing.graph, stretch),
            problem.units(sum(arc.delay for arc in stretch.arcs)),
            sum(arc.height for arc in stretch.arcs),
        )
        for stretch in stretches_of(timing.graph, listed)
    )
    delay, height = sum((step.delay for step in steps), ZERO), sum(step.height for step in steps)
    total, value = (duration(time, problem.instance.time_unit) for time in (delay, problem.units(timing.value)))
    if not steps:
        arithmetic = "nothing takes any time"
    elif not problem.variant.cyclic:
        arithmetic = f"{total} from first to last"
    else:
        arithmetic = f"{total} over {counted(height, 'cycle')} = {duration(delay / height, problem.instance.time_unit)}"
        if delay / height != problem.units(timing.value):
            arithmetic += f", rounded up to {value}"
    if takt and takt > problem.units(timing.value):
        arithmetic += f", so it is the takt of {duration(takt, problem.instance.time_unit)} that sets the pace"
    return Circuit(steps, arithmetic)
