"""What a trade-off varies: the cap on work in progress, the height, places, units, a pool's size or the lot size."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from engine.model import Instance, Job, Result, Variant
from engine.model.limits import MAX_COUNT, MAX_HEIGHT, MAX_LOT
from engine.model.wording import counted, rule_title
from engine.scenarios import AddMembers, AddUnits, ScaleLots, SetBuffers, SetHeight, SetWipCap
from engine.scenarios.change import named
from engine.scenarios.lots import has_piece_times

Shop = tuple[Instance, Variant]


@dataclass(frozen=True)
class Lever:
    """`name` is that of the store, machine, pool or job. Other jobs' lots change in proportion to that job's.

    A value of None is no limit.
    """

    kind: Literal["max_wip", "height", "places", "store", "units", "pool", "lot"]
    name: str = ""

    @property
    def title(self) -> str:
        return {
            "max_wip": "Cap on work in progress",
            "height": "Height",
            "places": "Places before each machine",
            "store": f"Places in {self.name}",
            "units": f"Units of {self.name}",
            "pool": f"Size of the pool {self.name}",
            "lot": f"Lot size of {self.name}",
        }[self.kind]

    @property
    def least(self) -> int:
        return 0 if self.kind in ("places", "store") else 1

    @property
    def most(self) -> int:
        return {"lot": MAX_LOT, "height": MAX_HEIGHT}.get(self.kind, MAX_COUNT)

    @property
    def loosens(self) -> bool:
        """Whether every schedule is still one at a greater value."""
        return self.kind != "lot"

    @property
    def can_be_lifted(self) -> bool:
        return self.kind in ("max_wip", "height", "places", "store")

    def set(self, instance: Instance, variant: Variant, value: int | None) -> Shop:
        variant = as_trade_off(variant)
        if self.kind == "max_wip":
            return SetWipCap(value).apply(instance, variant)
        if self.kind == "height":
            return SetHeight(value, variant.height_per).apply(instance, variant)
        if self.kind == "places":
            return SetBuffers("unlimited" if value is None else "limited", value).apply(instance, variant)
        if self.kind == "store":
            stores = (replace(store, places=value) if store.name == self.name else store for store in instance.stores)
            return replace(instance, stores=tuple(stores)), variant
        present = self.value_in(instance, variant)
        assert value and present
        if self.kind == "lot":
            return ScaleLots(Fraction(value, present)).apply(instance, variant)
        change = AddUnits if self.kind == "units" else AddMembers
        return (instance, variant) if value == present else change(self.name, value - present).apply(instance, variant)

    def value_in(self, instance: Instance, variant: Variant) -> int | None:
        if self.kind == "places":
            return 0 if variant.buffers == "blocking" else variant.places if variant.buffers == "limited" else None
        if self.kind == "store":
            return named(instance.stores, self.name, "store").places
        if self.kind == "units":
            return instance.units.get(self.name, 1)
        if self.kind == "pool":
            return named(instance.pools, self.name, "pool").count
        if self.kind == "lot":
            return named(instance.jobs, self.name, "job").lot
        return variant.height if self.kind == "height" else variant.max_wip

    def value_of(self, point: Result) -> int | None:
        return self.value_in(point.instance, point.variant)

    def label(self, point: Result) -> str:
        """Such as "Cap 3" or "2 units"."""
        if (value := self.value_of(point)) is None:
            return {"max_wip": "No cap", "height": "No height limit"}.get(self.kind, "No limit")
        if self.kind == "height":
            return rule_title(point.variant, "height")
        if self.kind in ("max_wip", "lot", "pool"):
            return {"max_wip": "Cap", "lot": "Lots of", "pool": "Pool of"}[self.kind] + f" {value}"
        return counted(value, "unit" if self.kind == "units" else "place")

    def reaches(self, instance: Instance, variant: Variant, point: Result) -> bool:
        """Whether `point` is of this shop under these rules, but for this lever and the goals."""
        if self not in levers_of(instance, variant):
            return False
        if self == HEIGHT:
            variant = replace(variant, height_per=point.variant.height_per)
        instance, variant = self.set(instance, variant, self.value_of(point))
        return same_rules(variant, point.variant) and instance == point.instance


CAP, HEIGHT = Lever("max_wip"), Lever("height")


def as_trade_off(variant: Variant) -> Variant:
    """A trade-off asks for the shortest cycle, so it has neither a makespan nor a takt."""
    return replace(variant, objective="cycle-time", takt=None)


def same_rules(one: Variant, other: Variant) -> bool:
    """Whether they allow the same schedules, whatever their goals."""

    def in_force(variant: Variant) -> Variant:
        variant = variant if variant.height else replace(variant, height_per="shop")
        if variant.buffers == "limited" and variant.places == 0:
            variant = replace(variant, buffers="blocking")
        return (variant if variant.buffers == "limited" else replace(variant, places=None)).without_goals()

    return in_force(one) == in_force(other)


def levers_of(instance: Instance, variant: Variant) -> list[Lever]:
    """Those that this shop has under these rules."""
    own_stores = instance.stores if variant.buffers == "limited" and variant.places is None else ()
    used = {machine for job in instance.jobs for step in job.operations for machine in step.times}
    in_lots = sorted(filter(has_piece_times, instance.jobs), key=lambda job: -job.lot)
    return [
        CAP,
        HEIGHT,
        *([] if variant.robot else [Lever("places")]),
        *(Lever("store", store.name) for store in own_stores),
        *(Lever("lot", job.name) for job in in_lots[:1]),
        *(Lever("pool", pool.name) for pool in instance.pools),
        *(Lever("units", machine) for machine in instance.machines if machine in used),
    ]


def lever_of(points: Sequence[Result]) -> Lever:
    """The one in which the points of a trade-off differ. A single point counts as one of a height curve."""
    largest = max(points, key=lambda point: sum(job.lot for job in point.instance.jobs))
    levers = levers_of(largest.instance, largest.variant)
    return next((lever for lever in levers if len({lever.value_of(point) for point in points}) > 1), HEIGHT)


def fixed_lots(jobs: Iterable[Job]) -> list[str]:
    """The jobs that keep their lots in a sweep of the lot size, so that the mix changes."""
    return [job.name for job in jobs if not has_piece_times(job)]
