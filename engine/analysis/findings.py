"""What solving the ideas has shown, and the critical circuit of the present orders could not."""

from collections.abc import Iterator, Sequence

from engine.analysis.improvements import Improvement, Trials
from engine.analysis.metrics import schedule_of
from engine.analysis.sensitivity import Sensitivity
from engine.analysis.taking_turns import ways_to_take_turns
from engine.model.wording import duration
from engine.scenarios import (
    AddMembers,
    AddPlaces,
    AddSecondUnit,
    AddStore,
    AddUnits,
    Change,
    SetBuffers,
    SetWipCap,
    ShortenOperation,
)


def findings(trials: Trials, found: Sequence[Sensitivity]) -> Iterator[str]:
    """Only gains count that no search could bring without the change."""
    unit, present = trials.present.instance.time_unit, schedule_of(trials.present).value
    rows = [row for row in trials.ranked() if row.sure_gain]
    unfinished = bool(trials.untried) or not all(row.proved for row in trials.tried.values())

    def gain(row: Improvement) -> str:
        return "at least " * (row.sure_gain != row.gain or not row.proved) + duration(row.sure_gain, unit)

    doubled = {row.change.machine for row in rows if isinstance(row.change, AddSecondUnit | AddUnits)}
    for way in ways_to_take_turns(trials.present) if doubled else ():
        if any(doubled.intersection(group) for group in way.twins):
            how = "as units of one machine" if way.sets == 1 else f"with {way.sets} part sets per cycle"
            yield (
                f"{way.names} are listed as alternatives, so they take no turns. Before you buy another, try them "
                f"{how}, which may gain at no cost."
            )
    best = next((row for row in rows if not isinstance(row.change, ShortenOperation | SetBuffers)), None)
    if best and (limit := _limit(best.change)) and (best.kept is None or best.kept >= present):
        yield (
            f"{limit} holds the shop back, by forcing worse orders. With new orders, “{best.name}” gains {gain(best)}, "
            f"and no idea for a machine, or for another store or pool, has gained more{' so far' * unfinished}."
        )
    steps = (row for row in rows if isinstance(row.change, ShortenOperation))
    step = max(steps, key=lambda row: row.sure_gain, default=None)
    if step and step.sure_gain > max(each.most_gain for each in found):
        yield f"With new orders, one operation can gain more: “{step.name}” gains {gain(step)}."


def _limit(change: Change) -> str | None:
    match change:
        case AddMembers(pool=pool):
            return f"The size of the pool {pool}"
        case AddPlaces(store=store):
            return f"The size of the store {store}"
        case AddStore(machine=machine):
            return f"The lack of a store before {machine}"
        case SetWipCap():
            return "The cap on work in progress"
    return None
