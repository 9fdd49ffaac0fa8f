"""While the user waits: a word about compiling, and Ctrl-C."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from engine.background.compiling import on_two_cores
from engine.solvers.solve import prepare

NOTICE_AFTER = 2.5
NOTICE = "Preparing the solver. The first run on a machine compiles it, which takes about a minute."


def prepare_with_notice(solver: str) -> None:
    notice = threading.Timer(NOTICE_AFTER, lambda: print(NOTICE, file=sys.stderr))
    notice.start()
    try:
        with on_two_cores() if solver == "auto" else nullcontext():
            prepare(solver)
    finally:
        notice.cancel()


@contextmanager
def interrupt_sets(stop: threading.Event) -> Iterator[None]:
    """The first Ctrl-C sets `stop`, so that the search ends with its best schedule. The second ends the program."""
    if threading.current_thread() is not threading.main_thread():
        yield  # only the main thread gets signals
        return

    def on_interrupt(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
