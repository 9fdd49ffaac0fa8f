"""Arcs in the planner's words, and why a plan cannot run."""

from collections.abc import Sequence
from fractions import Fraction

from engine.graph.arcs import Arc, Kind
from engine.graph.network import Network
from engine.graph.resources import Use
from engine.graph.timing import Conflict
from engine.model.problem import Problem
from engine.model.wording import counted, exactly

MOST_NAMED = 12


def arc_words(network: Network, arc: Arc, machine_of: Sequence[int] = ()) -> str:
    """The rule that an arc stands for. `machine_of` has the machine of each operation, once they are chosen."""
    problem, owner, other = network.problem, arc.owner, arc.other

    def place(operation: int, station: int = -1) -> str:
        machines = [station] if operation < 0 else machine_of[operation : operation + 1] or [*problem.times[operation]]
        return problem.places[machines[0]] if len(machines) == 1 else "its machine"

    def trip(move: int) -> tuple[str, str, str]:
        use = network.moves[move]
        return problem.part_label(use.part), place(use.joins[0], problem.input), place(use.joins[1], problem.output)

    match arc.kind:
        case Kind.PROCESS:
            return f"{problem.label(owner)} runs on {place(owner)}"
        case Kind.STAY if problem.variant.blocking:
            return f"{problem.label(owner)} may stay on {place(owner)} no longer than its max_time"
        case Kind.STAY:
            return f"{problem.label(owner)} leaves {place(owner)} as soon as it is done"
        case Kind.SETUP if arc.head < arc.tail:
            return f"{problem.label(owner)} starts as soon as {place(owner)} is set up, so it cannot arrive earlier"
        case Kind.SETUP if problem.variant.setups == "anticipatory":
            return f"{place(owner)} is set up for {problem.label(owner)}"
        case Kind.SETUP:
            return f"{problem.label(owner)} waits on {place(owner)} for its setup"
        case Kind.WAIT if arc.resource >= 0:
            return f"{problem.label(owner)} has nobody to wait for on {place(owner)}, so it cannot arrive earlier"
        case Kind.WAIT:
            return f"{problem.label(owner)} goes on to its {network.events[arc.head].role} on {place(owner)}"
        case Kind.CLEAR:
            return f"{problem.label(owner)} must leave {place(owner)} before the setup for {problem.label(other)}"
        case Kind.STORE | Kind.POOL | Kind.WIP:
            return _holder_words(network, arc)
        case Kind.ROUTE:
            return f"{problem.part_label(owner)} goes on along its route"
        case Kind.CARRY if arc.head < arc.tail:
            return "the robot cannot wait with {} between {} and {}, so it cannot set off earlier".format(*trip(owner))
        case Kind.CARRY:
            return "the robot carries {} from {} to {}".format(*trip(owner))
        case Kind.MACHINE:
            setup = " and a setup must follow" if arc.delay else ""
            return f"{problem.label(owner)} must leave {place(owner)}{setup} before {problem.label(other)} arrives"
        case Kind.GRIPPER:
            return f"the robot takes {problem.label(owner)} off {place(owner)} before it fetches {problem.label(other)}"
        case Kind.ROBOT:
            here, there = trip(owner)[2], trip(other)[1]
            way = f"stays at {here}" if here == there else f"travels empty from {here} to {there}"
            return f"the robot {way}, after {problem.move_label(owner)} and before {problem.move_label(other)}"
        case Kind.LINK if arc.delay < 0:
            return f"a link limits how long {problem.label(other)} may start before {problem.label(owner)}"
        case Kind.LINK:
            return f"a link holds {problem.label(other)} back behind {problem.label(owner)}"
        case Kind.SPAN:
            whole = "the part set" if owner < 0 else f"the work of one part set on {problem.places[owner]}"
            if network.events[arc.tail].role == "begin":
                return f"{whole} has begun by the time of this step"
            return f"{whole} is not over until this step is"
        case Kind.HEIGHT if not network.cyclic:
            return "the last part is finished"
        case Kind.HEIGHT:
            subject = "the whole part set" if owner < 0 else ""
            if problem.variant.height_per == "job":
                subject = problem.part_label(owner)
            subject = subject or f"the work of one part set on {problem.places[owner]}"
            return f"{subject} must be over within {counted(arc.height, 'cycle')} (the height)"


