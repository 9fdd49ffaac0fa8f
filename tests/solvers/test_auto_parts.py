"""Each part of the default solver on its own, as the others would cover for its faults."""

import random
from contextlib import nullcontext
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import permutations

import numpy as np
import pytest
from brute_force import optimum
from tiny_shops import real_shop, seeds, tiny_shop

from engine import Instance, Job, Operation, Pool, Robot, Variant, generate, solve, variant_of
from engine.graph import Network, Timing, time_plan
from engine.graph.rules import Rule
from engine.model.problem import Problem
from engine.solvers.auto import machine_choice
from engine.solvers.auto.exact.encode import Encoding
from engine.solvers.auto.exact.formula import Formula
from engine.solvers.auto.exact.repairer import Repairer
from engine.solvers.auto.exact.team import BoundProver, SharingProver, Team
from engine.solvers.auto.justify import justifier
from engine.solvers.auto.portfolio import Portfolio, Tactic
from engine.solvers.auto.reinsert import state as reinsert
from engine.solvers.auto.reinsert.annealer import Annealer
from engine.solvers.auto.tabu import state as tabu
from engine.solvers.auto.tabu.breeder import Breeder
from engine.solvers.auto.timetable.booker import book
from engine.solvers.core.bounds import min_cost_assignment, plain_bound, strong_bound
from engine.solvers.core.infeasibility import evident_conflict
from engine.solvers.core.periods import Periods
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import RetireError, Run, Settings

known = cache(lambda make, seed: optimum(*make(seed)))


def fresh_run(instance, variant):
    run = Run(Problem(instance, variant), Settings(600, iterations=1))
    if not evident_conflict(run.network):
        run.raise_bound(plain_bound(run.network))
    return run


def on_shops(default, keep):
    """Runs a test for each kind of shop and each seed that is worth it."""
    cases = [(make, seed) for make in (tiny_shop, real_shop) for seed in seeds(default) if keep(make, seed)]
    return pytest.mark.parametrize(("make", "seed"), cases)


def has_a_bound(make, seed):
    return fresh_run(*make(seed)).bound > 0


@on_shops(60, has_a_bound)
def test_provers_that_share_their_clauses_agree_with_brute_force(make, seed):
    run = fresh_run(*make(seed))
    team = Team(run)
    members = [SharingProver(team, 0), SharingProver(team, 1)]
    while not run.over:
        members.reverse()
        members[0].advance()
    assert run.proved
    assert (run.best and run.problem.units(run.best.value)) == known(make, seed)


@on_shops(60, has_a_bound)
def test_no_bound_passes_the_optimum(make, seed):
    run, best = fresh_run(*make(seed)), known(make, seed)
    run.raise_bound(strong_bound(run.network))
    if isinstance(run.offer(serial_plan(run.network)), Timing) and not run.proved:
        team = Team(run)
        raisers = [BoundProver(team, seed), BoundProver(team, seed + 1)]
        for raiser in raisers * 15:
            raiser.advance()
    assert plain_bound(run.network) <= run.bound <= (run.bound if best is None else best * run.problem.scale)


def test_the_bound_counts_setups_and_what_comes_before_and_after_a_machine():
    def job(name, *steps):
        return Job(name, tuple(Operation({machine: Fraction(time)}) for machine, time in steps))

    shop = Instance(
        ("A", "B", "C"),
        (job("J", ("A", 2), ("B", 5), ("C", 1)), job("K", ("A", 3), ("B", 6), ("C", 2))),
        setups={"B": {"J": {"K": Fraction(4)}, "K": {"J": Fraction(1)}}},
        robot=Robot(empty=Fraction(1), handling=Fraction(2)),
    )
    assert strong_bound(Network(Problem(shop, Variant()))) == 5 + 6
    assert strong_bound(Network(Problem(shop, Variant(objective="makespan")))) == 2 + 5 + 6 + 1
    assert strong_bound(Network(Problem(shop, Variant(setups="anticipatory")))) == 5 + 4 + 6 + 1
    assert (
        strong_bound(Network(Problem(shop, Variant(robot=True)))) == 8 * 3 + 2
    )  # eight moves, and twice back to the input


