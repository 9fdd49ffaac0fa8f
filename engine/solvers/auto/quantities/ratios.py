"""The minimal part set: a plan for a fraction of the quantities, repeated, is a plan for all of them.

Quantities without a common factor are rounded up to a near ratio, and the copies too many are left out.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import mul

from engine.graph import Network, Resource
from engine.graph.rules import CLASSIC, GOALS, REAL, Rule, Support
from engine.model import Plan
from engine.model.limits import MAX_HEIGHT
from engine.model.problem import Problem
from engine.solvers.core.bounds import strong_bound
from engine.solvers.core.infeasibility import evident_conflict
from engine.solvers.core.run import Run
from engine.solvers.core.wip import WipRun

REPETITION = Support(CLASSIC - {Rule.MAKESPAN} | REAL | GOALS)

MANY_OPERATIONS, MANY_COPIES = 60, 3
"""A shop has large quantities from so many operations on, and so many copies of a job on average."""
SEARCHABLE = 150
"""The operations of a part set on which the searches do well."""
NEAR = Fraction(6, 5)
"""The copies of a near ratio may raise the bound by this factor, as most of their time comes back without them."""

Search = Callable[[Run], None]


def has_large_quantities(network: Network) -> bool:
    many_copies = len(network.first) >= MANY_COPIES * len(network.problem.instance.jobs)
    return many_copies and len(network.operations) >= MANY_OPERATIONS


@dataclass(frozen=True)
class _Ended:
    run: Run | WipRun

    def is_set(self) -> bool:
        return self.run.over


class PartSet:
    """`factor` repetitions of it make all copies of the `whole` shop. Heights are scaled to mean the same."""

    def __init__(self, whole: Network, factor: int, takt: Fraction | None, least_wip: bool) -> None:
        shop, variant = whole.problem.instance, whole.problem.variant
        jobs = tuple(replace(job, quantity=-(-job.quantity // factor)) for job in shop.jobs)
        links = tuple(replace(link, height=link.height * factor) for link in shop.links)
        spare = 0 if variant.height_per == "job" else factor - 1
        height = variant.height and min(variant.height * factor - spare, MAX_HEIGHT)
        if takt := takt and takt / factor:
            takt = Fraction(max(math.floor(takt), 1)) if variant.whole_times else takt
        variant = replace(variant, height=height, takt=takt, least_wip=least_wip)
        self.whole, self.factor, self.problem = whole, factor, Problem(replace(shop, jobs=jobs, links=links), variant)
        self.network = Network(self.problem)
        self.own_bound = strong_bound(self.network)

    @property
    def bound(self) -> Fraction:
        """On all its repetitions together, in the whole shop's ticks."""
        return self.problem.units(self.own_bound) * self.factor * self.whole.problem.scale

    def solved(self, owner: Run | WipRun, search: Search, seconds: float) -> Plan | None:
        """The whole shop's plan from a search of this one."""
        seconds = seconds if owner.settings.iterations is None else owner.remaining
        run = Run(self.problem, replace(owner.settings, time_limit=seconds, on_progress=None, stop=_Ended(owner)))
        if evident_conflict(run.network):
            return None
        run.raise_bound(self.own_bound)
        search(run)
        return self.repeated(run.best.plan) if run.best else None

    def repeated(self, plan: Plan) -> Plan:
        """Repetition r of a part becomes a copy in repetition r // factor."""
        copies, orders = self._copies(), []
        for (resource, order), whole in zip(self.network.orders(plan), self.whole.resources, strict=True):
            own, others = _by_part(resource), _by_part(whole)
            numbers = {
                (use, turn): other
                for (part, turn), copy in copies.items()
                for use, other in zip(own[part], others[copy], strict=True)
            }
            orders.append(order.repeated(self.factor, numbers, True))
        return self.whole.plan_of(orders)

    def _copies(self) -> dict[tuple[int, int], int]:
        """The whole shop's part for a part and its repetition. Those that are left out lie evenly between them."""
        firsts = {part.job: number for number, part in enumerate(self.problem.parts) if part.copy == 1}
        wanted, made, copies = self.whole.problem.instance.jobs, self.problem.instance.jobs, {}
        for number, part in enumerate(self.whole.problem.parts):
            count = made[part.job].quantity
            turn, copy = divmod((part.copy - 1) * count * self.factor // wanted[part.job].quantity, count)
            copies[firsts[part.job] + copy, turn] = number
        return copies


def part_sets(whole: Network, cycle: Fraction, takt: Fraction | None, least_wip: bool = False) -> Iterator[PartSet]:
    """Those whose bound leaves hope of `cycle`, which is in ticks: the smallest, or a near ratio if that is large."""
    if not (REPETITION.takes(whole) and has_large_quantities(whole)):
        return
    common = math.gcd(*(job.quantity for job in whole.problem.instance.jobs))
    near = _near_factor(whole.problem) if len(whole.operations) > SEARCHABLE * common else common
    if near > common and (part_set := PartSet(whole, near, None, False)).bound <= NEAR * cycle:
        yield part_set
    load = max(resource.load for resource in whole.resources)
    most = Fraction(common if load <= cycle else 0)
    for factor in (factor for factor in range(common, 1, -1) if common % factor == 0 and factor <= most):
        if (part_set := PartSet(whole, factor, takt, least_wip)).bound <= cycle:
            yield part_set
        else:  # what it has beyond the load, such as a round of changeovers, comes again with each repetition
            most = factor * (cycle - load) / (part_set.bound - load)


def _near_factor(problem: Problem) -> int:
    """It weighs the work of the copies too many against the size of the part set."""
    jobs = problem.instance.jobs
    work = [
        sum(min(problem.times[use].values()) for use in part.operations) for part in problem.parts if part.copy == 1
    ]

    def cost(factor: int) -> float:
        counts = [-(-job.quantity // factor) for job in jobs]
        size = sum(count * len(job.operations) for count, job in zip(counts, jobs, strict=True))
        return factor * (1 + sum(map(mul, counts, work))) * (1 + size / (6 * SEARCHABLE))

    return min({-(-job.quantity // count) for job in jobs for count in range(1, 20)}, key=cost)


def _by_part(resource: Resource) -> dict[int, list[int]]:
    uses = defaultdict(list)
    for use in resource.uses.values():
        uses[use.part].append(use.number)
    return uses