def _holder_words(network: Network, arc: Arc) -> str:
    problem, holder = network.problem, network.resources[arc.resource]
    before, after = holder.uses[arc.owner], holder.uses[arc.other]
    leaving, coming = problem.part_label(before.part), problem.part_label(after.part)
    again = "the next " if before == after else ""
    if arc.kind == Kind.WIP:
        return f"{leaving} must leave the shop before {again}{coming} may enter (the cap on work in progress)"
    if arc.kind == Kind.STORE and before == after and not arc.height:
        why = f"gets no place in {holder.name}" if holder.capacity else "has no store on its way"
        return f"{leaving} {why}, so it stays on its machine until step {problem.key(after.joins[1])[2]} can take it"
    if arc.kind == Kind.STORE:
        return f"{leaving} must leave its place in {holder.name} before {again}{coming} can take it"

    def task(use: Use) -> str:
        if use.purpose == "carries":
            return f"carrying {problem.part_label(use.part)}"
        return f"{'the setup for ' if use.purpose == 'sets_up' else ''}{problem.label(use.joins[0])}"

    return f"{holder.name} must be done with {task(before)} before {task(after)}{' again' if again else ''}"


def arc_sentence(network: Network, arc: Arc, machine_of: Sequence[int]) -> str:
    """`arc_words` on a line of their own. A name at the beginning keeps its spelling."""
    words = arc_words(network, arc, machine_of)
    return words[0].upper() + words[1:] if words.startswith(("the ", "a link ")) else words


def explain(conflict: Conflict) -> str:
    """One sentence that names the circuit of a swap, of a deadlock, or of a cap on the cycle time."""
    network, machine_of = conflict.graph.network, conflict.graph.machine_of
    if conflict.swap:
        return f"parts would have to swap machines at one instant: {_rules(network, conflict.circuit, machine_of)}"
    return explain_circuit(network, conflict.circuit, conflict.opposed, machine_of)


def explain_circuit(
    network: Network, circuit: Sequence[Arc], opposed: Sequence[Arc] = (), machine_of: Sequence[int] = ()
) -> str:
    """`circuit` fails at every cycle time, or at those that `opposed`, or else the busiest resource, needs."""
    problem, rules = network.problem, _rules(network, circuit, machine_of)
    delay, height = _totals(circuit)
    if delay >= 0:
        excess = f"{exact_time(problem, delay)} " if height == 0 else ""
        return f"deadlock: by these rules a step would have to start {excess}after itself: {rules}"
    cap = f"the cycle time can be at most {exact_time(problem, Fraction(delay, height))} ({rules})"
    if not opposed:
        busiest = "resource" if network.holders else "machine or robot" if network.moves else "machine"
        return f"{cap}, which is less than the work of the busiest {busiest}"
    need = Fraction(*_totals(opposed))
    whole = ", and no whole number lies between" if need <= Fraction(delay, height) else ""
    return f"{cap}, but must be at least {exact_time(problem, need)} ({_rules(network, opposed, machine_of)}){whole}"


def listed(phrases: Sequence[str]) -> str:
    """The phrases in a row; a long row is cut short."""
    more = [f"and {len(phrases) - MOST_NAMED} more"] if len(phrases) > MOST_NAMED else []
    return "; ".join([*phrases[:MOST_NAMED], *more])


def _totals(circuit: Sequence[Arc]) -> tuple[int, int]:
    return sum(arc.delay for arc in circuit), sum(arc.height for arc in circuit)


def exact_time(problem: Problem, ticks: Fraction | int) -> str:
    """Exact, as two times that conflict may differ by very little."""
    return f"{exactly(problem.units(ticks))} {problem.instance.time_unit}".strip()


def _rules(network: Network, circuit: Sequence[Arc], machine_of: Sequence[int]) -> str:
    """The circuit's rules in turn, from its first link if it has one, as that is the likeliest to be at fault."""
    start, rules = next((place for place, arc in enumerate(circuit) if arc.kind == Kind.LINK), 0), []
    for arc in [*circuit[start:], *circuit[:start]]:
        if arc.kind not in (Kind.ROUTE, Kind.SPAN, Kind.WAIT) and (arc.delay or arc.kind != Kind.SETUP):
            figures = [exact_time(network.problem, abs(arc.delay))] if arc.delay else []
            if arc.height and arc.kind != Kind.HEIGHT:
                figures.append(f"{counted(abs(arc.height), 'cycle')} {'later' if arc.height > 0 else 'earlier'}")
            rules.append(arc_words(network, arc, machine_of) + (f" ({', '.join(figures)})" if figures else ""))
    return listed(rules)
