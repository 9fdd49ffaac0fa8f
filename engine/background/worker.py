"""The pool's side of one worker process."""

import threading
import time
from contextlib import suppress
from queue import Empty, SimpleQueue

from engine.background import processes
from engine.background.messages import Failure, Sender, Signal, Turn, Unfinished, received
from engine.background.ticket import Phase, Ticket
from engine.jit_progress import Compiling
from engine.model import Progress, Result

STOP_GRACE = 3.0
"""Seconds that a solver has to obey Stop before its process is ended."""
OVERRUN_GRACE = 30.0
"""The same for its time limit."""
POLL = 0.05
ENDED_EARLY = "the solver could not start; if the terminal that runs Rondo does not say why, free some memory"


class Worker:
    def __init__(self) -> None:
        self._process = processes.start_worker()
        self._messages: SimpleQueue[object] = SimpleQueue()
        self._ending = threading.Lock()
        self.alive = True
        self.compiling: Compiling | None = None
        """How far it has come, if it has to compile before it is ready."""
        assert self._process.stdin
        self._sender = Sender(self._process.stdin)
        threading.Thread(target=self._listen, daemon=True).start()

    def wait_until_ready(self) -> str | None:
        """Wait while the default solver loads or compiles. If it fails to, say why."""
        while isinstance(message := self._messages.get(), Compiling):
            self.compiling = message
        if message is Signal.READY:
            return None
        self.end()
        return message.message if isinstance(message, Failure) else ENDED_EARLY

    def perform(self, ticket: Ticket) -> bool:
        """Give the ticket's task a turn, and record on it what comes back. False if it needs another."""
        self._send(Turn(ticket.remaining_task(), ticket.threads))
        told: set[Signal] = set()
        while not _overdue(ticket):
            for request, due in (Signal.STOP, ticket.stopped), (Signal.GIVE_WAY, ticket.giving_way):
                if due and request not in told:
                    self._send(request)
                    told.add(request)
            try:
                message = self._messages.get(timeout=POLL)
            except Empty:
                continue
            match message:
                case Signal.STARTED:
                    ticket.start_turn()
                case Compiling():
                    ticket.pause_for(message)
                case Signal.LOADED:
                    ticket.start_case()
                case Progress():
                    ticket.report(message)
                case Result():
                    ticket.add(message)
                case Unfinished():
                    ticket.carry(message.result)
                case Failure():
                    ticket.failure = message.message
                    _keep_best(ticket)
                case Signal.FINISHED | Signal.GAVE_WAY:
                    return message is Signal.FINISHED
                case None:
                    ticket.failure = "the solver's process ended unexpectedly"
                    break
        self.end()
        if not ticket.stopped and not ticket.failure:
            ticket.failure = "the solver overran its time limit and was ended"
        _keep_best(ticket)
        return True

    def end(self) -> None:
        with self._ending:
            if not self.alive:
                return
            processes.end_family(self._process.pid)
            self._process.kill()
            self._process.wait()
            self.alive = False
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
            self.end()
            self._messages.put(None)


def _keep_best(ticket: Ticket) -> None:
    try:
        ticket.keep_best()
    except Exception as error:  # the plan may be the very fault that ended the solver
        ticket.failure = ticket.failure or f"the best schedule so far could not be kept ({error})"


def _overdue(ticket: Ticket) -> bool:
    overran = ticket.phase is Phase.RUNNING and ticket.seconds > ticket.case.time_limit + OVERRUN_GRACE
    return overran or time.monotonic() > ticket.stopped_at + STOP_GRACE
