"""The four figures that sum up a result, in words."""

from typing import NamedTuple

from engine.analysis.metrics import counted_as, metrics_of, pieces_of, schedule_of
from engine.model import Result
from engine.model.wording import counted, duration, is_rounded, number, value_name

PER_HOUR = {"s": 3600, "sec": 3600, "seconds": 3600, "min": 60, "minutes": 60}


class Card(NamedTuple):
    label: str
    figure: str
    note: str
    hint: str


def headline(result: Result) -> list[Card]:
    value, metrics, unit = schedule_of(result).value, metrics_of(result), result.instance.time_unit
    if result.value_proved:
        proof = "As you set it (the takt)" if result.variant.takt else "Proved optimal"
    else:
        proof = f"Gap {result.gap:.1%} to bound {number(result.lower_bound or 0)}"
    period = "hour" if unit in PER_HOUR else unit or "time unit"
    (piece, part), parts, cap = counted_as(result.instance), len(metrics.flow_times), result.variant.max_wip
    made = f"{counted(pieces_of(result.instance), piece)} of the {counted(parts, part)}" if part == "lot" else parts
    return [
        Card(
            value_name(result.variant),
            duration(value, unit),
            f"{proof}, exactly {value}" if is_rounded(value) and value.denominator < 1000 else proof,
            "The time that one part set takes. Without a proof, the gap is the most that a better schedule could save.",
        ),
        Card(
            "Throughput",
            number(metrics.throughput * PER_HOUR.get(unit, 1)),
            f"{piece}s per {period}",
            f"The {made} in one part set, divided by the {value_name(result.variant).lower()}.",
        ),
        Card(
            "Work in progress",
            number(metrics.average_wip),
            f"{part}s on average, peak {metrics.peak_wip}" + (f", cap {cap}" if cap else "") + _wip_proof(result),
            f"How many {part}s are in the shop at one time (WIP).{_wip_bound(result)}",
        ),
        Card(
            "Mean flow time",
            duration(metrics.mean_flow_time, unit),
            f"longest {number(max(metrics.flow_times.values()))}",
            f"How long a {part} is in the shop, from entering to leaving.",
        ),
    ]


def _wip_proof(result: Result) -> str:
    if result.wip_proved:
        return ". Proved least at this cycle time"
    return f". Not proved least: the bound is {number(result.wip_lower_bound or 0)}" if result.variant.least_wip else ""


def _wip_bound(result: Result) -> str:
    if result.wip_lower_bound is None or result.wip_proved or result.variant.least_wip:
        return ""
    return (
        f" No schedule with this cycle time has less than {number(result.wip_lower_bound)}."
        " The goal Least work in progress searches for longer."
    )
