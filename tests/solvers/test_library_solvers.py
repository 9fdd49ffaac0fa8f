"""What is particular to `milp` and `cp-sat`: their limits, their scope, and the rounding of their bounds."""

import sys
import threading
from fractions import Fraction
from types import SimpleNamespace

import pulp
import pytest

from engine import InputError, SolverError, Variant, list_solvers, solve, variant_of
from engine.examples import load_example
from engine.generators import generate
from engine.model.problem import Problem
from engine.solvers.core.periods import Periods
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.core.run import Run, Settings
from engine.solvers.core.threaded import Interrupted, findings
from engine.solvers.cpsat import search_with
from engine.solvers.milp import highs
from engine.solvers.milp.program import Program
from engine.solvers.registry import SOLVERS

BLOCKING_MAKESPAN = Variant(objective="makespan", buffers="blocking")
LIBRARIES = [("milp", {"backend": "highs"}), ("milp", {"backend": "cbc"}), ("cp-sat", {})]


@pytest.fixture(scope="module")
def hard_shop():
    return generate("taillard", jobs=15, machines=10)


class StopAfter:
    """A stop signal that is set once it has been looked at often enough."""

    def __init__(self, looks):
        self.looks = looks

    def is_set(self):
        self.looks -= 1
        return self.looks < 0


@pytest.mark.parametrize(("solver", "options"), LIBRARIES)
def test_a_time_out_is_no_proof(hard_shop, solver, options):
    result = solve(hard_shop, BLOCKING_MAKESPAN, solver=solver, options=options, time_limit=1)
    assert result.status == "feasible"
    assert result.lower_bound < result.value


@pytest.mark.parametrize(("solver", "options"), LIBRARIES)
def test_stop_ends_the_building_of_a_model(hard_shop, solver, options):
    result = solve(hard_shop, BLOCKING_MAKESPAN, solver=solver, options=options, time_limit=3600, stop=StopAfter(20))
    assert result.status == "feasible"
    assert "variables" not in result.statistics


@pytest.mark.parametrize(("solver", "options"), LIBRARIES)
def test_stop_ends_the_search(hard_shop, solver, options):
    class StopOnceBuilt(StopAfter):
        def is_set(self):
            return "variables" in run.statistics and super().is_set()

    run = Run(Problem(hard_shop, BLOCKING_MAKESPAN), Settings(3600, options=options, stop=StopOnceBuilt(20)))
    run.raise_bound(1)
    SOLVERS[solver].load().search(run)
    assert run.stopped and run.best and not run.proved
    assert run.statistics["constraints"] > 0


def test_work_that_ignores_an_interrupt_is_left_behind():
    release = threading.Event()

    def work(post):
        post("found")
        release.wait()
        post("too late")

    assert list(findings(work, over=lambda: True, interrupt=lambda: None)) == ["found"]
    release.set()


def test_a_failure_in_the_background_reaches_the_caller():
    def work(post):
        raise SolverError("broken")

    with pytest.raises(SolverError, match="broken"):
        list(findings(work, over=lambda: False, interrupt=lambda: None))


def test_a_program_takes_no_rule_once_the_run_is_over():
    program = Program(over=lambda: True)
    with pytest.raises(Interrupted):
        program.at_least(program.binary("x"), 1)


def test_an_unknown_back_end_is_bad_input():
    with pytest.raises(InputError, match="highs, cbc"):
        solve(load_example("heights"), solver="milp", options={"backend": "abacus"})


@pytest.fixture
def foreign_cbc(tmp_path, monkeypatch):
    """PuLP's CBC is replaced by a file that this processor cannot run, and PATH is empty. Gives the real CBC."""
    real, foreign = pulp.PULP_CBC_CMD.pulp_cbc_path, tmp_path / "foreign"
    foreign.write_bytes(bytes(64))
    foreign.chmod(0o755)
    monkeypatch.setattr(pulp.PULP_CBC_CMD, "pulp_cbc_path", str(foreign))
    monkeypatch.setenv("PATH", str(tmp_path))
    return real


