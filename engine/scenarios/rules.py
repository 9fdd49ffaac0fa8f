"""Changes of the rules, with the shop as it is."""

from dataclasses import dataclass, replace

from engine.model import InputError, Instance, Variant
from engine.model.wording import rule_title
from engine.scenarios.change import Change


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
        return rule_title(Variant(height=self.height, height_per=self.per), "height")


@dataclass(frozen=True)
class SetBuffers(Change):
    buffers: str

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        return instance, replace(variant, buffers=self.buffers)

    def describe(self) -> str:
        return rule_title(Variant(buffers=self.buffers), "buffers")
