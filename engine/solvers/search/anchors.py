"""Arcs that lose no optimum and keep all events within a known number of cycles of each other.

A schedule stays valid when it is shifted in time, when copies of a job trade names, and often when a part or the
rest of its route moves by whole cycles. Of each family of such schedules the search looks at one.
"""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np

from engine.graph import Arc, Kind, Network, Timing
from engine.solvers.search.state import Floats


class Anchors:
    """`loose` means that routes limit nothing, as any step can wait for a later cycle: then they are left out."""

    def __init__(self, network: Network, least: Fraction) -> None:
        shop, variant = network.shop, network.shop.variant
        self.network = network
        self.loose = variant.cyclic and variant.buffered and variant.height is None and not shop.links
        linked = {shop.part_of[end] for link in shop.links for end in (link.source, link.target)}
        self.tied = set(range(len(shop.parts))) if network.machine_span else linked
        self.origin = network.begin if network.begin >= 0 else network.first[min(self.tied, default=0)]
        self.waits = [arc for arc in network.fixed if arc.kind == Kind.ROUTE and arc.owner not in self.tied]
        self.copies = [
            [number for number, part in enumerate(shop.parts) if part.job == job and number not in linked]
            for job in range(len(shop.instance.jobs))
        ]
        stages = sum(len(shop.parts[part].operations) + len(shop.parts[part].moves) for part in self.tied)
        lags = sum(math.ceil(max(link.lag, 0) / least) + max(-link.height, 0) + 1 for link in shop.links)
        self.reach = 2 * stages + lags + 2

    def arcs(self) -> list[Arc]:
        network, origin = self.network, self.origin
        arcs = []
        if not self.loose:
            for copies in self.copies:
                arcs += [Arc(network.first[a], network.first[b], 0, 0, Kind.SPAN) for a, b in pairwise(copies)]
        if not network.shop.variant.cyclic:
            return arcs
        starts = [first for part, first in enumerate(network.first) if part not in self.tied]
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
        """The event times of a schedule in cycles, and its machines, changed so that they keep to these arcs."""
        network, shop, cycle = self.network, self.network.shop, timing.value.numerator
        times, machine_of = timing.times - timing.times[self.origin], np.array(timing.graph.machine_of)
        events = [slice(first, last + 1) for first, last in zip(network.first, network.last, strict=True)]
        if shop.variant.cyclic:
            for part, first in enumerate(network.first):
                if part not in self.tied:
                    times[events[part]] -= times[first] // cycle * cycle
            for wait in self.waits:
                waited = times[wait.head] - (0 if self.loose else times[wait.tail])
                times[wait.head : network.last[wait.owner] + 1] -= waited // cycle * cycle
        old_times, old_machines = times.copy(), machine_of.copy()
        for copies in self.copies:
            for new, old in zip(copies, sorted(copies, key=lambda part: old_times[network.first[part]]), strict=True):
                times[events[new]] = old_times[events[old]]
                machine_of[shop.parts[new].operations] = old_machines[shop.parts[old].operations]
        return times / cycle, machine_of.tolist()
