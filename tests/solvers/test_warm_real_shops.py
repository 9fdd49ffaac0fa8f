"""A warm start on shops with units, stores, pools and a cap."""

from dataclasses import replace

import pytest
from tiny_shops import real_shop, seeds

from engine import Variant, solve
from engine.graph.finish import checked_schedule, settle
from engine.model.validate import variant_faults
from engine.solvers.auto.warm import start_warm
from engine.solvers.core.infeasibility import evident_conflict
from engine.solvers.core.run import Settings
from engine.solvers.solve import start_run


def resized(shop, variant, by):
    def count(number, least=1):
        return None if number is None else max(number + by, least)

    shop = replace(
        shop,
        units={machine: count(shop.units.get(machine, 1)) for machine in shop.machines},
        stores=tuple(replace(store, places=count(store.places, 0)) for store in shop.stores),
        pools=tuple(replace(pool, count=count(pool.count)) for pool in shop.pools),
    )
    return shop, replace(variant, max_wip=count(variant.max_wip), places=count(variant.places, 0))


def warm_value(earlier, shop, variant):
    """The value of what the warm start offers, which passes the check."""
    run = start_run(shop, variant, Settings(600, iterations=1))
    if not evident_conflict(run.network):
        start_warm(run, earlier)
    return run.best and checked_schedule(settle(run.best)).value


@pytest.fixture(scope="module", params=seeds(40))
def earlier(request):
    return solve(*real_shop(request.param, extra_operations=2), iterations=3, workers=1, time_limit=600)


@pytest.mark.parametrize("by", [0, 1])
def test_the_same_shop_or_one_with_more_of_everything_begins_no_worse(earlier, by):
    value = warm_value(earlier, *resized(earlier.instance, earlier.variant, by))
    assert value is None if earlier.value is None else value <= earlier.value


def test_any_other_change_gives_a_checked_schedule_or_none(earlier):
    shop, variant = earlier.instance, earlier.variant
    more = replace(shop, jobs=(replace(shop.jobs[0], quantity=shop.jobs[0].quantity + 1), *shop.jobs[1:]))
    other_objective = replace(variant, objective="makespan" if variant.cyclic else "cycle-time")
    cases = [resized(shop, variant, -1), (more, variant), (shop, other_objective), (shop, Variant(buffers="limited"))]
    cases += [(shop, Variant(max_wip=1)), (replace(shop, units={}), Variant(buffers="blocking"))]
    for case in (case for case in cases if not variant_faults(*case)):
        value = warm_value(earlier, *case)
        assert value is None or value >= solve(*case, iterations=1, workers=1, time_limit=600).lower_bound
