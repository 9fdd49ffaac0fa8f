"""What the default solver promises beyond a right answer: repeatable runs, warm starts, Stop, and large shops."""

import threading
from dataclasses import replace
from fractions import Fraction

import pytest
from tiny_shops import tiny_shop

from engine import Instance, Job, Link, Operation, Pool, Store, Variant, generate, solve, variant_of
from engine.examples import load_example
from engine.model.problem import Problem
from engine.solvers.auto.portfolio import Portfolio, Tactic
from engine.solvers.core.run import RetireError, Run, Settings

PATIENT = {"time_limit": 600, "workers": 1}


def first_value(result):
    return next(point.value for point in result.history if point.value is not None)


@pytest.mark.parametrize(
    ("recipe", "sizes", "rules"),
    [
        ("elmi", {"jobs": 9, "machines": 9}, {}),
        ("taillard", {"jobs": 12, "machines": 12}, {"objective": "makespan"}),
        ("groenemeyer", {"jobs": 9, "machines": 6}, {}),
    ],
)
def test_one_worker_with_a_seed_and_an_iteration_limit_repeats_exactly(recipe, sizes, rules):
    shop = generate(recipe, 3, **sizes)
    first, second = (solve(shop, variant_of(shop, **rules), seed=5, iterations=20, **PATIENT) for _ in range(2))
    assert first.statistics["iterations"] == 20
    assert (first.schedule, first.lower_bound) == (second.schedule, second.lower_bound)


@pytest.mark.parametrize("seed", range(100, 140))
def test_two_workers_prove_what_one_proves(seed):
    instance, variant = tiny_shop(seed, extra_operations=4)
    one, two = (solve(instance, variant, workers=workers, time_limit=600) for workers in (1, 2))
    assert one.status in ("optimal", "infeasible")
    assert (two.status, two.value) == (one.status, one.value)


@pytest.mark.parametrize("rules", [{"height": None}, {"height": 2}, {"height": 3, "setups": "non-anticipatory"}])
@pytest.mark.parametrize("seed", range(2))
def test_anchors_lose_no_optimum_that_the_milp_finds(seed, rules):
    shop = generate("elmi", seed, jobs=3, machines=6)
    ours, theirs = (solve(shop, variant_of(shop, **rules), solver=name, **PATIENT) for name in ("auto", "milp"))
    assert (ours.status, theirs.status, ours.value) == ("optimal", "optimal", theirs.value)


class TestWarmStart:
    shop = generate("taillard", 1, jobs=12, machines=8)
    rules = Variant(buffers="blocking", height=1)

    @pytest.fixture(scope="class")
    @classmethod
    def earlier(cls):
        return solve(cls.shop, cls.rules, iterations=25, **PATIENT)

    def again(self, earlier, shop=None, **rules):
        return solve(shop or self.shop, replace(self.rules, **rules), warm_start=earlier, iterations=1, **PATIENT)

    @pytest.mark.parametrize("rules", [{}, {"height": 2}, {"objective": "makespan"}, {"buffers": "unlimited"}])
    def test_looser_rules_begin_no_worse(self, earlier, rules):
        assert first_value(self.again(earlier, **rules)) <= earlier.value

    def test_jobs_and_machines_are_matched_by_name(self, earlier):
        fewer = replace(self.shop, jobs=self.shop.jobs[:0:-1], machines=("Spare", *self.shop.machines[::-1]))
        assert first_value(self.again(earlier, fewer)) <= earlier.value

    def test_a_new_part_is_fitted_in(self, earlier):
        first = self.shop.jobs[0]
        more = replace(self.shop, jobs=(replace(first, quantity=2), *self.shop.jobs[1:]))
        length = sum(min(step.times.values()) for step in first.operations)
        assert first_value(self.again(earlier, more)) < earlier.value + length

    def test_the_result_of_another_shop_does_no_harm(self, earlier):
        result = solve(load_example("heights"), warm_start=earlier, **PATIENT)
        assert (result.status, result.value) == ("optimal", Fraction(26, 3))


