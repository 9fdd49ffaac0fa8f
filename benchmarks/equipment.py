"""Random shops with units, stores, pools, setters or a cap, and the same shops with their units faked."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from engine import Instance, Operation, Pool, Store, generate

Value = TypeVar("Value")


def with_units(shop: Instance) -> Instance:
    """Every other machine has two or three units in turn, and its steps take that many times as long."""
    units = {machine: 2 + at % 2 for at, machine in enumerate(shop.machines[::2])}

    def slower(step: Operation) -> Operation:
        return replace(step, times={machine: time * units.get(machine, 1) for machine, time in step.times.items()})

    return replace(_with_steps(shop, slower), units=units)


def with_stores(shop: Instance) -> Instance:
    """One place before every other machine. The other ways block."""
    return replace(shop, stores=tuple(Store(f"Before {name}", 1, before=(name,)) for name in shop.machines[::2]))


def with_operators(shop: Instance) -> Instance:
    """Three for every four machines."""
    return replace(shop, pools=(*shop.pools, Pool("Operators", 3 * len(shop.machines) // 4, runs=shop.machines)))


def with_setters(shop: Instance) -> Instance:
    """One for every five machines, and the setups that the shop was drawn with."""
    pool = Pool("Setters", max(1, len(shop.machines) // 5), sets_up=shop.machines)
    return replace(shop, pools=(*shop.pools, pool), settings={**shop.settings, "setups": "anticipatory"})


def with_cap(shop: Instance) -> Instance:
    """Three parts for every four units, or for every four parts of a cycle if those are fewer."""
    units = sum(shop.units.get(machine, 1) for machine in shop.machines)
    cap = 3 * min(sum(job.quantity for job in shop.jobs), units) // 4
    return replace(shop, settings={**shop.settings, "max_wip": cap})


EQUIPMENT = {
    "units": with_units,
    "stores": with_stores,
    "operators": with_operators,
    "setters": with_setters,
    "cap": with_cap,
}


def equipped(kinds: str, jobs: int, machines: int, seed: int, **settings: Any) -> Instance:
    """A shop of the recipe `elmi`, with storage and no setups, and then `kinds`, such as "units, stores".

    The recipe draws no more than 50 jobs, so a larger shop has copies of them.
    """
    copies = -(-jobs // 50)
    shop = generate("elmi", seed, jobs=jobs // copies, machines=machines)
    routes = tuple(replace(job, quantity=copies) for job in shop.jobs)
    shop = replace(shop, jobs=routes, settings={"setups": "none", **settings})
    for kind in kinds.split(", "):
        shop = EQUIPMENT[kind](shop)
    return replace(shop, name=f"{kinds} {jobs} × {machines}")


def faked(shop: Instance) -> Instance:
    """Each unit as a machine of its own, which every step on that machine lists as an alternative. No robot."""

    def twins(machines: Iterable[str]) -> tuple[str, ...]:
        return tuple(f"{name}.{unit + 1}" for name in machines for unit in range(shop.units.get(name, 1)))

    def for_twins(table: Mapping[str, Value]) -> dict[str, Value]:
        return {twin: entry for machine, entry in table.items() for twin in twins([machine])}

    return replace(
        _with_steps(shop, lambda step: replace(step, times=for_twins(step.times), setup=for_twins(step.setup))),
        machines=twins(shop.machines),
        units={},
        setups=for_twins(shop.setups),
        stores=tuple(
            replace(store, after=store.after and twins(store.after), before=store.before and twins(store.before))
            for store in shop.stores
        ),
        pools=tuple(replace(pool, runs=twins(pool.runs), sets_up=twins(pool.sets_up)) for pool in shop.pools),
    )


def _with_steps(shop: Instance, change: Callable[[Operation], Operation]) -> Instance:
    return replace(shop, jobs=tuple(replace(job, operations=tuple(map(change, job.operations))) for job in shop.jobs))