def test_the_bound_counts_units_and_the_setups_that_a_pool_does():
    def job(name):
        steps = ({"A": Fraction(2)}, {"B": Fraction(9)})
        return Job(name, tuple(Operation(times, setup=dict.fromkeys(times, Fraction(6))) for times in steps))

    def bound(units, pool, **rules):
        shop = Instance(("A", "B"), (job("J"), job("K")), units={"B": units}, pools=(pool,))
        return strong_bound(Network(Problem(shop, Variant(**rules))))

    setter, operators = Pool("Setter", sets_up=("A", "B")), Pool("Operators", 2, runs=("B",))
    assert bound(1, Pool("Setter", sets_up=("A", "B"), runs=("A",)), setups="anticipatory") == 2 * (9 + 6)
    assert bound(2, setter, setups="anticipatory") == 2 * (2 + 6)  # each unit of B can keep its job
    assert bound(1, Pool("Setter", sets_up=("A", "B"), runs=("B",)), setups="anticipatory") == 4 * 6 + 2 * 9
    assert bound(3, operators) == 9
    assert bound(3, operators, objective="makespan") == 2 + 2 + 9


@pytest.mark.parametrize("seed", range(20))
def test_the_least_round_is_the_best_assignment(seed):
    size = 1 + seed % 6
    costs = np.random.default_rng(seed).integers(0, 12, (size, size))
    assert min_cost_assignment(costs) == min(costs[range(size), columns].sum() for columns in permutations(range(size)))


def test_no_candidate_period_lies_between_neighbours():
    run = Run(Problem(*tiny_shop(0)[:1], Variant()), Settings())
    run.raise_bound(Fraction(run.problem.horizon, 7))
    periods, rng = Periods(run), random.Random(0)
    candidates = sorted({Fraction(p, q) for q in range(1, 8) for p in range(q, 9 * q)})
    for at in rng.sample(range(1, len(candidates) - 1), 50):
        below, value, above = candidates[at - 1 : at + 2]
        assert (periods.below(value), periods.above(value)) == (below, above)
        assert value < periods.just_above(value) < above


def flexible_cell():
    rng, machines = random.Random(0), [f"M{number}" for number in range(6)]
    steps = [Operation({name: Fraction(rng.randint(5, 60)) for name in rng.sample(machines, 3)}) for _ in range(30)]
    jobs = tuple(Job(f"J{number}", tuple(steps[number::6])) for number in range(6))
    shop = Instance(tuple(machines), jobs, robot=Robot(empty=Fraction(1), handling=Fraction(1)))
    run = fresh_run(shop, Variant(robot=True, buffers="blocking", height=2))
    run.offer(serial_plan(run.network))
    return run


def test_building_the_formula_can_be_stopped_at_any_stage(monkeypatch):
    run, since_asked, add = flexible_cell(), [0], Formula.arc

    def counted(*arguments):
        since_asked[-1] += 1
        add(*arguments)

    monkeypatch.setattr(Formula, "arc", counted)
    Encoding(run.network, run.bound, run.best.value, lambda: since_asked.append(0))
    assert max(since_asked) < sum(since_asked) / 10


@pytest.mark.parametrize(("now", "built"), [(300, True), (500, False)])
def test_a_formula_is_given_up_if_no_time_would_be_left_to_load_it(monkeypatch, now, built):
    team, clock = Team(flexible_cell()), iter([0])
    monkeypatch.setattr(Run, "seconds", property(lambda run: next(clock, now)))  # of 600
    with nullcontext() if built else pytest.raises(RetireError):
        assert team.encoding.formula.arcs


def has_a_serial_plan(make, seed):
    run = fresh_run(*make(seed, extra_operations=8))
    return (
        run.bound > 0
        and not run.problem.variant.whole_times
        and isinstance(run.offer(serial_plan(run.network)), Timing)
    )


@on_shops(120, has_a_serial_plan)
def test_the_reinsertion_search_never_takes_a_schedule_for_better_than_it_is(make, seed):
    run = fresh_run(*make(seed, extra_operations=8))
    run.offer(serial_plan(run.network))
    annealer = Annealer(run, seed)
    for _ in range(8):
        annealer.advance()
    inserter = annealer.inserter
    timing = time_plan(run.network, inserter.best_plan())
    assert annealer.ready and isinstance(timing, Timing)
    assert timing.value <= Fraction(int(inserter.number[reinsert.BEST]), inserter.unit)


