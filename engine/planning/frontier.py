"""What is not yet ruled out: each plan has at least the sizes of some entry, and at least its cycle."""

import heapq
import math
from collections.abc import Callable, Sequence
from fractions import Fraction

from engine.planning.needs import Need
from engine.planning.sizes import Demand, Sizes


class Frontier:
    """A longer cycle needs larger sizes, and these need a longer cycle. Each entry is raised until the two agree."""

    def __init__(self, demand: Demand, needs: Sequence[Need], whole: bool, patient: Callable[[], bool]) -> None:
        self.demand, self.needs, self.whole, self.patient = demand, needs, whole, patient
        self.entries: list[tuple[Fraction, Sizes]] = []
        self.branched: set[Sizes] = set()
        self._add(max((need.shortest or Fraction(0) for need in needs), default=Fraction(0)), demand.least)

    def __bool__(self) -> bool:
        return bool(self.entries)

    @property
    def cycle(self) -> Fraction:
        return self.entries[0][0]

    @property
    def sizes(self) -> Sizes:
        return self.entries[0][1]

    def lift(self, bound: Fraction | None) -> None:
        """No schedule with the first entry's sizes, or larger ones, is shorter than `bound`. None: there is none."""
        cycle, sizes = heapq.heappop(self.entries)
        if bound is not None:
            self._add(max(cycle, bound), sizes)
        self._skip_branched()

    def branch(self) -> None:
        """The first entry's own sizes are settled, which says nothing of larger ones."""
        cycle, sizes = heapq.heappop(self.entries)
        self.branched.add(sizes)
        for larger in self.demand.each_larger(sizes):
            self._add(cycle, larger)
        self._skip_branched()

    def _skip_branched(self) -> None:
        while self.entries and self.sizes in self.branched:
            heapq.heappop(self.entries)

    def _add(self, cycle: Fraction, sizes: Sizes) -> None:
        sizes = self.demand.sizes_for(cycle, sizes)
        while True:
            cycle = max([cycle, *(need.cycle(sizes) for need in self.needs)])
            cycle = Fraction(math.ceil(cycle)) if self.whole else cycle
            before, sizes = sizes, self.demand.sizes_for(cycle, sizes)
            if sizes == before or not self.patient():
                return heapq.heappush(self.entries, (cycle, sizes))
