import os
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import psutil
import pytest

from engine import Instance, Job, Operation, Variant, solve
from engine.background import Case, Phase, Pool, Solve, Tradeoff, processes, worker

PATIENCE = 600  # the first worker on a machine compiles the solver
LINE = Instance(("A", "B", "C"), (Job("J", tuple(Operation({machine: Fraction(3)}) for machine in "ABC")),))
CASE = Case(LINE, Variant(height=2), time_limit=PATIENCE)


@dataclass(frozen=True)
class Scripted:
    """Reports a plan with a cycle of 9/2, and then behaves as `then` says."""

    then: str
    cases: tuple = (CASE,)

    def run(self, on_progress, stop):
        result = solve(CASE.instance, CASE.variant, on_progress=on_progress)
        match self.then:
            case "crash":
                os._exit(1)
            case "spawn":
                subprocess.run([sys.executable, "-c", f"import time; time.sleep({PATIENCE})"])
            case "hang":
                threading.Event().wait()
            case "obey":
                while not stop.is_set():
                    time.sleep(0.01)
            case "print":
                os.write(1, b"a solver's banner\n")
            case "raise":
                raise ZeroDivisionError("oops")
        yield result


@pytest.fixture(scope="module")
def pool():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(Path(__file__).parent), prepend=os.pathsep)  # workers import `Scripted`
        pool = Pool(1)
        yield pool
        pool.close()


def finished(ticket):
    assert ticket.wait(PATIENCE)
    return ticket


def with_a_plan(ticket):
    deadline = time.monotonic() + PATIENCE
    while not (ticket.progress and ticket.progress.plan):
        assert not ticket.wait(0.02) and time.monotonic() < deadline, ticket.failure
    return ticket


def values(ticket):
    return [result.value for result in finished(ticket).results]


def test_a_worker_gives_what_solve_gives_and_is_used_again(pool):
    assert finished(pool.submit(Solve((CASE,)))).results[0].schedule == solve(LINE, CASE.variant).schedule
    workers = set(pool._workers)
    assert values(pool.submit(Solve((CASE, CASE.with_height(1, "job"))))) == [Fraction(9, 2), 9]
    assert pool._workers == workers


def test_a_tradeoff_answers_its_cases_in_order(pool):
    ticket = pool.submit(Tradeoff(CASE, ("shop", "job"), 2))
    assert values(ticket) == [9, Fraction(9, 2), 9, Fraction(9, 2), 3]
    assert [result.variant for result in ticket.results] == [case.variant for case in ticket.cases]


def test_tasks_queue_and_stop_reaches_both_the_waiting_and_the_running(pool):
    running = with_a_plan(pool.submit(Scripted("obey")))
    dropped, waiting = pool.submit(Solve((CASE,))), pool.submit(Solve((CASE,)))
    assert (running.phase, waiting.phase, pool.full) == (Phase.RUNNING, Phase.WAITING, True)
    pool.stop(dropped)
    assert dropped.done and not dropped.results
    pool.stop(running)
    assert values(running) == values(waiting) == [Fraction(9, 2)]


def test_what_a_solver_prints_does_not_disturb_the_pipe(pool):
    assert values(pool.submit(Scripted("print"))) == [Fraction(9, 2)]


def test_faults_come_back_as_words(pool):
    assert "describes none" in finished(pool.submit(Solve((Case(LINE, Variant(robot=True)),)))).failure
    failed = pool.submit(Scripted("raise"))
    assert values(failed) == [Fraction(9, 2)] and "ZeroDivisionError: oops" in failed.failure


def test_a_solver_that_ignores_stop_is_ended_and_its_best_schedule_kept(pool, monkeypatch):
    monkeypatch.setattr(worker, "STOP_GRACE", 0.1)
    ticket = with_a_plan(pool.submit(Scripted("hang")))
    (stuck,) = pool._workers
    pool.stop(ticket)
    assert values(ticket) == [Fraction(9, 2)]
    assert not ticket.failure and not stuck.alive


def test_a_solver_that_overruns_is_ended(pool, monkeypatch):
    ticket = with_a_plan(pool.submit(Scripted("hang")))
    monkeypatch.setattr(worker, "OVERRUN_GRACE", -PATIENCE)
    assert values(ticket) == [Fraction(9, 2)]
    assert "overran" in ticket.failure


def test_a_crash_keeps_the_best_schedule_and_the_next_task_gets_a_new_worker(pool):
    crashed, following = pool.submit(Scripted("crash")), pool.submit(Solve((CASE,)))
    assert values(crashed) == values(following) == [Fraction(9, 2)]
    assert "ended unexpectedly" in crashed.failure


def test_a_worker_ends_when_its_parent_has_gone():
    command = [sys.executable, "-m", "engine.background"]
    ended = subprocess.run(command, input=b"", capture_output=True, cwd=processes.ROOT, timeout=PATIENCE)
    assert ended.returncode == 0


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("ending", ["stop", "crash", "parent gone"])
def test_what_a_solver_started_ends_with_it(pool, monkeypatch, eventually, ending):
    monkeypatch.setattr(worker, "STOP_GRACE", 0.1)
    ticket = with_a_plan(pool.submit(Scripted("spawn")))
    (process,) = (busy._process for busy in pool._busy)
    (child,) = eventually(psutil.Process(process.pid).children)
    {"stop": lambda: pool.stop(ticket), "crash": process.kill, "parent gone": process.stdin.close}[ending]()
    assert values(ticket) == [Fraction(9, 2)]
    assert eventually(lambda: gone(child))
