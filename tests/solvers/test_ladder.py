"""Bounds rung by rung, and the race between the machines on which parts are pinned."""

from contextlib import suppress
from fractions import Fraction

import pytest
from brute_force import optimum
from tiny_shops import real_shop, seeds, tiny_shop

from engine import Variant, generate, solve
from engine.model.problem import Problem
from engine.solvers.auto.exact import scout
from engine.solvers.auto.exact.anchors import Anchors
from engine.solvers.auto.exact.ladder import TELLING, Ladder
from engine.solvers.auto.exact.team import BoundProver, SharingProver, Team
from engine.solvers.auto.portfolio import Portfolio, Tactic
from engine.solvers.core.bounds import plain_bound
from engine.solvers.core.infeasibility import evident_conflict
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import RetireError, Run, Settings


def begun(instance, variant, **settings):
    run = Run(Problem(instance, variant), Settings(**{"time_limit": 600} | settings))
    if not evident_conflict(run.network):
        run.raise_bound(plain_bound(run.network))
        run.offer(serial_plan(run.network))
    return run


def hubs(run):
    return Anchors(run.network, run.bound).hubs if run.bound and not run.proved else 0


@pytest.mark.parametrize(
    ("make", "seed"),
    [(make, seed) for make in (tiny_shop, real_shop) for seed in seeds(60) if hubs(begun(*make(seed))) > 1],
)
def test_every_hub_leads_to_the_optimum(make, seed):
    best = optimum(*make(seed))
    for hub in range(1, hubs(begun(*make(seed)))):
        run = begun(*make(seed))
        team = Team(run)
        portfolio = Portfolio(run, [Tactic(lambda team=team: SharingProver(team, 0), lambda: 1)])
        team.present_board()
        team.move_to(hub)
        portfolio.play()
        assert run.proved
        assert (run.best and run.problem.units(run.best.value)) == best


@pytest.mark.parametrize("buffers", ["no-wait", "blocking"])
def test_the_ladder_alone_climbs_to_the_optimum(buffers):
    shop, variant = generate("taillard", 3, jobs=5, machines=6), Variant(buffers=buffers)
    best, run = solve(shop, variant, time_limit=600).value, begun(shop, variant, iterations=1)
    climber, bounds = BoundProver(Team(run), 0), {run.bound}
    for _ in range(200):
        climber.advance()
        bounds.add(run.bound)
    assert len(bounds) > 3
    assert best * Fraction(99, 100) <= run.problem.units(run.bound) <= best


def test_a_proof_is_out_of_reach_if_a_low_rung_is_costly():
    def outlook(conflicts, **settings):
        run = begun(generate("taillard", 3, jobs=5, machines=6), Variant(buffers="blocking"), **settings)
        ladder = Ladder(run)
        assert run.bound <= ladder.rung(run.best.value) < run.best.value
        ladder.spend(conflicts, conflicts / 10_000)
        return ladder.proof_is_out_of_reach

    assert outlook(TELLING)
    assert not outlook(TELLING // 10)
    assert not outlook(TELLING, iterations=1)


def test_a_rung_that_is_too_hard_is_lowered():
    run = begun(generate("taillard", 3, jobs=5, machines=6), Variant(buffers="blocking"), iterations=1)
    ladder = Ladder(run)
    first = ladder.rung(run.best.value)
    ladder.spend(10 * TELLING, 1)
    assert run.bound <= ladder.rung(run.best.value) < first


def test_after_a_race_the_provers_go_on_with_the_winner(monkeypatch):
    shop, variant = generate("taillard", 3, jobs=6, machines=6), Variant(buffers="blocking")
    best, run = solve(shop, variant, time_limit=600).value, begun(shop, variant)
    team = Team(run)
    portfolio = Portfolio(run, [Tactic(lambda: SharingProver(team, 0), lambda: 1)])
    portfolio.take_turn()
    first, team.ladder.climbed = team.encoding, best * run.problem.scale - 1
    monkeypatch.setattr(scout, "HEAD_START", 0.01)
    racer = scout.Scout(team, 0)
    with suppress(RetireError):
        while True:
            racer.advance()
    assert team.encoding is not first and not team.is_racing
    portfolio.play()
    assert portfolio.tactics[0].searcher.prover.encoding is team.encoding
    assert run.proved and run.problem.units(run.best.value) == best
