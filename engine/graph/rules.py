"""The rules that are in force, and the `Support` by which a solver, bound or shortcut names those that it takes.

The schedule check catches a solver that ignores a rule which tightens a shop. It cannot catch one that ignores a rule
which loosens it: the schedule is valid, but the bound is too high and "optimal" is false. So whatever is not named is
declined, and a field or a value that this module has not heard of counts as a rule.
"""

from collections.abc import Iterator, Sequence, Set
from dataclasses import MISSING, fields
from enum import StrEnum
from typing import Any, Protocol

from engine.graph.arcs import Kind
from engine.graph.resources import Resource
from engine.model import SolverError
from engine.model.problem import Problem


class Rule(StrEnum):
    MAKESPAN = "a makespan"
    ONE_CYCLE = "a shop height of 1"
    SHOP_HEIGHT = "a shop height above 1"
    JOB_HEIGHT = "a height for each job"
    MACHINE_HEIGHT = "a height for each machine"
    NO_HEIGHT = "cycles without a height"
    STORAGE = "unlimited storage"
    BLOCKING = "blocking"
    NO_SWAP = "blocking without swaps"
    NO_WAIT = "no-wait"
    SETUPS = "setups before the part arrives"
    LOADED_SETUPS = "setups with the part in place"
    ROBOT = "a robot"
    ALTERNATIVES = "a choice of machines"
    MAX_TIME = "a max_time"
    LINKS = "links between steps"
    NEGATIVE_LAGS = "links with a negative lag"
    LINK_HEIGHTS = "links with a height"
    WHOLE_TIMES = "whole times"
    COPIES = "several copies of a job"
    UNITS = "a machine with several units"
    STORES = "limited storage"
    OPERATORS = "operators or tools"
    SETTERS = "setups by a pool"
    CARRIERS = "parts that a pool carries"
    MAX_WIP = "a cap on work in progress"
    TAKT = "a takt"
    LEAST_WIP = "the least work in progress as a goal"


# These groups are closed. A new rule joins none of them, and is named by each `Support` that has learnt it.
APART = frozenset({Rule.MAKESPAN, Rule.ONE_CYCLE})
HEIGHTS = APART | {Rule.SHOP_HEIGHT, Rule.JOB_HEIGHT, Rule.MACHINE_HEIGHT, Rule.NO_HEIGHT}
BUFFERS = frozenset({Rule.STORAGE, Rule.BLOCKING, Rule.NO_SWAP, Rule.NO_WAIT})
SETUPS = frozenset({Rule.SETUPS, Rule.LOADED_SETUPS})
LINKS = frozenset({Rule.LINKS, Rule.NEGATIVE_LAGS, Rule.LINK_HEIGHTS})
PLAIN = frozenset({Rule.WHOLE_TIMES, Rule.COPIES})
CLASSIC = HEIGHTS | BUFFERS | SETUPS | LINKS | PLAIN | {Rule.ROBOT, Rule.ALTERNATIVES, Rule.MAX_TIME}
POOLS = frozenset({Rule.OPERATORS, Rule.SETTERS, Rule.CARRIERS})
REAL = POOLS | {Rule.UNITS, Rule.STORES, Rule.MAX_WIP}
GOALS = frozenset({Rule.TAKT, Rule.LEAST_WIP})
"""To a search for the cycle time, a takt is the least value that it may return, and the flow time comes later."""

_BUFFERS = {
    "unlimited": Rule.STORAGE,
    "blocking": Rule.BLOCKING,
    "blocking-no-swap": Rule.NO_SWAP,
    "no-wait": Rule.NO_WAIT,
    "limited": Rule.STORES,
}
_PURPOSES = {"runs": Rule.OPERATORS, "sets_up": Rule.SETTERS, "carries": Rule.CARRIERS}
_SETUPS = {"none": None, "anticipatory": Rule.SETUPS, "non-anticipatory": Rule.LOADED_SETUPS}
_HEIGHTS = {"shop": Rule.SHOP_HEIGHT, "job": Rule.JOB_HEIGHT, "machine": Rule.MACHINE_HEIGHT}
_READ = {
    "variant": "objective buffers setups setup_times height height_per robot estimate whole_times places max_wip "
    "takt least_wip",
    "shop": "machines jobs name source time_unit setups robot links settings units stores pools demand_period",
    "job": "name operations quantity transport_out family lot demand",
    "step": "times max_time transport optimistic pessimistic per_piece batch setup needs",
    "robot": "input output empty handling",
    "link": "source target lag height",
    "store": "name places after before",
    "pool": "name count runs sets_up carries",
}
"""The fields that become a `Rule` here, that `Problem` turns into plain times, or that only label."""


