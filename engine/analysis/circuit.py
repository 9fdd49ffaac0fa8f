"""The critical circuit in words: the chain of rules that sets the cycle time."""

from dataclasses import dataclass
from fractions import Fraction

from engine.graph import Arc, EventGraph, Kind, Timing
from engine.model.instance import ZERO
from engine.model.wording import counted, duration


@dataclass(frozen=True)
class CircuitStep:
    """`delay` is in the shop's time unit, and `height` in cycles."""

    words: str
    delay: Fraction
    height: int


@dataclass(frozen=True)
class Circuit:
    """`arithmetic` reads like "26 min over 3 cycles = 8.67 min"."""

    steps: tuple[CircuitStep, ...]
    arithmetic: str


def circuit_of(timing: Timing) -> Circuit:
    """The steps begin just after a cycle boundary. Route and span arcs, which add nothing, are left out."""
    problem, arcs = timing.graph.network.problem, timing.circuit
    first = max((index + 1 for index, arc in enumerate(arcs) if arc.height > 0), default=0)
    steps = tuple(
        CircuitStep(arc_words(timing.graph, arc), problem.units(arc.delay), arc.height)
        for arc in arcs[first:] + arcs[:first]
        if arc.kind not in (Kind.SPAN, Kind.ROUTE)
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
    return Circuit(steps, arithmetic)


def arc_words(graph: EventGraph, arc: Arc) -> str:
    """The rule that an arc stands for."""
    problem, owner, other = graph.network.problem, arc.owner, arc.other

    def machine() -> str:
        return problem.places[graph.machine_of[owner]]

    def trip(move: int) -> tuple[str, str, str]:
        source, target = problem.move_route(move, graph.machine_of)
        return problem.part_label(problem.move_part[move]), problem.places[source], problem.places[target]

    backwards = arc.head < arc.tail
    match arc.kind:
        case Kind.PROCESS:
            return f"{problem.label(owner)} runs on {machine()}"
        case Kind.STAY:
            return f"{problem.label(owner)} may not stay longer on {machine()}, so it cannot start earlier"
        case Kind.SETUP if backwards:
            return f"{problem.label(owner)} starts as soon as {machine()} is set up, so it cannot arrive earlier"
        case Kind.SETUP:
            return f"{machine()} is set up for {problem.label(owner)}"
        case Kind.ROUTE:
            return f"{problem.part_label(owner)} goes on along its route"
        case Kind.CARRY if backwards:
            return "The robot cannot wait with {} between {} and {}, so it cannot set off earlier".format(*trip(owner))
        case Kind.CARRY:
            return "The robot carries {} from {} to {}".format(*trip(owner))
        case Kind.MACHINE:
            change = "is set up" if arc.delay else "is freed"
            return f"{machine()} {change} for {problem.label(other)}, after {problem.label(owner)}"
        case Kind.GRIPPER:
            return f"The robot empties {machine()} before it fetches {problem.label(other)}"
        case Kind.ROBOT:
            (_, _, here), (part, there, _) = trip(owner), trip(other)
            way = f"stays at {here}" if here == there else f"travels empty from {here} to {there}"
            return f"The robot {way} to fetch {part}"
        case Kind.LINK:
            return f"A link holds {problem.label(other)} back behind {problem.label(owner)}"
        case Kind.SPAN:
            return f"This is part of one repetition {'of the shop' if owner < 0 else 'on ' + problem.places[owner]}"
        case Kind.HEIGHT:
            return _height_words(graph, arc)


def _height_words(graph: EventGraph, arc: Arc) -> str:
    problem = graph.network.problem
    if not problem.variant.cyclic:
        return "The last part is finished"
    if arc.owner < 0:
        subject = "The whole part set"
    elif problem.variant.height_per == "job":
        subject = problem.part_label(arc.owner)
    else:
        subject = f"The work of one part set on {problem.places[arc.owner]}"
    return f"{subject} must be over within {counted(arc.height, 'cycle')} (the height)"
