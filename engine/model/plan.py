"""What a solver decides: machines and orders, and no times."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Sequencing:
    """The uses of one resource, such as a machine's operations or the robot's moves, once round the cycle.

    `laps[i]` says in which pass round the order repetition 0 of `uses[i]` is served: `time - lap x cycle time`
    rises along `uses`. Under makespan, `uses` runs from first to last and every lap is 0.

    A resource that holds several things at once has `rings`: the length and the height of each stretch of `uses` that
    closes on itself. A ring takes as many units as its height, and none are listed for one ring of height 1. Under
    makespan a ring of height 1 is the chain of one unit.
    """

    uses: tuple[int, ...] = ()
    laps: tuple[int, ...] = ()
    rings: tuple[tuple[int, int], ...] = ()

    @staticmethod
    def in_one_lap(uses: Sequence[int]) -> "Sequencing":
        return Sequencing(tuple(uses), (0,) * len(uses))

    @staticmethod
    def in_chains(chains: Sequence[Sequence[int]]) -> "Sequencing":
        """Each chain on a unit of its own, in one lap."""
        uses = tuple(use for chain in chains for use in chain)
        return Sequencing(uses, (0,) * len(uses), tuple((len(chain), 1) for chain in chains) if len(chains) > 1 else ())

    @staticmethod
    def from_heights(uses: Sequence[int], height: Callable[[int, int], int], cyclic: bool) -> "Sequencing":
        """From Hanen's pairwise choices: `height(a, b)` is the height of the arc from a to b, 1 - height(b, a)."""
        lap = {use: -height(uses[0], use) if cyclic and use != uses[0] else 0 for use in uses}
        order = sorted(uses, key=lambda b: sum(height(a, b) <= lap[a] - lap[b] for a in uses if a != b))
        return Sequencing(tuple(order), tuple(lap[use] for use in order))

    @staticmethod
    def from_successors(following: Mapping[int, tuple[int, int]], cyclic: bool) -> "Sequencing":
        """From each use's successor and the height of the arc to it. Under makespan a chain ends at a positive one."""
        starts = [] if cyclic else [after for after, height in following.values() if height > 0]
        uses, laps, rings, left = list[int](), list[int](), [], set(following)
        for use in (*starts, *following):
            begin, lap = len(uses), 0
            while use in left and (cyclic or lap == 0):
                left.remove(use)
                uses.append(use)
                laps.append(lap)
                use, lap = following[use][0], lap - following[use][1]
            if len(uses) > begin:
                rings.append((len(uses) - begin, -lap if cyclic else min(-lap, 1)))
        return Sequencing(tuple(uses), tuple(laps), () if rings == [(len(uses), 1)] else tuple(rings))

    def renumbered(self, numbers: Mapping[int, int]) -> "Sequencing":
        """With a new number for each use. One that has none drops out of its ring."""
        rings = [([at for at in ring if self.uses[at] in numbers], height) for ring, height in self.stretches()]
        kept = [at for ring, _ in rings for at in ring]
        listed = tuple((len(ring), height) for ring, height in rings if ring and self.rings)
        return Sequencing(tuple(numbers[self.uses[at]] for at in kept), tuple(self.laps[at] for at in kept), listed)

    def repeated(self, times: int, numbers: Mapping[tuple[int, int], int], cyclic: bool) -> "Sequencing":
        """So many cycles as one. `numbers` has the new number of a use in each of them; one without drops out."""
        following = {
            before * times + turn: (after * times + (turn + height) % times, (turn + height) // times)
            for before, after, height in self.neighbours(True)
            for turn in range(times)
        }
        unrolled = Sequencing.from_successors(following, cyclic)
        return unrolled.renumbered({use * times + turn: number for (use, turn), number in numbers.items()})

    def with_idle(self, uses: Collection[int]) -> "Sequencing":
        """With further uses that hold nothing, each in a ring of height 0."""
        if not uses:
            return self
        rings = (*self._listed_rings(), *[(1, 0)] * len(uses))
        return Sequencing((*self.uses, *uses), self.laps + (0,) * len(uses), rings)

    def turns(self) -> Iterator[tuple[int, int]]:
        return zip(self.uses, self.laps, strict=True)

    def stretches(self) -> Iterator[tuple[range, int]]:
        """The places in `uses` of each ring, and its height."""
        begin = 0
        for length, height in self._listed_rings():
            yield range(begin, begin + length), height
            begin += length

    @property
    def height(self) -> int:
        """How many units it takes."""
        return sum(height for _, height in self._listed_rings())

    def neighbours(self, cyclic: bool) -> Iterator[tuple[int, int, int]]:
        """Each use, the next one, and the height of the arc between them. The chains of a makespan do not close."""
        uses, laps = self.uses, self.laps
        for ring, height in self.stretches():
            for i in ring[:-1]:
                yield uses[i], uses[i + 1], laps[i] - laps[i + 1]
            if cyclic or not height:
                yield uses[ring[-1]], uses[ring[0]], laps[ring[-1]] - laps[ring[0]] + height

    def _listed_rings(self) -> Iterable[tuple[int, int]]:
        return self.rings or ([(len(self.uses), 1)] if self.uses else [])


@dataclass(frozen=True)
class Plan:
    """One `Sequencing` for each machine, in the shop's order, and one for the robot. Numbers are those of `Problem`.

    `holds` has one for each further resource of the network: its stores, its pools and its cap on work in progress.

    Results show these fields to users. The engine reads a plan resource by resource, through `Network.orders`.
    """

    machines: tuple[Sequencing, ...]
    robot: Sequencing = Sequencing()
    holds: tuple[Sequencing, ...] = ()

    def assignment(self) -> list[int]:
        """The machine of each operation."""
        machine_of = [0] * sum(len(order.uses) for order in self.machines)
        for machine, order in enumerate(self.machines):
            for operation in order.uses:
                machine_of[operation] = machine
        return machine_of
