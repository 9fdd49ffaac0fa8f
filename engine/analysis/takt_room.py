"""Under a takt no change shortens the cycle, so what limits it is asked of the shortest cycle that the orders allow."""

from dataclasses import replace

from engine.analysis.carried_orders import as_result, carried_over
from engine.analysis.metrics import schedule_of
from engine.graph import timing_of
from engine.model import Result
from engine.model.wording import duration


def at_full_speed(result: Result) -> Result:
    """The same orders, with the shortest cycle as the only aim."""
    if (variant := result.variant.without_goals()) == result.variant:
        return result
    if not result.variant.takt:
        return replace(result, variant=variant).judged()
    timing = carried_over(timing_of(result), (result.instance, variant))
    assert timing
    return as_result(timing)


def room_under_takt(result: Result, fastest: Result) -> str:
    """`fastest` is `result` at full speed."""
    takt, least, unit = schedule_of(result).value, schedule_of(fastest).value, result.instance.time_unit
    words = f"The takt sets the cycle time of {duration(takt, unit)}."
    if least == takt:
        words += " The present orders cannot run faster, so there is no room with them."
    else:
        room = f"{duration(takt - least, unit)} ({float(1 - least / takt):.0%})"
        words += f" The present orders could run at {duration(least, unit)}, which leaves {room} of room."
    return f"{words} The rest of this page is about the shortest cycle, without the takt: a gain there is more room."
