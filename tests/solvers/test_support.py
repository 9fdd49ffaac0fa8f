"""A rule that nothing has heard of is declined by every solver, bound, symmetry rule and shortcut."""

import pkgutil
from dataclasses import dataclass, field, replace
from fractions import Fraction
from importlib import import_module

import pytest
from tiny_shops import goal_shop, real_shop, tiny_shop

import engine
from engine import (
    Instance,
    Job,
    Link,
    Operation,
    SolverError,
    Variant,
    list_solvers,
    model_file,
    order_of,
    solve,
    solve_order,
)
from engine.analysis.retiming import KeptOrders
from engine.examples import load_example
from engine.graph import Network
from engine.graph.rules import CLASSIC, Rule, Support
from engine.model.problem import Problem
from engine.orders.methods import METHODS, cycle_time_by
from engine.solvers.auto import machine_choice, tactics
from engine.solvers.auto.exact.anchors import Anchors
from engine.solvers.auto.exact.encode import Encoding
from engine.solvers.auto.reinsert.annealer import Annealer
from engine.solvers.auto.relaxation import relaxations
from engine.solvers.auto.tabu.breeder import Breeder
from engine.solvers.core.bounds import LOADS, plain_bound, strong_bound
from engine.solvers.core.infeasibility import evident_conflict
from engine.solvers.core.run import Run, Settings
from engine.solvers.milp.hanen import event_ranges
from engine.solvers.registry import SOLVERS

UNHEARD = "the shop's wormholes"


@dataclass(frozen=True)
class LaterInstance(Instance):
    wormholes: dict = field(default_factory=dict)


@dataclass(frozen=True)
class LaterOperation(Operation):
    spindles: int = 1


def with_wormholes(instance):
    return LaterInstance(**vars(instance), wormholes={instance.machines[0]: 2})


def network_of(instance, variant):
    return Network(Problem(instance, variant))


def declared():
    """Every `Support` in the engine, by the name under which it is found."""
    names = (module.name for module in pkgutil.walk_packages(engine.__path__, "engine."))
    modules = (import_module(name) for name in names if not name.endswith(("__main__", "_process", ".cluster")))
    found = {value: name for module in modules for name, value in vars(module).items() if isinstance(value, Support)}
    return {name: support for support, name in found.items()} | {name: each.support for name, each in SOLVERS.items()}


def taken_by(takes):
    return next(case for case in map(tiny_shop, range(3000)) if takes(network_of(*case)))


@pytest.mark.parametrize("name", declared())
def test_each_declaration_declines_a_shop_that_it_took_before(name):
    support = declared()[name]
    instance, variant = taken_by(support.takes)
    assert support.declines(network_of(with_wormholes(instance), variant)) == f"it does not take {UNHEARD}"


@pytest.mark.parametrize("solver", SOLVERS)
def test_each_solver_declines_wherever_it_is_asked(solver):
    instance, variant = taken_by(lambda network: not SOLVERS[solver].declines(network))
    later, reason = with_wormholes(instance), f"it does not take {UNHEARD}"
    assert {info.name: info.reason for info in list_solvers(later, variant)}[solver] == reason
    for ask in (solve, model_file) if SOLVERS[solver].has_model else (solve,):
        with pytest.raises(SolverError, match=f"{solver} does not apply: {reason}"):
            ask(later, variant, solver=solver)


def test_the_bounds_and_shortcuts_claim_nothing():
    route = (Operation({"A": Fraction(3), "B": Fraction(4)}), Operation({"B": Fraction(2)}))
    shop = Instance(("A", "B"), (Job("J", route),))
    circular = replace(shop, links=(Link(("J", 2), ("J", 1), Fraction(1)),))

    def claims(change):
        once, tall = (network_of(change(shop), variant) for variant in (Variant("makespan"), Variant(height=2)))
        return [
            plain_bound(once),
            strong_bound(once),
            Run(once.problem, Settings()).whole,
            machine_choice.takes(once),
            list(relaxations(tall)),
            evident_conflict(network_of(change(circular), Variant())),
        ]

    assert all(claims(lambda instance: instance))
    assert not any(claims(with_wormholes))


@pytest.mark.parametrize(
    "start",
    [
        lambda run: Encoding(run.network, Fraction(1), Fraction(99), lambda: False),
        lambda run: Anchors(run.network, Fraction(1)),
        lambda run: event_ranges(run.network, Fraction(1)),
        lambda run: Annealer(run, 0),
        lambda run: Breeder(run, 0, []),
    ],
)
def test_no_search_starts(start):
    shop = load_example("heights")
    assert start(Run(Problem(shop, Variant("makespan")), Settings()))
    with pytest.raises(SolverError, match=UNHEARD):
        start(Run(Problem(with_wormholes(shop), Variant("makespan")), Settings()))


def test_auto_proves_nothing_with_a_rule_that_its_parts_do_not_know():
    run = Run(Problem(with_wormholes(load_example("heights")), Variant()), Settings(600))
    tactics.search(run)
    assert run.best and run.bound == 0 and not run.proved


def test_given_orders_and_their_analysis_decline():
    result = solve(load_example("heights"))
    later = replace(result, instance=with_wormholes(result.instance))
    asks = [lambda: solve_order(later.instance, later.variant, order_of(result)), lambda: KeptOrders(later)]
    for ask in [*asks, *(lambda method=method: cycle_time_by(method, later) for method in METHODS)]:
        with pytest.raises(SolverError, match=UNHEARD):
            ask()


def test_a_new_field_or_value_is_a_rule_once_it_is_used():
    def rules(spindles=1, **settings):
        variant = Variant()
        vars(variant).update(settings)
        shop = Instance(("A",), (Job("J", (LaterOperation({"A": Fraction(1)}, spindles=spindles),)),))
        return network_of(shop, variant).rules - CLASSIC

    assert rules() == set()
    assert rules(spindles=4) == {"the step's spindles"}
    assert rules(buffers="elastic") == {"elastic buffers"}
    assert rules(objective="tardiness") == {"the objective tardiness"}
    assert rules(height=2, height_per="cell") == {"a height per cell"}


def test_the_classic_rules_are_a_closed_group():
    """A rule that joined it would be taken by everything at once, unseen."""
    assert len(CLASSIC) == 20 and Rule.UNITS not in CLASSIC


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_solver_takes_no_rule_without_the_bound_that_it_starts_from(solver):
    assert SOLVERS[solver].support.rules <= LOADS.rules


def test_the_tiny_shops_cover_every_rule_that_auto_takes():
    cases = [*map(tiny_shop, range(100)), *map(real_shop, range(100)), *map(goal_shop, range(10))]
    seen = set().union(*(network_of(*case).rules for case in cases))
    assert seen == SOLVERS["auto"].support.rules


@pytest.mark.parametrize(
    ("solver", "variant", "reason"),
    [
        ("two-phase", Variant(robot=True), "it does not take a robot"),
        ("elmi-milp", Variant(), "it takes only blocking or no-wait, and not unlimited storage"),
        ("spt", Variant(), "it takes only a makespan or a shop height of 1, and not cycles without a height"),
        ("robot-tabu", Variant(buffers="blocking"), "it needs a robot"),
    ],
)
def test_a_reason_names_the_rule_and_what_would_do(solver, variant, reason):
    assert SOLVERS[solver].declines(network_of(load_example("robot-two-jobs"), variant)) == reason
