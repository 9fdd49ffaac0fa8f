"""Arcs that lose no optimum and keep all events within a known number of cycles of each other.

A schedule stays valid when it is shifted in time, when copies of a job trade names, and often when a part or the
rest of its route moves by whole cycles. Of each family of such schedules the search looks at one.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

import numpy as np

from engine.arrays import Floats
from engine.graph import Arc, Kind, Network, Resource, Timing, Use
from engine.solvers.core.shortcuts import CYCLE_SHIFTS, EQUAL_COPIES, LOOSE_ROUTES


class Anchors:
    """`loose` means that routes limit nothing, as any step can wait for a later cycle: then they are left out,
    unless the search is `routed` because it counts flow times. No anchor adds to these.

    Under a `floating_height` the parts are anchored as if the shop had no height, and each then chooses by how many
    cycles it shifts to fit under it. What the search learns about machines then holds for all those shifts at once.

    Parts that are free to shift are pinned on a machine: of the `hubs` that could serve, that in place `hub`.
    """

    def __init__(
        self, network: Network, least: Fraction, named_copies: bool = False, routed: bool = False, hub: int = 0
    ) -> None:
        CYCLE_SHIFTS.require(network, "the exact search")
        problem, variant = network.problem, network.problem.variant
        self.network = network
        self.loose = LOOSE_ROUTES.takes(network) and not routed
        linked = {problem.part_of[end] for link in problem.links for end in (link.source, link.target)}
        self.tied = set(range(len(problem.parts))) if any(each.span for each in network.resources) else linked
        self.origin = network.begin if network.begin >= 0 else network.first[min(self.tied, default=0)]
        self.pins = list(network.first)
        self.floating_height = self.hubs = 0
        if (variant.height_of("shop") or 0) > 1 and not problem.links:
            longest = max(map(self._most_cycles, range(len(problem.parts))))
            self.floating_height = min(variant.height or 0, 2 * longest + 2)
        if self.floating_height or not (self.loose or self.tied or network.begin >= 0):
            options = _hubs(network)
            self.pins, self.hubs = _central_events(network, options[hub]), len(options)
            self.origin = self.pins[0]
        self.waits = [arc for arc in network.fixed if arc.kind == Kind.ROUTE and arc.owner not in self.tied]
        self.pauses = list(self._pauses()) if network.cyclic else []
        self.early_setups = [
            (use.take, *use.setup) for use in network.operations if use.setup and not network.resources[0].loaded
        ]
        self.copies = [
            [number for number, part in enumerate(problem.parts) if part.job == job and number not in linked]
            for job in range(len(problem.instance.jobs) if EQUAL_COPIES.takes(network) and not named_copies else 0)
        ]
        lags = sum(math.ceil(max(link.lag, 0) / least) + max(-link.height, 0) + 1 for link in problem.links)
        self.reach = sum(map(self._most_cycles, self.tied)) + lags + 2

    def _most_cycles(self, part: int) -> int:
        """For a part's stays, and a wait of one cycle after each."""
        route, operations = self.network.problem.parts[part], self.network.operations
        return sum(self.network.most_units(operations[number]) + 1 for number in route.operations) + 2 * len(
            route.moves
        )

    def _pauses(self) -> Iterator[Arc]:
        """Where a part may stand idle on one of several units, after the arc's delay. A cycle of that is enough."""
        problem = self.network.problem
        for use in self.network.operations:
            if use.part in self.tied or self.network.most_units(use) == 1:
                continue
            times = problem.times[use.number]
            loaded = self.network.resources[0].loaded
            if loaded and use.setup and use.setup[0] != use.take:
                yield Arc(use.take, use.setup[0], 0, 0, Kind.WAIT, use.part)
            if use.ready != use.start:
                yield Arc(use.ready, use.start, 0, 0, Kind.WAIT, use.part)
            setup = max(problem.changeovers[machine].longest for machine in times) * loaded  # may be in the stay
            yield Arc(use.start, use.give, max(times.values()) + setup, 0, Kind.WAIT, use.part)

    def arcs(self) -> list[Arc]:
        """The network's fixed arcs as far as they count, and the anchors."""
        network, origin = self.network, self.origin
        arcs = [arc for arc in network.fixed if not (self.loose and arc.kind == Kind.ROUTE)]
        if height := self.floating_height:
            arcs = [arc for arc in arcs if arc.kind in (Kind.ROUTE, Kind.WAIT)]
            ends = zip([network.begin, *network.first], [network.finish, *network.last], strict=True)
            arcs += [Arc(last, first, 0, height, Kind.HEIGHT) for first, last in ends]
            arcs.append(Arc(network.begin, network.first[0], 0, 0, Kind.SPAN))
            arcs.append(Arc(network.last[0], network.finish, 0, 0, Kind.SPAN))
        if not self.loose:
            for copies in self.copies:
                arcs += [Arc(self.pins[a], self.pins[b], 0, 0, Kind.SPAN) for a, b in pairwise(copies)]
        if not network.cyclic:
            return arcs + [Arc(origin, begin, 0, 0, Kind.SPAN) for _, begin, _ in self.early_setups]
        arcs += [Arc(arrive, end, 0, 1, Kind.SPAN) for arrive, _, end in self.early_setups]
        arcs += [Arc(pause.head, pause.tail, -pause.delay, 1, Kind.SPAN) for pause in self.pauses]
        starts = [pin for part, pin in enumerate(self.pins) if part not in self.tied]
        if self.loose:
            starts += [wait.head for wait in self.waits]
        else:
            arcs += [Arc(wait.head, wait.tail, 0, 1, Kind.SPAN) for wait in self.waits]
        for event in starts:
            arcs += [Arc(origin, event, 0, 0, Kind.SPAN), Arc(event, origin, 0, 1, Kind.SPAN)]
        for part in self.tied:
            first, last = network.first[part], network.last[part]
            arcs += [Arc(origin, first, 0, self.reach, Kind.SPAN), Arc(last, origin, 0, self.reach, Kind.SPAN)]
        return arcs

    def normal_form(self, timing: Timing) -> tuple[Floats, list[int]]:
        """The event times of a schedule in cycles, changed so that they keep to these arcs, and the operation of the
        schedule that each operation then stands for."""
        network, problem, cycle = self.network, self.network.problem, timing.value.numerator
        times, stands_for = timing.times - timing.times[self.origin], np.arange(len(problem.times))
        events = [slice(first, last + 1) for first, last in zip(network.first, network.last, strict=True)]
        if problem.variant.cyclic:
            for arrive, begin, end in self.early_setups:
                times[[begin, end]] += (times[arrive] - times[end]) // cycle * cycle
            for tail, head, delay, _, _, part, _, _ in self.pauses:
                idle = int(times[head] - times[tail]) - delay * timing.value.denominator
                times[head : network.last[part] + 1] -= max(idle - 1, 0) // cycle * cycle
            for wait in () if self.loose else self.waits:
                times[wait.head : network.last[wait.owner] + 1] -= (
                    (times[wait.head] - times[wait.tail]) // cycle * cycle
                )
            times -= times[self.origin]
            for part, pin in enumerate(self.pins):
                if part not in self.tied:
                    times[events[part]] -= times[pin] // cycle * cycle
            for wait in self.waits if self.loose else ():
                times[wait.head : network.last[wait.owner] + 1] -= times[wait.head] // cycle * cycle
        old_times = times.copy()
        for copies in self.copies:
            for new, old in zip(copies, sorted(copies, key=lambda part: old_times[self.pins[part]]), strict=True):
                times[events[new]] = old_times[events[old]]
                stands_for[problem.parts[new].operations] = problem.parts[old].operations
        return times / cycle, stands_for.tolist()


def _hubs(network: Network) -> list[dict[int, Use]]:
    """For each machine, the operation of each part that is nearest to the middle of its route; the most central first.

    Parts drift apart with every wait that lies between an event and its anchor.
    """
    routes = [part.operations for part in network.problem.parts]

    def off_centre(use: Use) -> float:
        return abs((use.number - routes[use.part][0] + 0.5) / len(routes[use.part]) - 0.5)

    def nearest(machine: Resource) -> dict[int, Use]:
        uses = (use for use in machine.uses.values() if not machine.present(use))
        return {use.part: use for use in sorted(uses, key=off_centre, reverse=True)}

    options = map(nearest, network.resources[: network.problem.machine_count])
    best, *others = sorted(options, key=lambda uses: sum(off_centre(use) - 0.6 for use in uses.values()))
    return [best, *filter(None, others)]


def _central_events(network: Network, hub: dict[int, Use]) -> list[int]:
    """The event by which each part is held within a cycle of the first part.

    They lie on one machine where they can, whose order then decides what the anchors would.
    """
    routes = enumerate(part.operations for part in network.problem.parts)
    return [hub.get(part, network.operations[route[len(route) // 2]]).take for part, route in routes]
