"""Which repetition of each part belongs to the first part set, so that this set is finished soonest.

A schedule repeats, so an empty shop may join it at any instant. Each part then takes its next turn, unless a link or a
machine height holds it back behind another part of its set.
"""

import heapq
import math
from collections import defaultdict
from fractions import Fraction

from engine.analysis.metrics import PartKey, schedule_of
from engine.model import Result

_SHOP = -1


def first_set(result: Result) -> dict[PartKey, tuple[Fraction, Fraction]]:
    """When each part of that set enters the shop and has left it, from the first entry on. `result` is cyclic."""
    sweep = _Sweep(result)
    cuts = sorted({entry % sweep.cycle for entry, _ in sweep.stays.values()})
    cut = min(cuts, key=lambda cut: sweep.begin_at(cut) - cut)
    (best := _Sweep(result)).begin_at(cut)
    moved = {part: lap * best.cycle - cut for part, lap in best.laps.items()}
    return {part: (entry + moved[part], exit + moved[part]) for part, (entry, exit) in best.stays.items()}


class _Sweep:
    """The earliest `laps` as the beginning moves on from 0.

    A *gate* keeps some events from lying before a certain time: the shop's entries, a link's target, or the arrivals on
    a machine. A part that is put off `pushes` gates on.
    """

    def __init__(self, result: Result) -> None:
        schedule, instance = schedule_of(result), result.instance
        self.cycle, self.stays = schedule.value, schedule.stays
        self.laps = {part: -(entry // self.cycle) for part, (entry, _) in self.stays.items()}
        self.gates: defaultdict[int | str, list[tuple[Fraction, Fraction, PartKey]]] = defaultdict(list)
        self.pushes: defaultdict[PartKey, list[tuple[int | str, Fraction]]] = defaultdict(list)
        for part, (entry, _) in self.stays.items():
            self._hold(_SHOP, part, entry)
        starts = {(row.job, row.step): row.start for row in schedule.operations if row.copy == 1}
        for number, link in enumerate(instance.links):
            self._hold(number, (link.target[0], 1), starts[link.target])
            self.pushes[link.source[0], 1].append((number, starts[link.source] + link.lag - link.height * self.cycle))
        if height := result.variant.height_of("machine"):
            for row in schedule.operations:
                self._hold(row.machine, (row.job, row.copy), row.arrive)
                self.pushes[row.job, row.copy].append((row.machine, row.leave - height * self.cycle))
        self.finish = Fraction(0)
        self.pending: list[tuple[int | str, Fraction]] = []
        for part, lap in self.laps.items():
            self._place(part, lap)

    def begin_at(self, cut: Fraction) -> Fraction:
        """When the set is finished if no part enters before `cut`, which is not before an earlier one."""
        self.pending.append((_SHOP, cut))
        while self.pending:
            gate, opens = self.pending.pop()
            while (held := self.gates[gate])[0][0] < opens:
                _, time, part = held[0]
                if (lap := math.ceil((opens - time) / self.cycle)) > self.laps[part]:
                    self._place(part, lap)
                heapq.heapreplace(held, (time + self.laps[part] * self.cycle, time, part))
        return self.finish

    def _hold(self, gate: int | str, part: PartKey, time: Fraction) -> None:
        heapq.heappush(self.gates[gate], (time + self.laps[part] * self.cycle, time, part))

    def _place(self, part: PartKey, lap: int) -> None:
        self.laps[part], later = lap, lap * self.cycle
        self.finish = max(self.finish, self.stays[part][1] + later)
        self.pending += [(gate, time + later) for gate, time in self.pushes[part]]
