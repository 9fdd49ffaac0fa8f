"""What every registered solver promises, whatever its method. Its values are held against brute force elsewhere."""

import re
from dataclasses import replace
from functools import cache

import highspy
import pytest

from engine import InputError, SolverError, Variant, generate, list_solvers, solve, variant_of
from engine.examples import load_example
from engine.graph import Network
from engine.model.problem import Problem
from engine.solvers.core.bounds import plain_bound
from engine.solvers.core.run import Run, Settings
from engine.solvers.models import KINDS, model_file
from engine.solvers.registry import SOLVERS

ROBOT = Variant(robot=True, buffers="blocking", height=2)
VARIANTS = [
    Variant(objective="makespan"),
    Variant(height=1, height_per="machine"),
    Variant(buffers="blocking"),
]
WITH_MODELS = [name for name, entry in SOLVERS.items() if entry.has_model]


def first_taken(solver, cases):
    return next(case for case in cases if not SOLVERS[solver].declines(Network(Problem(*case))))


@cache
def hard_case(solver, size=20):
    """A shop that the solver takes, and that nothing proves in a moment."""
    shop, cell = generate("taillard", jobs=size, machines=size), generate("groenemeyer", jobs=size // 2, machines=8)
    return first_taken(solver, [*((shop, variant) for variant in VARIANTS), (cell, ROBOT)])


def easy_case(solver):
    shop, cell = load_example("cycle-shop-three-jobs"), load_example("robot-two-jobs")
    return first_taken(solver, [*((shop, variant) for variant in VARIANTS), (cell, ROBOT)])


class StopAfter:
    def __init__(self, looks):
        self.looks = looks

    def is_set(self):
        self.looks -= 1
        return self.looks < 0


@pytest.mark.parametrize("solver", SOLVERS)
def test_it_says_how_it_works_when_to_use_it_and_where_it_is_from(solver):
    entry = SOLVERS[solver]
    assert all(text.endswith(".") for text in (entry.summary, entry.method, entry.use, entry.source))
    assert all(option.help and option.allows(option.default) for option in entry.options.values())


@pytest.mark.parametrize("solver", SOLVERS)
def test_it_refuses_an_unknown_option(solver):
    with pytest.raises(InputError, match=f"{solver} has no option 'turbo'"):
        solve(*easy_case(solver), solver=solver, options={"turbo": True})


@pytest.mark.parametrize("looks", [0, 20])
@pytest.mark.parametrize("solver", SOLVERS)
def test_stop_ends_it_without_a_proof(solver, looks):
    result = solve(*hard_case(solver), solver=solver, time_limit=10**6, workers=1, stop=StopAfter(looks))
    assert result.status in ("feasible", "unknown")


@pytest.mark.parametrize("solver", WITH_MODELS)
def test_stop_ends_it_once_its_model_is_built(solver):
    class StopOnceBuilt(StopAfter):
        def is_set(self):
            return "variables" in run.statistics and super().is_set()

    shop, entry = Problem(*hard_case(solver, 10)), SOLVERS[solver]
    run = Run(shop, Settings(10**6, options=entry.checked_options(), stop=StopOnceBuilt(3)))
    run.raise_bound(plain_bound(run.network))
    entry.load().search(run)
    assert run.stopped and not run.proved and run.statistics["constraints"] > 0


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_time_limit_ends_it_without_a_proof_and_its_progress_never_goes_back(solver):
    seen = []
    result = solve(*hard_case(solver), solver=solver, time_limit=0.3, workers=1, on_progress=seen.append)
    assert result.status in ("feasible", "unknown")
    values, bounds = [step.value for step in seen if step.value], [step.lower_bound for step in seen]
    assert values == sorted(values, reverse=True) and bounds == sorted(bounds)
    assert bounds[-1] == result.lower_bound


@pytest.mark.parametrize("solver", SOLVERS)
def test_it_repeats_itself_with_one_worker(solver):
    settings = {"solver": solver, "workers": 1, "seed": 7, "iterations": 5, "time_limit": 600}
    first, second = (solve(*easy_case(solver), **settings) for _ in range(2))
    assert first.schedule and first.schedule == second.schedule


def test_a_solver_that_declines_gives_the_same_reason_when_listed_and_when_run():
    instance = load_example("robot-two-jobs")
    variant = variant_of(instance, buffers="no-wait", height=2, height_per="machine")
    declining = [info for info in list_solvers(instance, variant) if not info.applies]
    assert declining
    for info in declining:
        with pytest.raises(SolverError, match=re.escape(f"{info.name} does not apply: {info.reason}")):
            solve(instance, variant, solver=info.name)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("solver", WITH_MODELS)
def test_its_model_file_reaches_the_optimum_elsewhere_and_has_none_of_the_users_names(solver, kind, tmp_path):
    instance, variant = easy_case(solver)
    instance = replace(instance, jobs=tuple(replace(job, name=f"Gear <= {job.name}") for job in instance.jobs))
    path = tmp_path / f"model.{kind}"
    path.write_bytes(model_file(instance, variant, solver, kind))
    text, highs = path.read_text(), highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    assert "Gear" not in text
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    optimum, objective = float(solve(instance, variant, time_limit=600).value), highs.getObjectiveValue()
    if rate := re.search(r"(>?=) ([\d.]+) / -objective", text):
        value = float(rate[2]) / -objective
        assert value == pytest.approx(optimum, rel=1e-3) or (rate[1] == ">=" and value < optimum)
    else:
        assert objective == pytest.approx(optimum, rel=1e-3)


@pytest.mark.parametrize(
    ("solver", "kind", "error", "words"),
    [
        ("auto", "lp", SolverError, "the solvers that have one are milp, elmi-milp"),
        ("milp", "xml", InputError, "one of lp, mps"),
        ("elmi-milp", "lp", SolverError, "elmi-milp does not apply"),
    ],
)
def test_a_model_file_is_refused_with_a_reason(solver, kind, error, words):
    with pytest.raises(error, match=words):
        model_file(load_example("heights"), Variant(), solver, kind)


def test_options_are_read_from_text_and_all_their_faults_are_named():
    entry = SOLVERS["q-flex"]
    assert entry.checked_options({"q": "3", "load_cuts": "off"}) == {"q": 3, "load_cuts": False, "backend": "highs"}
    with pytest.raises(InputError) as caught:
        entry.checked_options({"q": 1.5, "load_cuts": "perhaps", "backend": None, "p": 1})
    assert [fault.partition("; ")[2] for fault in caught.value.faults] == [
        "it must be a whole number from 1 to 1000",
        "it must be true or false",
        "it must be one of highs, cbc",
        "its options are q, load_cuts, backend",
    ]
