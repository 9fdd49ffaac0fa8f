"""More units of a machine, places in a store or members of a pool. A negative `count` takes some away."""

from dataclasses import dataclass, replace
from itertools import count

from engine.model import InputError, Instance, Variant
from engine.model.instance import Store
from engine.model.wording import counted
from engine.scenarios.change import Change, named, require_machine


@dataclass(frozen=True)
class AddUnits(Change):
    """Units take turns, so they also share a single step."""

    machine: str
    count: int = 1

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        require_machine(instance, self.machine)
        total = _changed(self.machine, instance.units.get(self.machine, 1), self.count, "unit", least=1)
        units = {machine: units for machine, units in {**instance.units, self.machine: total}.items() if units > 1}
        return replace(instance, units=units), variant

    def describe(self) -> str:
        return f"{_more(self.count, 'unit')} of {self.machine}"


@dataclass(frozen=True)
class AddSecondUnit(Change):
    """`AddUnits` for a machine that has one, under the name that a planner gives it."""

    machine: str

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        if (units := instance.units.get(self.machine, 1)) > 1:
            raise InputError(f"{self.machine} has {units} units already")
        return AddUnits(self.machine).apply(instance, variant)

    def describe(self) -> str:
        return f"A second {self.machine}"


def one_more_unit(instance: Instance, machine: str) -> Change:
    return AddUnits(machine) if instance.units.get(machine, 1) > 1 else AddSecondUnit(machine)


@dataclass(frozen=True)
class AddPlaces(Change):
    """In one store. Where the rules put places before each machine, these become the shop's own stores."""

    store: str
    count: int = 1

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        if variant.places is not None and self.store in [each.name for each in variant.stores_of(instance)]:
            instance, variant = replace(instance, stores=variant.stores_of(instance)), replace(variant, places=None)
        store = named(instance.stores, self.store, "store")
        if variant.buffers != "limited" or variant.places is not None:
            raise InputError(f"the rules do not use the store {store.name}")
        if store.places is None:
            raise InputError(f"{store.name} has no limit")
        changed = replace(store, places=_changed(store.name, store.places, self.count, "place", least=0))
        return replace(instance, stores=tuple(changed if each is store else each for each in instance.stores)), variant

    def describe(self) -> str:
        return f"{_more(self.count, 'place')} in {self.store}"


@dataclass(frozen=True)
class AddStore(Change):
    """A store before a machine, for the ways there that have none."""

    machine: str
    places: int = 1

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        require_machine(instance, self.machine)
        if variant.buffers not in ("blocking", "limited"):
            raise InputError("a new store needs rules under which parts stay on their machines, or wait in stores")
        stores, name = variant.stores_of(instance), f"Before {self.machine}"
        taken = {store.name for store in stores}
        name = next(free for copy in count(1) if (free := f"{name} ({copy})" if copy > 1 else name) not in taken)
        stores = (*stores, Store(name, self.places, before=(self.machine,)))
        return replace(instance, stores=stores), replace(variant, buffers="limited", places=None)

    def describe(self) -> str:
        return f"A store with {counted(self.places, 'place')} before {self.machine}"


@dataclass(frozen=True)
class AddMembers(Change):
    """Operators, setters, tools or pallets."""

    pool: str
    count: int = 1

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        pool = named(instance.pools, self.pool, "pool")
        changed = replace(pool, count=_changed(pool.name, pool.count, self.count, "member", least=1))
        return replace(instance, pools=tuple(changed if each is pool else each for each in instance.pools)), variant

    def describe(self) -> str:
        if self.count == 1 and not self.pool.endswith("s"):  # "One more Pallets" would not do
            return f"One more {self.pool}"
        return f"{_more(self.count)} in the pool {self.pool}"


def _changed(name: str, present: int, more: int, noun: str, least: int) -> int:
    if present + more < least:
        raise InputError(f"{name} has only {counted(present, noun)}" + (", and must keep one" if least else ""))
    return present + more


def _more(count: int, noun: str = "") -> str:
    """Such as "One more unit", or "2 fewer places"."""
    if abs(count) == 1:
        return f"One more {noun}".rstrip() if count > 0 else " ".join(filter(None, ["One", noun, "fewer"]))
    return f"{abs(count)} {'more' if count > 0 else 'fewer'} {noun and noun + 's'}".rstrip()
