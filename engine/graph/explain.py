"""Why a plan cannot run, in the planner's words."""

from collections.abc import Sequence
from fractions import Fraction

from engine.graph.network import Arc, Kind, Network
from engine.graph.timing import Conflict
from engine.model.shop import Shop

MOST_NAMED = 12


def explain(conflict: Conflict) -> str:
    """One sentence that names the circuit of a swap, of a deadlock, or of a cap on the cycle time."""
    network = conflict.graph.network
    if conflict.swap:
        return f"parts would have to swap machines at one instant: {_rules(network.shop, conflict.circuit)}"
    return explain_circuit(network, conflict.circuit, conflict.opposed)


def explain_circuit(network: Network, circuit: Sequence[Arc], opposed: Sequence[Arc] = ()) -> str:
    """`circuit` fails at every cycle time, or at those that `opposed`, or else the busiest machine, needs."""
    shop = network.shop
    delay, height = _totals(circuit)
    if delay >= 0:
        excess = f"{_time(shop, delay)} " if height == 0 else ""
        return f"deadlock: by these rules a step would have to start {excess}after itself: {_rules(shop, circuit)}"
    cap = f"the cycle time can be at most {_time(shop, Fraction(delay, height))} ({_rules(shop, circuit)})"
    if not opposed:
        return f"{cap}, which is less than the work of the busiest machine"
    need = Fraction(*_totals(opposed))
    whole = ", and no whole number lies between" if need <= Fraction(delay, height) else ""
    return f"{cap}, but must be at least {_time(shop, need)} ({_rules(shop, opposed)}){whole}"


def listed(phrases: Sequence[str]) -> str:
    """The phrases in a row; a long row is cut short."""
    more = [f"and {len(phrases) - MOST_NAMED} more"] if len(phrases) > MOST_NAMED else []
    return "; ".join([*phrases[:MOST_NAMED], *more])


def _totals(circuit: Sequence[Arc]) -> tuple[int, int]:
    return sum(arc.delay for arc in circuit), sum(arc.height for arc in circuit)


def _time(shop: Shop, ticks: Fraction | int) -> str:
    time = shop.units(ticks)
    decimal = f"{float(time):.12g}"
    return f"{decimal if Fraction(decimal) == time else time} {shop.instance.time_unit}".strip()


def _rules(shop: Shop, circuit: Sequence[Arc]) -> str:
    """The circuit's rules in turn, from its first link if it has one, as that is the likeliest to be at fault."""
    start = next((place for place, arc in enumerate(circuit) if arc.kind == Kind.LINK), 0)
    return listed([rule for arc in [*circuit[start:], *circuit[:start]] if (rule := _rule(shop, arc))])


def _rule(shop: Shop, arc: Arc) -> str | None:
    """None for an arc that only joins others."""
    time, later = _time(shop, abs(arc.delay)), _repetitions(arc.height)
    match arc.kind:
        case Kind.PROCESS:
            return f"{shop.label(arc.owner)} takes {time}"
        case Kind.STAY if shop.variant.blocking:
            return f"{shop.label(arc.owner)} has a max_time of {time}"
        case Kind.STAY:
            return f"{shop.label(arc.owner)} {'ends' if shop.variant.buffered else 'cannot wait'} after {time}"
        case Kind.SETUP if arc.delay:
            return f"the setup for {shop.label(arc.owner)} takes {time}"
        case Kind.CARRY:
            return f"{shop.move_label(arc.owner)} takes {time}"
        case Kind.MACHINE:
            setup = f" and be followed by a setup of {time}" if arc.delay else ""
            return (
                f"{shop.label(arc.owner)} must leave its machine{setup} before {shop.label(arc.other)}{later} arrives"
            )
        case Kind.GRIPPER:
            return f"the robot carries {shop.label(arc.owner)} off before it fetches {shop.label(arc.other)}{later}"
        case Kind.ROBOT:
            travel = f", with {time} of empty travel" if arc.delay else ""
            return f"{shop.move_label(arc.owner)} comes before {shop.move_label(arc.other)}{later}{travel}"
        case Kind.HEIGHT if shop.variant.cyclic:
            return f"the {shop.variant.height_per} height is {arc.height}"
        case Kind.LINK:
            lag = f"at least {time} after" if arc.delay >= 0 else f"at most {time} before"
            return f"a link starts {shop.label(arc.other)}{later} {lag} {shop.label(arc.owner)}"
    return None


def _repetitions(height: int) -> str:
    if abs(height) <= 1:
        return {-1: " of the cycle before", 0: "", 1: " of the next cycle"}[height]
    return f" of {abs(height)} cycles {'later' if height > 0 else 'earlier'}"