def test_a_cbc_that_cannot_run_is_declined_with_the_reason(foreign_cbc):
    with pytest.raises(SolverError, match=r"does not run on this machine.*use the back end highs"):
        solve(load_example("heights"), solver="milp", options={"backend": "cbc"})


@pytest.mark.skipif(sys.platform == "win32", reason="a link needs special rights")
def test_a_cbc_on_the_path_stands_in_for_one_that_cannot_run(foreign_cbc, tmp_path):
    (tmp_path / "cbc").symlink_to(foreign_cbc)
    shop = load_example("heights")
    result = solve(shop, variant_of(shop, height=2), solver="milp", options={"backend": "cbc"})
    assert (result.status, result.value) == ("optimal", Fraction(26, 3))


def periods(horizon, least):
    return Periods(SimpleNamespace(problem=SimpleNamespace(horizon=horizon), whole=False), Fraction(least))


@pytest.mark.parametrize(
    ("bound", "horizon", "rounded"),
    [
        ("8.66666", 34, "26/3"),  # heights up to 3
        ("8.66666", 20, "9"),  # heights up to 2
        ("8.4", 34, "17/2"),
        ("9", 34, "9"),
        ("8.66666", 10**9, "8.66666"),
    ],
)
def test_a_bound_rises_to_the_next_value_that_a_circuit_can_have(bound, horizon, rounded):
    assert periods(horizon, bound).at_least(Fraction(bound)) == Fraction(rounded)


@pytest.mark.parametrize(
    ("value", "least", "horizon", "below"),
    [("9", "7", 21, "26/3"), ("26/3", "7", 21, "17/2"), ("9", "7", 13, "8"), ("9", "7", 7000, "8999/1000")],
)
def test_the_next_value_that_a_circuit_can_have_below_another(value, least, horizon, below):
    assert periods(horizon, least).below(Fraction(value)) == Fraction(below)


def test_highs_is_started_again_after_it_has_been_ended():
    instance = load_example("heights")
    assert solve(instance, Variant(height=2), solver="milp", time_limit=120).status == "optimal"
    process = highs._acquire(threading.Event())
    process.end()
    highs._release(process)
    assert solve(instance, Variant(height=2), solver="milp", time_limit=120).status == "optimal"


def test_highs_is_ended_if_it_does_not_answer_a_halt():
    process, halt = highs._acquire(threading.Event()), threading.Event()
    halt.set()
    assert list(process.answers(halt)) == []  # it was sent no model, so it says nothing
    highs._release(process)
    assert not process.alive


@pytest.mark.parametrize(
    ("solver", "instance", "settings", "words"),
    [
        ("milp", generate("taillard", jobs=50, machines=10), {}, "12,250 pairs"),
        ("cp-sat", load_example("heights"), {"height": 2}, "shop height of 1"),
        ("cp-sat", load_example("robot-two-jobs"), {"height": 1}, "a shop height of 1 together with a robot"),
    ],
)
def test_a_solver_says_why_it_declines(solver, instance, settings, words):
    reasons = {info.name: info.reason for info in list_solvers(instance, variant_of(instance, **settings))}
    assert words in reasons[solver]


def test_cp_sat_repeats_itself_with_one_worker():
    shop = generate("taillard", jobs=10, machines=10)
    settings = {"solver": "cp-sat", "workers": 1, "seed": 3, "iterations": 300, "time_limit": 600}
    first, second = (solve(shop, BLOCKING_MAKESPAN, **settings) for _ in range(2))
    assert first.status == "feasible"
    assert (first.schedule, first.lower_bound) == (second.schedule, second.lower_bound)


@pytest.mark.parametrize(
    ("example", "variant", "optimum"),
    [
        ("flexible", Variant(height=1), 18),
        ("robot-three-jobs", Variant(objective="makespan", buffers="blocking", robot=True), 49),
    ],
)
def test_cp_sat_carries_on_from_another_solvers_plan(example, variant, optimum):
    run = Run(Problem(load_example(example), variant), Settings(600))
    assert run.offer(serial_plan(run.network)).value > optimum
    search_with(run, workers=1, seconds=600)
    assert run.best.value == run.bound == optimum
