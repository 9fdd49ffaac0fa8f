"""Compiling a solver for someone who waits: with its progress, and with a second process on another core."""

import subprocess
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from engine import jit_progress
from engine.background import processes
from engine.jit_cache import cache_is_writable
from engine.jit_progress import Compiling
from engine.solvers.registry import solver_named

ENGINE = processes.ROOT / "engine"
PUBLISHED = ENGINE / "solvers" / "published"
REPORT_EVERY = 0.25


@contextmanager
def once_compiling(act: Callable[[], None]) -> Iterator[None]:
    """Call `act` when code first turns out not to be in the cache, which on most starts is never."""
    before, pending = jit_progress.notice, [act]

    @contextmanager
    def notice() -> Iterator[None]:
        if pending:
            pending.pop()()
        with before():
            yield

    jit_progress.notice = notice
    try:
        yield
    finally:
        jit_progress.notice = before


@contextmanager
def reporting(solver: str, report: Callable[[Compiling], None]) -> Iterator[None]:
    """If anything is compiled in this block, `report` gets each step from another thread."""
    over, folders = threading.Event(), _folders_of(solver)

    def watch() -> None:
        last = None
        with suppress(BrokenPipeError):
            while not over.is_set():
                if (now := jit_progress.progress_in(folders)) != last:
                    report(last := now)
                over.wait(REPORT_EVERY)

    watcher = threading.Thread(target=watch, daemon=True)
    try:
        with once_compiling(watcher.start):
            yield
    finally:
        over.set()
        if watcher.is_alive():
            watcher.join()


def _folders_of(solver: str) -> list[Path]:
    """A published method has its paper's folder. The others have the event graph's, and `auto` all that is left."""
    own = Path(solver_named(solver).load().__file__ or "").resolve().parent
    places = [own] if PUBLISHED in own.parents else [ENGINE / "graph"]
    if solver == "auto":
        places += [folder for folder in PUBLISHED.parent.iterdir() if folder != PUBLISHED]
    return [folder for folder in jit_progress.folders() if any(map(folder.resolve().is_relative_to, places))]


class SecondCompiler:
    """The process of `second_compiler.py`. It hands its work over through the cache, and ends with this process."""

    def __init__(self, behind: bool = False) -> None:
        self._behind = behind
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        if processes.allowed_cores() > 1 and cache_is_writable():
            with suppress(OSError):
                self._process = processes.start_second_compiler(self._behind)
                threading.Thread(target=self._process.wait, daemon=True).start()

    def end(self) -> None:
        if process := self._process:
            assert process.stdin
            process.kill()
            process.wait()
            process.stdin.close()


@contextmanager
def on_two_cores() -> Iterator[None]:
    """For a block that prepares `auto` first."""
    second = SecondCompiler()
    try:
        with once_compiling(second.start):
            yield
    finally:
        second.end()
