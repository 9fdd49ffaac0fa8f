"""What a solver decides: machines and orders, and no times."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Sequencing:
    """The uses of one machine (operation numbers) or of the robot (move numbers), once round the cycle.

    `laps[i]` says in which pass round the order repetition 0 of `uses[i]` is served: `time - lap x cycle time`
    rises along `uses`. Under makespan, `uses` runs from first to last and every lap is 0.
    """

    uses: tuple[int, ...] = ()
    laps: tuple[int, ...] = ()

    @staticmethod
    def in_one_lap(uses: Sequence[int]) -> "Sequencing":
        return Sequencing(tuple(uses), (0,) * len(uses))

    @staticmethod
    def from_heights(uses: Sequence[int], height: Callable[[int, int], int], cyclic: bool) -> "Sequencing":
        """From Hanen's pairwise choices: `height(a, b)` is the height of the arc from a to b, 1 - height(b, a)."""
        lap = {use: -height(uses[0], use) if cyclic and use != uses[0] else 0 for use in uses}
        order = sorted(uses, key=lambda b: sum(height(a, b) <= lap[a] - lap[b] for a in uses if a != b))
        return Sequencing(tuple(order), tuple(lap[use] for use in order))

    def turns(self) -> Iterator[tuple[int, int]]:
        return zip(self.uses, self.laps, strict=True)

    def neighbours(self, cyclic: bool, capacity: int = 1) -> Iterator[tuple[int, int, int]]:
        """Each use, the next one, and the height of the arc between them. Round a cycle these add up to `capacity`."""
        uses, laps = self.uses, self.laps
        for i in range(len(uses) - 1):
            yield uses[i], uses[i + 1], laps[i] - laps[i + 1]
        if cyclic and uses:
            yield uses[-1], uses[0], laps[-1] - laps[0] + capacity


@dataclass(frozen=True)
class Plan:
    """One `Sequencing` for each machine, in the shop's order, and one for the robot. Numbers are those of `Problem`.

    Results show these fields to users. The engine reads a plan resource by resource, through `Network.orders`.
    """

    machines: tuple[Sequencing, ...]
    robot: Sequencing = Sequencing()

    def assignment(self) -> list[int]:
        """The machine of each operation."""
        machine_of = [0] * sum(len(order.uses) for order in self.machines)
        for machine, order in enumerate(self.machines):
            for operation in order.uses:
                machine_of[operation] = machine
        return machine_of