class Ruled(Protocol):
    @property
    def rules(self) -> frozenset[str]: ...


class Support:
    """Takes a network if one of `combinations` has all its rules."""

    def __init__(self, *combinations: Set[str]) -> None:
        self.combinations, self.rules = combinations, frozenset[str]().union(*combinations)

    def takes(self, network: Ruled) -> bool:
        return any(network.rules <= rules for rules in self.combinations)

    def declines(self, network: Ruled) -> str | None:
        """Why it does not take a network, if it does not."""
        if self.takes(network):
            return None
        lacking = network.rules - self.rules
        for choice in (HEIGHTS, BUFFERS | {Rule.STORES}):
            if lacking & choice:
                return f"it takes only {_either(self.rules & choice)}, and not {_either(lacking)}"
        apart = [lacking] if lacking else [network.rules - rules for rules in self.combinations]
        return f"it does not take {' together with '.join(map(_either, apart))}"

    def require(self, network: Ruled, name: str) -> None:
        if reason := self.declines(network):
            raise SolverError(f"{name} does not apply: {reason}")


def rules_of(problem: Problem, resources: Sequence[Resource]) -> frozenset[str]:
    variant, links = problem.variant, problem.links
    if not variant.cyclic:
        height = Rule.MAKESPAN if variant.objective == "makespan" else f"the objective {variant.objective}"
    elif variant.height_of("shop") == 1:
        height = Rule.ONE_CYCLE
    else:
        height = (
            _HEIGHTS.get(variant.height_per, f"a height per {variant.height_per}") if variant.height else Rule.NO_HEIGHT
        )
    in_force = {
        height: True,
        _BUFFERS.get(variant.buffers, f"{variant.buffers} buffers"): True,
        _SETUPS.get(variant.setups, f"{variant.setups} setups"): problem.has_setups,
        Rule.ROBOT: variant.robot,
        Rule.ALTERNATIVES: problem.flexible,
        Rule.MAX_TIME: any(stay is not None for stay in problem.max_stay),
        Rule.LINKS: links,
        Rule.NEGATIVE_LAGS: any(link.lag < 0 for link in links),
        Rule.LINK_HEIGHTS: any(link.height for link in links),
        Rule.WHOLE_TIMES: variant.whole_times,
        Rule.COPIES: len(problem.parts) > len(problem.instance.jobs),
        Rule.UNITS: any(each.capacity > 1 and each.uses for each in resources if each.order == Kind.MACHINE),
        Rule.MAX_WIP: variant.max_wip,
        Rule.TAKT: variant.takt,
        Rule.LEAST_WIP: variant.least_wip,
    }
    for pool in (each for each in resources if each.order == Kind.POOL):
        in_force |= {_PURPOSES[use.purpose]: True for use in pool.uses.values() if use.purpose}
    return frozenset(rule for rule, holds in in_force.items() if rule and holds) | set(_unread(problem))


def _unread(problem: Problem) -> Iterator[str]:
    """Each field that is set and that `_READ` does not list."""
    shop = problem.instance
    records: dict[str, Sequence[Any]] = {
        "variant": [problem.variant],
        "shop": [shop],
        "job": shop.jobs,
        "step": [step for job in shop.jobs for step in job.operations],
        "robot": [shop.robot] if shop.robot else [],
        "link": shop.links,
        "store": shop.stores,
        "pool": shop.pools,
    }
    for owner, items in records.items():
        for kind in set(map(type, items)):
            for field in (field for field in fields(kind) if field.name not in _READ[owner].split()):
                default = field.default if field.default_factory is MISSING else field.default_factory()
                if any(getattr(item, field.name, default) != default for item in items):
                    yield f"the {owner}'s {field.name}"


def _either(rules: Set[str]) -> str:
    *others, last = [rule for rule in Rule if rule in rules] + sorted(rules - set(Rule))
    return f"{', '.join(others)} or {last}" if others else last
