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
    """Limited storage has `places` before each machine, or else the shop's own stores."""

    buffers: str
    places: int | None = None

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        if self.buffers == "limited" and self.places is None and not instance.stores:
            raise InputError("the shop has no stores: say how many places there are before each machine")
        return instance, replace(variant, buffers=self.buffers, places=self.places)

    def describe(self) -> str:
        rules = Variant(buffers=self.buffers, places=self.places)
        return rule_title(rules, "places" if self.buffers == "limited" and self.places is not None else "buffers")


@dataclass(frozen=True)
class SetWipCap(Change):
    max_wip: int | None

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        return instance, replace(variant, max_wip=self.max_wip)

    def describe(self) -> str:
        return f"A cap of {self.max_wip} on work in progress" if self.max_wip else "No cap on work in progress"
