"""Changes of the rules, with the shop as it is."""

from dataclasses import dataclass, replace

from engine.model import InputError, Instance, Variant
from engine.scenarios.change import Change

STORAGE = {
    "unlimited": "Unlimited storage",
    "blocking": "No storage",
    "blocking-no-swap": "No storage and no swaps",
    "no-wait": "No storage and no waiting",
}


@dataclass(frozen=True)
class SetHeight(Change):
    height: int | None
    per: str = "shop"

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        if not variant.cyclic:
            raise InputError("a part set that is made once has no height")
        return instance, replace(
            variant, height=self.height, height_per=self.per if self.height else variant.height_per
        )

    def describe(self) -> str:
        return f"Height {self.height} per {self.per}" if self.height else "No height limit"


@dataclass(frozen=True)
class SetBuffers(Change):
    buffers: str

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        return instance, replace(variant, buffers=self.buffers)

    def describe(self) -> str:
        return STORAGE[self.buffers]
