"""HiGHS in a process of its own, which is kept for the next model.

HiGHS can go on for many seconds without heeding an interrupt. A thread would hold a core, and delay the program's
exit, for that long; a process can be ended.
"""

import atexit
import math
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from engine.model import SolverError
from engine.solvers.core.threaded import GRACE_SECONDS, POLL_SECONDS

_GONE = "gone"


class _Process:
    def __init__(self) -> None:
        command = [sys.executable, "-P", str(Path(__file__).with_name("highs_process.py"))]
        self._child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
        self._answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.ready = False
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._child.poll() is None

    def send(self, message: object) -> None:
        assert self._child.stdin
        with suppress(OSError):  # if it has gone, `answers` says so
            self._child.stdin.write(pickle.dumps(message))
            self._child.stdin.flush()

    def answers(self, halt: threading.Event) -> Iterator[Any]:
        """All that it says until it is `ready` again, or until it has ignored `halt` for too long."""
        self.ready, deadline = False, math.inf
        while time.perf_counter() < deadline:
            if halt.is_set() and deadline == math.inf:
                self.send(None)
                deadline = time.perf_counter() + GRACE_SECONDS / 2
            with suppress(queue.Empty):
                if (answer := self._answers.get(timeout=POLL_SECONDS)) is None:
                    self.ready = True
                    return
                if answer == _GONE:
                    raise SolverError("HiGHS ended without an answer; it may have run out of memory")
                yield answer

    def end(self) -> None:
        assert self._child.stdin
        self._child.kill()
        self._child.wait()
        with suppress(OSError):
            self._child.stdin.close()

    def _listen(self) -> None:
        assert self._child.stdout
        with self._child.stdout as pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._answers.put(pickle.load(pipe))
        self._answers.put(_GONE)


_idle: queue.SimpleQueue[_Process] = queue.SimpleQueue()


def prepare() -> None:
    """Have a process ready, so that its start is not on a solver's clock."""
    _release(_acquire(threading.Event()))


def solve(model: dict[str, Any], halt: threading.Event, deadline: float) -> Iterator[tuple[list[float] | None, float]]:
    """Solutions and floors under the objective, as they are found. `highs_process` says what a model holds."""
    process = _acquire(halt)
    try:
        if process.ready and not halt.is_set():
            model["options"]["time_limit"] = max(deadline - time.perf_counter(), 0.0)
            process.send(model)
            yield from process.answers(halt)
    finally:
        _release(process)


def _acquire(halt: threading.Event) -> _Process:
    with suppress(queue.Empty):
        while not (process := _idle.get_nowait()).alive:
            process.end()
        return process
    process = _Process()
    list(process.answers(halt))
    return process


def _release(process: _Process) -> None:
    if process.ready:
        _idle.put(process)
    else:
        process.end()


@atexit.register
def _end_all() -> None:
    while not _idle.empty():
        _idle.get().end()


def _disown() -> None:
    """A forked copy of this program must not talk to its parent's processes."""
    global _idle
    _idle = queue.SimpleQueue()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)
