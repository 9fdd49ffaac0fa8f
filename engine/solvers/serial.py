"""The plainest plan, which gives a general-purpose solver a ceiling and an answer to fall back on."""

from engine.model import Plan, Sequencing
from engine.model.shop import Shop


def serial_plan(shop: Shop) -> Plan:
    """One part after another, each step on its fastest machine. Only links and whole times can rule it out."""
    fastest = [min(times, key=times.__getitem__) for times in shop.times]
    orders = [[use for use in uses if fastest[use] == machine] for machine, uses in enumerate(shop.candidates)]
    return Plan(tuple(map(Sequencing.in_one_lap, orders)), Sequencing.in_one_lap(range(len(shop.move_part))))