def has_no_upper_limits(make, seed):
    return not fresh_run(*make(seed, extra_operations=8)).network.rules & {Rule.NO_WAIT, Rule.MAX_TIME, Rule.LINKS}


@on_shops(80, lambda make, seed: has_no_upper_limits(make, seed) and has_a_serial_plan(make, seed))
def test_a_timetable_is_found_where_one_part_after_another_would_do(make, seed):
    run = fresh_run(*make(seed, extra_operations=8))
    book(run)
    assert run.warm_value == run.best.value


@pytest.mark.parametrize("seed", range(8))
def test_the_list_search_values_its_schedules_truly(seed):
    shop = generate("quinton", seed, operations=40) if seed % 2 else generate("naderi-small", seed, jobs=9)
    shop = replace(shop, units={shop.machines[0]: 2}, pools=(Pool("Operators", 2, runs=shop.machines[seed % 3 :]),))
    run = fresh_run(shop, Variant(objective="makespan"))
    search = justifier.Justifier(run, seed)
    for _ in range(5):
        search.advance()
    assert justifier.takes(run.network)
    assert run.best.value <= search.offered < time_plan(run.network, serial_plan(run.network)).value


@pytest.mark.parametrize("seed", range(12))
def test_the_tabu_search_values_its_schedules_exactly(seed):
    sizes = {"min_time": 1, "max_time": 3} if seed % 2 else {}
    shop = generate("quinton", seed, operations=40, **sizes) if seed % 3 else generate("naderi-small", seed, jobs=9)
    run = fresh_run(shop, variant_of(shop, objective="makespan"))
    breeder, values = Breeder(run, seed, []), []
    for _ in range(15):
        breeder.advance()
        values.append(breeder.state.number[tabu.BEST])
    assert run.best.value == min(values)


@on_shops(40, has_a_serial_plan)
def test_repairs_prove_nothing_whatever_the_rules(make, seed):
    run = fresh_run(*make(seed, extra_operations=8))
    bound, repairer = run.bound, Repairer(Team(run), seed)
    first = run.offer(serial_plan(run.network))
    for _ in range(40):
        repairer.advance()
    assert run.bound == bound <= run.best.value <= first.value


def test_repairs_alone_reach_the_optimum_of_a_robot_cell():
    shop = generate("groenemeyer", 1, jobs=4, machines=4)
    variant = variant_of(shop, height=2)
    run = fresh_run(shop, variant)
    run.offer(serial_plan(run.network))
    repairer = Repairer(Team(run), 0)
    for _ in range(200):
        repairer.advance()
    assert run.problem.units(run.best.value) == solve(shop, variant).value


def test_cp_sat_goes_on_from_the_best_schedule_to_a_proof():
    shop = generate("quinton", 0)
    variant = variant_of(shop, height=1)
    run = Run(Problem(shop, variant), Settings(600))
    run.offer(serial_plan(run.network))
    assigner = machine_choice.CpSatSearcher(run)
    while not run.over:
        assigner.advance()
    assert machine_choice.takes(run.network) and run.proved
    assert run.problem.units(run.best.value) == solve(shop, variant, iterations=10**6).value
    assert not machine_choice.takes(Network(Problem(shop, variant_of(shop, height=2))))


def test_the_opening_comes_first_and_skips_a_tactic_that_has_retired():
    turns = []

    class Noting:
        def __init__(self, name):
            self.name = name

        def advance(self):
            turns.append(self.name)
            if self.name == "once":
                raise RetireError

    shop = generate("elmi", 0, jobs=2, machines=3)
    run = Run(Problem(shop, variant_of(shop)), Settings(time_limit=600, iterations=5))
    other, once, main = (Tactic(partial(Noting, name), lambda: 1) for name in ("other", "once", "main"))
    Portfolio(run, [other, once, main], opening=[once, once, main, main]).play()
    assert turns == ["once", "main", "main", "other", "main"]
