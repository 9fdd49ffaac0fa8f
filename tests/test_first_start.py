"""Compiling while someone waits. A tiny function stands in for the solver's code."""

import os
import subprocess
import sys
from fractions import Fraction

import psutil
import pytest

from engine import Instance, Job, Operation, Variant
from engine.background import Case, Pool, Solve, processes
from engine.background.compiling import SecondCompiler
from engine.jit_progress import Compiling

PATIENCE = 600
CASE = Case(Instance(("A",), (Job("J", (Operation({"A": Fraction(3)}),)),)), Variant())
TINY = """
from engine.jit import compiled, inner

@inner
def add(one, other):
    return one + other

@compiled
def double(number):
    return add(number, number)

@compiled
def triple(number):
    return 3 * number
"""
WORKER = """
import pathlib, time, tiny
from engine.background import __main__, compiling

here, real = pathlib.Path(tiny.__file__).parent, __main__.prepare

def prepare(solver):
    real(solver)
    if solver == {slow!r}:
        tiny.double(1)
        while not (here / "go").exists():
            time.sleep(0.02)
        tiny.triple({argument})

__main__.prepare, compiling._folders_of = prepare, lambda solver: [here]
__main__.main()
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The tiny code has a cache of its own, and the solvers keep theirs."""
    moved = f"""
from pathlib import Path
from engine import jit_cache
root, jit_cache.cache_root = jit_cache.cache_root, lambda: Path({str(tmp_path / "cache")!r})
jit_cache.cache_folder(Path(__file__).parent)
jit_cache.cache_root = root
"""
    (tmp_path / "tiny.py").write_text(moved + TINY)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(processes.ROOT)]))
    monkeypatch.setenv("RONDO_CORES", "1")
    return tmp_path


def python(code, **options):
    return subprocess.Popen([sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE, **options)


@pytest.fixture
def pool_with(folder, monkeypatch):
    pool = Pool(1)

    def make(slow="auto", argument="1"):
        code = WORKER.format(slow=slow, argument=argument)
        monkeypatch.setattr(processes, "start_worker", lambda: python(code, process_group=0))
        return pool

    yield make
    pool.close()


@pytest.mark.parametrize("cache", ["writable", "blocked"])
def test_a_solve_waits_with_the_progress_and_can_be_stopped(pool_with, folder, eventually, cache):
    if cache == "blocked":
        (folder / "cache").write_text("a file is in the way")
    pool = pool_with()
    pool.warm_up()
    stopped, kept = pool.submit(Solve((CASE,))), pool.submit(Solve((CASE,)))
    eventually(lambda: pool.compiling_for(kept) == Compiling(2, 3))
    pool.stop(stopped)
    assert stopped.done and not stopped.failure and kept.seconds == 0
    (folder / "go").touch()
    assert kept.wait(PATIENCE) and kept.results[0].value == 3
    assert pool.compiling_for(kept) is None


def test_a_method_that_is_compiled_on_first_use_holds_up_no_case_before_it(pool_with, folder, eventually):
    pool = pool_with(slow="spt")
    ticket = pool.submit(Solve((CASE, Case(CASE.instance, Variant(objective="makespan"), "spt"))))
    eventually(lambda: pool.compiling_for(ticket) == Compiling(2, 3))
    assert len(ticket.results) == 1 and ticket.seconds == 0
    (folder / "go").touch()
    assert ticket.wait(PATIENCE) and [result.solver for result in ticket.results] == ["auto", "spt"]


def test_a_compile_that_fails_is_put_in_words(pool_with, folder):
    (folder / "go").touch()
    ticket = pool_with(argument="None").submit(Solve((CASE,)))
    assert ticket.wait(PATIENCE)
    assert "could not be loaded or compiled (TypingError" in ticket.failure and "\n" not in ticket.failure


def test_a_process_waits_for_anothers_code_and_sees_its_progress(folder):
    first = """
import tiny
from engine.jit_locks import LOCK
with LOCK.kept():
    print(tiny.double(1), flush=True)
    input()
    tiny.triple(1)
"""
    second = """
import contextlib, tiny
from engine import jit_progress
def notice():
    print(jit_progress.progress_in([jit_progress.folder_of(tiny.double.py_func)]), flush=True)
    return contextlib.nullcontext()
jit_progress.notice = notice
print(tiny.double(1), flush=True)
print(tiny.triple(1), len(tiny.triple.stats.cache_misses))
"""
    with python(first, text=True) as one:
        assert one.stdout.readline() == "2\n"
        with python(second, text=True) as other:
            assert [other.stdout.readline(), other.stdout.readline()] == ["2\n", "Compiling(done=2, total=3)\n"]
            one.communicate("\n")
            assert other.communicate()[0] == "3 0\n"


def test_the_second_compiler_ends_when_its_parent_has_gone():
    with processes.start_second_compiler(behind=False) as process:
        process.stdin.close()
        assert process.wait(PATIENCE) == 0


def test_no_second_compiler_starts_that_could_not_hand_its_work_over(tmp_path, monkeypatch):
    (tmp_path / "cache").write_text("a file is in the way")
    monkeypatch.setenv("RONDO_CACHE_DIR", str(tmp_path / "cache"))
    before = set(psutil.Process().children())
    SecondCompiler().start()
    assert set(psutil.Process().children()) <= before