def test_stop_keeps_the_best_so_far():
    stop, seen = threading.Event(), []

    def stop_at_the_second_schedule(progress):
        if progress.value is not None and progress.value not in seen:
            seen.append(progress.value)
        if len(seen) > 1:
            stop.set()

    shop = generate("groenemeyer", 0, jobs=15, machines=14)
    result = solve(shop, time_limit=3600, on_progress=stop_at_the_second_schedule, stop=stop)
    assert result.status == "feasible"
    assert result.lower_bound < result.value <= min(seen)


@pytest.mark.parametrize("rules", [{}, {"objective": "makespan"}, {"max_wip": 12, "height": 2}])
def test_a_large_shop_with_units_stores_and_a_pool_begins_near_its_bound(rules):
    shop = generate("taillard", 1, jobs=60, machines=20)
    pools, stores = (Pool("Operators", 10, runs=shop.machines),), (Store("Rack", 3),)
    shop = replace(shop, units=dict.fromkeys(shop.machines[::2], 2), stores=stores, pools=pools)
    result = solve(shop, Variant(buffers="limited", **rules), iterations=1, **PATIENT)
    assert result.value < result.lower_bound * Fraction(4, 3)


@pytest.mark.parametrize("buffers", ["unlimited", "blocking", "blocking-no-swap", "no-wait"])
def test_a_large_shop_gets_far_better_than_one_part_after_another(buffers):
    shop = generate("taillard", 1, jobs=60, machines=20)
    result = solve(shop, Variant(buffers=buffers, height=2), iterations=12, **PATIENT)
    assert result.value < first_value(result) * Fraction(2, 3)


def test_a_very_large_shop_says_that_its_flow_times_may_not_be_the_least():
    few = generate("naderi-large", 1, jobs=20, machines=3)
    many = replace(few, jobs=tuple(replace(job, quantity=40) for job in few.jobs))
    result = solve(many, iterations=2, **PATIENT)
    assert result.schedule
    assert any("flow times" in note for note in result.notes)


def test_links_against_the_order_of_the_jobs_still_give_a_first_schedule():
    shop = generate("taillard", 1, jobs=60, machines=20)
    names = [job.name for job in shop.jobs]
    linked = replace(shop, links=tuple(Link((names[n + 30], 20), (names[n], 1), Fraction(5)) for n in range(30)))
    assert solve(linked, Variant(buffers="blocking", height=1), iterations=1, **PATIENT).status == "feasible"


def test_an_infeasible_variant_names_the_rules_that_conflict():
    # Both steps need M for 2, and the links hold their starts within 1 of each other.
    jobs = tuple(Job(name, (Operation({"M": Fraction(2)}),)) for name in "AB")
    links = (Link(("A", 1), ("B", 1), Fraction(-1)), Link(("B", 1), ("A", 1), Fraction(-1)))
    result = solve(Instance(("M",), jobs, links=links), Variant(buffers="blocking"), **PATIENT)
    assert result.status == "infeasible"
    assert "link 1" in result.message and "link 2" in result.message and "blocking" not in result.message


class TestPortfolio:
    class Counter:
        def __init__(self, error=None):
            self.turns, self.error = 0, error

        def advance(self):
            self.turns += 1
            if self.error:
                raise self.error

    def play(self, searchers, shares, workers=1):
        run = Run(Problem(load_example("heights"), Variant()), Settings(600, workers, iterations=41))
        pairs = zip(searchers, shares, strict=True)
        Portfolio(run, [Tactic(lambda one=one: one, lambda share=share: share) for one, share in pairs]).play()
        return [searcher.turns for searcher in searchers]

    def test_turns_follow_the_shares(self):
        searchers = [self.Counter(), self.Counter(), self.Counter(), self.Counter(RetireError())]
        assert self.play(searchers, [1, 0.25, 0, 1]) == [32, 8, 0, 1]

    def test_a_fault_in_any_thread_reaches_the_caller(self):
        with pytest.raises(ZeroDivisionError):
            self.play([self.Counter(), self.Counter(ZeroDivisionError())], [1, 1], workers=2)
