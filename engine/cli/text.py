"""Results for people to read in a terminal."""

from collections.abc import Sequence
from fractions import Fraction

from engine.analysis.metrics import counted_as, pieces_of
from engine.analysis.tradeoff import knee
from engine.model import Instance, Result, Schedule, Variant
from engine.model.improvement import last_improvement
from engine.model.wording import counted, in_full, number, proof_words, rule_phrases, some_of, value_name
from engine.orders.solve import SOLVER as GIVEN_ORDER
from engine.solvers.registry import SOLVERS
from engine.solvers.solve import SolverInfo

MAX_ROWS = 60
"""A longer schedule would scroll the result off the screen."""


def report(file: str, result: Result, in_detail: bool) -> str:
    lines = [
        f"{file}: {_verdict(result)}",
        *([f"  {trend}"] if (trend := last_improvement(result)) else []),
        f"  rules: {_rules(result.variant)}",
        *(f"  {title}: {some_of(items)}" for title, items in _shop_facts(result).items() if items),
        *([f"  work in progress: {_wip(result)}"] if result.average_wip is not None else []),
        f"  solver: {result.solver}, {result.seconds:.2f} s",
        *(f"  note: {note}" for note in result.notes),
    ]
    if in_detail and (schedule := result.schedule):
        if len(schedule.operations) > MAX_ROWS:
            lines.append(f"  --csv or --json lists the {len(schedule.operations)} operations")
        else:
            lines += ["", _operations(schedule, result.instance), *(["", _moves(schedule)] if schedule.moves else [])]
            lines += ["", _holds(schedule)] if schedule.holds else []
            turns = [*(use.unit for use in schedule.operations), *(hold.member for hold in schedule.holds)]
            if any(turn and turn.size > 1 for turn in turns):
                lines += [
                    "",
                    "Units and members take turns. These are those of repetition 0; --csv has each repetition.",
                ]
    return "\n".join(lines)


def curve_point(file: str, result: Result, first: bool) -> str:
    line = f"  {rule_phrases(result.variant)['height']}: {_verdict(result)}"
    line += f". {trend}" if (trend := last_improvement(result)) else ""
    return f"{file}: {_rules(result.variant, with_height=False)}\n{line}" if first else line


def curve_ending(curve: Sequence[Result]) -> str:
    lines = [f"  note: {note}" for note in curve[0].notes]
    if (point := knee(curve)) and point is not curve[-1]:
        lines.append(f"  knee: the heights above {point.variant.height} gain little or nothing")
    return "\n".join(lines)


def solver_list(solvers: Sequence[SolverInfo]) -> str:
    rows = [
        (solver.name, _yes(solver.exact), _yes(solver.applies), solver.reason or solver.summary) for solver in solvers
    ]
    options = [
        (solver.name, f"{name}={str(option.default).lower()}", f"{option.help} It is {option.allowed}.")
        for solver in solvers
        if solver.applies
        for name, option in SOLVERS[solver.name].options.items()
    ]
    listed = table(("solver", "exact", "applies", ""), rows)
    return f"{listed}\n\n{table(('solver', 'option and default', ''), options)}" if options else listed


def _verdict(result: Result) -> str:
    if result.value is None:
        return f"{result.status}: {result.message}"
    value = in_full(result.value)
    if Fraction(value) != result.value:
        value = f"{result.value} ({value})"
    found = f"{value_name(result.variant).lower()} {value} {result.instance.time_unit}".rstrip()
    if result.value_proved:
        return f"{found}, {proof_words(result)}{' for this order' if result.solver == GIVEN_ORDER else ''}"
    return f"{found}, not proved: lower bound {in_full(result.lower_bound or Fraction(0))}, gap {result.gap or 0:.1%}"


def _wip(result: Result) -> str:
    proof = (
        "proved least at this cycle time" if result.wip_proved else f"lower bound {number(result.wip_lower_bound or 0)}"
    )
    return f"{number(result.average_wip or 0)} on average, {proof}"


def _rules(variant: Variant, with_height: bool = True) -> str:
    return ", ".join(rule_phrases(variant, with_height).values())


def _shop_facts(result: Result) -> dict[str, list[str]]:
    shop = result.instance
    lots = f"{counted(pieces_of(shop), 'piece')} in {counted(sum(job.quantity for job in shop.jobs), 'lot')}"
    return {
        "units": [f"{units} x {machine}" for machine, units in shop.units.items() if units > 1],
        "stores": [
            f"{store.name} ({'no limit' if store.places is None else counted(store.places, 'place')})"
            for store in result.variant.stores_of(shop)
        ],
        "pools": [f"{pool.count} x {pool.name}" for pool in shop.pools],
        "part set": [lots] if "lot" in counted_as(shop) else [],
    }


def _operations(schedule: Schedule, shop: Instance) -> str:
    header = ["job", "copy", "step", "machine", "arrive", "start", "end", "leave", "critical"]
    header += ["unit"] if any(units > 1 for units in shop.units.values()) else []
    rows = [
        (
            *use.key,
            use.machine,
            use.arrive,
            use.start,
            use.end,
            use.leave,
            "yes" if use.critical else "",
            use.unit.at(0),
        )
        for use in schedule.operations
    ]
    return table(header, [row[: len(header)] for row in rows])


def _holds(schedule: Schedule) -> str:
    does = {"waits": "stores", "sets_up": "sets up for"}
    rows = [
        (
            *(hold.resource, str(hold.member.at(0)) if hold.member else "", does.get(hold.purpose, hold.purpose)),
            *(*hold.key, hold.start, hold.end, "yes" if hold.critical else ""),
        )
        for hold in sorted(schedule.holds, key=lambda hold: (hold.resource, hold.start))
    ]
    return table(("store or pool", "no.", "", "job", "copy", "step", "start", "end", "critical"), rows)


def _moves(schedule: Schedule) -> str:
    rows = [
        (*move.key, move.source, move.target, move.start, move.end, "yes" if move.critical else "")
        for move in sorted(schedule.moves, key=lambda move: move.start)
    ]
    return table(("robot carries", "copy", "step", "from", "to", "start", "end", "critical"), rows)


def table(header: Sequence[str], rows: Sequence[Sequence[str | int | Fraction]]) -> str:
    """Text to the left of its column, numbers to the right."""
    columns = []
    for title, *cells in zip(header, *rows, strict=True):
        texts = [title, *(cell if isinstance(cell, str) else in_full(cell) for cell in cells)]
        align, width = str.ljust if isinstance(cells[0], str) else str.rjust, max(map(len, texts))
        columns.append([align(text, width) for text in texts])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))


def _yes(fact: bool) -> str:
    return "yes" if fact else "no"
