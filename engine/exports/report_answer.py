"""What a report says first: what one cycle makes, how often, whether that is proved, and what limits it."""

from engine.analysis.diagnosis import diagnosis
from engine.analysis.headline import PER_HOUR
from engine.analysis.metrics import counted_as, pieces_of, schedule_of
from engine.analysis.retiming import KeptOrders
from engine.analysis.takt_room import at_full_speed
from engine.exports.tables import Cell, Table
from engine.model import Result
from engine.model.wording import counted, duration, value_name
from engine.orders.solve import SOLVER


def what_is_made(result: Result) -> str:
    """Such as "Every 192 min (3.2 h), the shop makes 80 pieces of 12 jobs, in 12 lots."."""
    shop, value = result.instance, schedule_of(result).value
    piece, part = counted_as(shop)
    hours = value / PER_HOUR[shop.time_unit] if shop.time_unit in PER_HOUR else 0
    time = duration(value, shop.time_unit or "time units") + (f" ({duration(hours, 'h')})" if hours >= 2 else "")
    jobs = shop.jobs[0].name if len(shop.jobs) == 1 else counted(len(shop.jobs), "job")
    lots = f", in {counted(sum(job.quantity for job in shop.jobs), part)}" if part == "lot" else ""
    made = f"{counted(pieces_of(shop), piece)} of {jobs}{lots}"
    return f"{'Every' if result.variant.cyclic else 'In'} {time}, the shop makes {made}."


def what_is_proved(result: Result) -> str:
    name = value_name(result.variant).lower()
    if result.variant.takt:
        return "That is the takt that was set."
    rivals = "schedule that keeps the given order" if result.solver == SOLVER else "schedule of this part set"
    if result.value_proved:
        return f"It is proved that no {rivals} has a shorter {name}."
    bound = duration(result.lower_bound or 0, result.instance.time_unit)
    return f"This is not proved the shortest {name}, but no {rivals} is below {bound}."


def what_limits(result: Result) -> str:
    """The limit, and what its time is spent on."""
    return " ".join(diagnosis(KeptOrders(at_full_speed(result)), [], shortest=bool(result.variant.takt))[:2])


def made_table(result: Result) -> Table:
    shop, title = result.instance, "What one cycle makes" if result.variant.cyclic else "What is made"
    if "lot" not in counted_as(shop):
        return Table(title, ("job", "parts"), [(job.name, job.quantity) for job in shop.jobs])
    rows: list[tuple[Cell, ...]] = [(job.name, job.quantity, job.lot, job.quantity * job.lot) for job in shop.jobs]
    return Table(title, ("job", "lots", "lot_size", "pieces"), rows)
