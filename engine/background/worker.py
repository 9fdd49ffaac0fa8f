"""The pool's side of one worker process."""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue

from engine.background.messages import Failure, Sender, Signal, received
from engine.background.ticket import Phase, Ticket
from engine.model import Progress, Result

ROOT = Path(__file__).resolve().parents[2]
STOP_GRACE = 3.0
"""Seconds that a solver has to obey Stop before its process is ended."""
OVERRUN_GRACE = 30.0
"""The same for its time limit."""
POLL = 0.05


class Worker:
    """Started as a module: `multiprocessing` would run the `__main__` again that Streamlit has swapped for a page."""

    def __init__(self) -> None:
        path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "engine.background"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": path},
        )
        self._messages: SimpleQueue[object] = SimpleQueue()
        assert self._process.stdin
        self._sender = Sender(self._process.stdin)
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def wait_until_ready(self) -> bool:
        """Wait while the default solver loads or compiles. False if the process ended instead."""
        return self._messages.get() is Signal.READY

    def perform(self, ticket: Ticket) -> None:
        """Run the ticket's task, and record on it what comes back."""
        self._send(ticket.task)
        told_to_stop = False
        while not _overdue(ticket):
            if ticket.stopped and not told_to_stop:
                self._send(Signal.STOP)
                told_to_stop = True
            try:
                message = self._messages.get(timeout=POLL)
            except Empty:
                continue
            match message:
                case Signal.STARTED:
                    ticket.start_case()
                case Progress():
                    ticket.progress = message
                case Result():
                    ticket.add(message)
                case Failure():
                    ticket.failure = message.message
                case Signal.FINISHED:
                    return
                case None:
                    ticket.failure = "the solver's process ended unexpectedly"
                    break
        self.end()
        if not ticket.stopped and not ticket.failure:
            ticket.failure = "the solver overran its time limit and was ended"
        ticket.keep_best()

    def end(self) -> None:
        self._process.kill()
        self._process.wait()
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()

    def _send(self, message: object) -> None:
        with suppress(OSError, ValueError):  # the process has gone, which `_listen` reports
            self._sender(message)

    def _listen(self) -> None:
        assert self._process.stdout
        try:
            with self._process.stdout as pipe:
                for message in received(pipe):
                    self._messages.put(message)
        finally:
            self._messages.put(None)


def _overdue(ticket: Ticket) -> bool:
    overran = ticket.phase is Phase.RUNNING and ticket.seconds > ticket.case.time_limit + OVERRUN_GRACE
    return overran or time.monotonic() > ticket.stopped_at + STOP_GRACE
