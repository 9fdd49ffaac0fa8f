"""Random numbers that never change: `random` promises that for none of its integer methods."""

import hashlib
from collections.abc import Sequence
from fractions import Fraction
from typing import Self, TypeVar

Item = TypeVar("Item")

MODULUS = 2**31 - 1
MULTIPLIER = 16807


class Draws:
    """Park and Miller's generator, which Taillard and Groenemeyer use. `state` lies strictly between 0 and MODULUS."""

    def __init__(self, state: int) -> None:
        self.state = state

    @classmethod
    def from_any_seed(cls, seed: int) -> Self:
        """The seed is hashed, because the states 1, 2, 3, ... begin with nearly the same draws."""
        digest = hashlib.sha256(str(seed).encode()).digest()
        return cls(1 + int.from_bytes(digest, "big") % (MODULUS - 1))

    def between(self, low: int, high: int) -> int:
        """Uniform, with both ends included."""
        self.state = self.state * MULTIPLIER % MODULUS
        return low + self.state * (high - low + 1) // MODULUS

    def time(self, low: int, high: int) -> Fraction:
        return Fraction(self.between(low, high))

    def choice(self, items: Sequence[Item]) -> Item:
        return items[self.between(0, len(items) - 1)]

    def shuffled(self, items: Sequence[Item]) -> list[Item]:
        """Every order is as likely. The swaps are Taillard's, down to the last one, which moves nothing."""
        order = list(items)
        for here in range(len(order)):
            there = self.between(here, len(order) - 1)
            order[here], order[there] = order[there], order[here]
        return order
