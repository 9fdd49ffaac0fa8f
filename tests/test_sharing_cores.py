"""Many tasks on few cores."""

import os
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest

from engine import Instance, Job, Operation, Variant, generate, solve, variant_of
from engine.background import Case, Phase, Pool, Solve, Ticket, Tradeoff, turns
from engine.background import pool as pool_module
from engine.background.resuming import joined

PATIENCE = 600
LINE = Instance(("A", "B", "C"), (Job("J", tuple(Operation({machine: Fraction(3)}) for machine in "ABC")),))
QUICK = Case(LINE, Variant(height=2), time_limit=PATIENCE)
HARD_SHOP = generate("elmi", jobs=12, machines=9)
ENDLESS = Case(HARD_SHOP, variant_of(HARD_SHOP), time_limit=PATIENCE)


@dataclass(frozen=True)
class Telling(Solve):
    """Its results say how many threads they were allowed."""

    def run(self, on_progress, stop):
        for case, result in zip(self.cases, super().run(on_progress, stop), strict=True):
            yield replace(result, statistics={"threads": case.solve_arguments()["workers"]})


@pytest.fixture(scope="module")
def pool():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(Path(__file__).parent), prepend=os.pathsep)  # workers import `Telling`
        patch.setattr(turns, "SAFE_SECONDS", (0.2,))
        pool = Pool(2)
        yield pool
        pool.close()


def results(ticket):
    assert ticket.wait(PATIENCE) and not ticket.failure
    return ticket.results


def test_a_lone_task_gets_every_core(pool):
    assert results(pool.submit(Telling((QUICK,))))[0].statistics == {"threads": 2}


def test_quick_solves_pass_long_ones_which_lose_nothing_and_the_cores_are_never_overdrawn(pool, eventually):
    long = [pool.submit(Solve((ENDLESS,)))]
    first = eventually(lambda: long[0].progress and long[0].progress.value)
    long += [pool.submit(Solve((ENDLESS,))) for _ in range(3)]
    quick = [pool.submit(Solve((QUICK,))) for _ in range(26)]
    places = set()

    def all_quick_done():
        assert pool.threads_in_use <= 2
        places.add(quick[-1].place)
        return all(ticket.done for ticket in quick)

    eventually(all_quick_done)
    assert [results(ticket)[0].value for ticket in quick] == [Fraction(9, 2)] * 26
    assert max(place or 0 for place in places) > 20
    assert not any(ticket.done for ticket in long) and long[0].turns
    eventually(lambda: [ticket.phase for ticket in long].count(Phase.RUNNING) == 2)
    for ticket in long:
        pool.stop(ticket)
    (kept,) = results(long[0])
    assert kept.status == "feasible" and kept.value <= first
    assert eventually(lambda: pool.threads_in_use == 0)


def test_a_task_that_gave_way_goes_on_with_the_time_that_is_left_and_answers_each_case_once(pool, eventually):
    tickets = [pool.submit(Solve((replace(ENDLESS, time_limit=1.5), QUICK))) for _ in range(3)]
    for ticket in tickets:
        hard, quick = results(ticket)
        assert (hard.instance, quick.value) == (HARD_SHOP, Fraction(9, 2))
    assert any(ticket.turns for ticket in tickets)


def test_a_task_that_nobody_wants_ends_with_its_best_schedule(pool, monkeypatch, eventually):
    monkeypatch.setattr(pool_module, "ABANDONED_AFTER", 0)
    tab = SimpleNamespace(open=True)
    ticket = pool.submit(Solve((ENDLESS,)), lambda: tab.open)
    eventually(lambda: ticket.progress and ticket.progress.value)
    assert not ticket.stopped
    tab.open = False
    assert results(ticket)[0].schedule and ticket.abandoned


def test_the_rest_of_a_task_starts_from_its_best_schedule():
    ticket = Ticket(Tradeoff(QUICK, ("job",), 3))
    first, *later = ticket.task.run(None, None)
    ticket.add(first)
    ticket.carry(unfinished := replace(later[0], status="feasible", seconds=100))
    ticket.end_turn()
    rest = ticket.remaining_task()
    assert (rest.cases[0].time_limit, rest.cases[0].warm_start) == (PATIENCE - 100, unfinished)
    assert [result.value for result in rest.run(None, None)] == [Fraction(9, 2), 3, 3]


def test_turns_add_up_to_the_better_schedule_and_the_higher_bound():
    good = replace(solve(LINE, QUICK.variant), status="feasible", lower_bound=Fraction(3), seconds=1)
    none = replace(good, status="unknown", schedule=None, plan=None, message="none", lower_bound=Fraction(4), seconds=2)
    for both in joined(good, none), joined(none, good):
        assert (both.status, both.value, both.lower_bound, both.seconds, both.message) == (
            "feasible",
            good.value,
            4,
            3,
            "",
        )
    assert joined(good, replace(none, lower_bound=good.value)).status == "optimal"


def task(seconds=0, **facts):
    usual = {"turns": 1, "threads": 1, "resumable": True, "giving_way": False, "stopped": False, "case": QUICK}
    return SimpleNamespace(**usual | facts, turn_seconds=seconds)


def test_who_gives_way():
    newcomer, waiting = task(turns=0), task()
    older, younger, wide, endless = task(9), task(5), task(5, threads=2), task(turns.LONG_TURN)
    assert turns.to_give_way([older, younger], [newcomer, newcomer]) == [younger]
    assert turns.to_give_way([older, task(turns=0)], [newcomer]) == []  # a first turn is about to end
    assert turns.to_give_way([older, younger], [waiting]) == []
    assert turns.to_give_way([wide], [waiting]) == [wide]
    assert turns.to_give_way([wide], []) == []
    assert turns.to_give_way([endless, younger], [waiting]) == [endless]
    assert turns.to_give_way([task(99, resumable=False)], [newcomer]) == []
    assert turns.to_give_way([older, task(5, case=replace(QUICK, solver="milp"))], [newcomer]) == [older]


def test_where_a_task_joins_the_queue():
    queue = [task(turns=0), task(turns=0, case=ENDLESS), task(), task()]
    assert turns.place_in(queue, task(turns=0)) == 1
    assert turns.place_in(queue, task(turns=0, case=ENDLESS)) == 2
    assert turns.place_in(queue, task(5, giving_way=True)) == 2
    assert turns.place_in(queue, task(1, turns=0, giving_way=True)) == 4
    assert turns.place_in(queue, task(turns.LONG_TURN, giving_way=True)) == 4


def test_how_many_threads_a_task_gets():
    auto, milp = task(), task(case=replace(QUICK, solver="milp"))
    assert [turns.threads_for([auto] * waiting, 8, 8, crowded=True) for waiting in (1, 3, 30)] == [8, 2, 1]
    assert [turns.threads_for([milp], 8, 8, crowded) for crowded in (False, True)] == [8, 4]
