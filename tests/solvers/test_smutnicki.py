"""`two-phase`: what is particular to it."""

from dataclasses import replace

import pytest

from engine import Variant, generate, solve
from engine.examples import load_example

MAKESPAN = Variant(objective="makespan")


@pytest.mark.parametrize("seed", range(3))
def test_tsab_finds_the_least_makespan_of_a_small_job_shop(seed):
    instance = generate("taillard", seed, jobs=6, machines=5)
    result = solve(instance, MAKESPAN, solver="two-phase", time_limit=120)
    assert result.value == solve(instance, MAKESPAN, time_limit=120, workers=1).value


def test_the_cycle_time_is_at_most_the_makespan_of_the_same_order():
    instance = generate("taillard", 5, jobs=10, machines=10)
    result = solve(instance, Variant(height=1, height_per="machine"), solver="two-phase", time_limit=120)
    assert result.lower_bound <= result.value < result.statistics["pert_makespan"]


@pytest.mark.parametrize("estimate", ["optimistic", "likely", "pessimistic"])
def test_phase_one_works_on_pert_times_whatever_the_estimate(estimate):
    instance = load_example("three-point-times")
    result = solve(instance, replace(MAKESPAN, estimate=estimate), solver="two-phase", time_limit=120)
    pert = solve(instance, replace(MAKESPAN, estimate="pert"), time_limit=120, workers=1)
    assert result.statistics["pert_makespan"] == pert.value
