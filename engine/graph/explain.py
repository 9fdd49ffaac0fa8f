"""Why a plan cannot run, in the planner's words."""

from collections.abc import Sequence
from fractions import Fraction

from engine.graph.network import Arc, Kind, Network
from engine.graph.timing import Conflict
from engine.model.problem import Problem

MOST_NAMED = 12


def explain(conflict: Conflict) -> str:
    """One sentence that names the circuit of a swap, of a deadlock, or of a cap on the cycle time."""
    network = conflict.graph.network
    if conflict.swap:
        return f"parts would have to swap machines at one instant: {_rules(network.problem, conflict.circuit)}"
    return explain_circuit(network, conflict.circuit, conflict.opposed)


def explain_circuit(network: Network, circuit: Sequence[Arc], opposed: Sequence[Arc] = ()) -> str:
    """`circuit` fails at every cycle time, or at those that `opposed`, or else the busiest machine, needs."""
    problem = network.problem
    delay, height = _totals(circuit)
    if delay >= 0:
        excess = f"{_time(problem, delay)} " if height == 0 else ""
        return f"deadlock: by these rules a step would have to start {excess}after itself: {_rules(problem, circuit)}"
    cap = f"the cycle time can be at most {_time(problem, Fraction(delay, height))} ({_rules(problem, circuit)})"
    if not opposed:
        return f"{cap}, which is less than the work of the busiest machine"
    need = Fraction(*_totals(opposed))
    whole = ", and no whole number lies between" if need <= Fraction(delay, height) else ""
    return f"{cap}, but must be at least {_time(problem, need)} ({_rules(problem, opposed)}){whole}"


def listed(phrases: Sequence[str]) -> str:
    """The phrases in a row; a long row is cut short."""
    more = [f"and {len(phrases) - MOST_NAMED} more"] if len(phrases) > MOST_NAMED else []
    return "; ".join([*phrases[:MOST_NAMED], *more])


def _totals(circuit: Sequence[Arc]) -> tuple[int, int]:
    return sum(arc.delay for arc in circuit), sum(arc.height for arc in circuit)


def _time(problem: Problem, ticks: Fraction | int) -> str:
    time = problem.units(ticks)
    decimal = f"{float(time):.12g}"
    return f"{decimal if Fraction(decimal) == time else time} {problem.instance.time_unit}".strip()


def _rules(problem: Problem, circuit: Sequence[Arc]) -> str:
    """The circuit's rules in turn, from its first link if it has one, as that is the likeliest to be at fault."""
    start = next((place for place, arc in enumerate(circuit) if arc.kind == Kind.LINK), 0)
    return listed([rule for arc in [*circuit[start:], *circuit[:start]] if (rule := _rule(problem, arc))])


def _rule(problem: Problem, arc: Arc) -> str | None:
    """None for an arc that only joins others."""
    time, later = _time(problem, abs(arc.delay)), _repetitions(arc.height)
    match arc.kind:
        case Kind.PROCESS:
            return f"{problem.label(arc.owner)} takes {time}"
        case Kind.STAY if problem.variant.blocking:
            return f"{problem.label(arc.owner)} has a max_time of {time}"
        case Kind.STAY:
            return f"{problem.label(arc.owner)} {'ends' if problem.variant.buffered else 'cannot wait'} after {time}"
        case Kind.SETUP if arc.delay:
            return f"the setup for {problem.label(arc.owner)} takes {time}"
        case Kind.CARRY:
            return f"{problem.move_label(arc.owner)} takes {time}"
        case Kind.MACHINE:
            setup = f" and be followed by a setup of {time}" if arc.delay else ""
            return (
                f"{problem.label(arc.owner)} must leave its machine{setup} "
                + f"before {problem.label(arc.other)}{later} arrives"
            )
        case Kind.GRIPPER:
            return (
                f"the robot carries {problem.label(arc.owner)} off before it fetches {problem.label(arc.other)}{later}"
            )
        case Kind.ROBOT:
            travel = f", with {time} of empty travel" if arc.delay else ""
            return f"{problem.move_label(arc.owner)} comes before {problem.move_label(arc.other)}{later}{travel}"
        case Kind.HEIGHT if problem.variant.cyclic:
            return f"the {problem.variant.height_per} height is {arc.height}"
        case Kind.LINK:
            lag = f"at least {time} after" if arc.delay >= 0 else f"at most {time} before"
            return f"a link starts {problem.label(arc.other)}{later} {lag} {problem.label(arc.owner)}"
    return None


def _repetitions(height: int) -> str:
    if abs(height) <= 1:
        return {-1: " of the cycle before", 0: "", 1: " of the next cycle"}[height]
    return f" of {abs(height)} cycles {'later' if height > 0 else 'earlier'}"
