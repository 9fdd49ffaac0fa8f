"""A worker process: it takes tasks from standard input, one at a time, and ends when that closes."""

import os
import signal
import threading
import traceback
from dataclasses import dataclass
from queue import SimpleQueue
from typing import IO, cast

from engine.background import processes
from engine.background.compiling import SecondCompiler, once_compiling, reporting
from engine.background.messages import Failure, Sender, Signal, Turn, Unfinished, received
from engine.model import RondoError
from engine.solvers.case import GRANTED_THREADS
from engine.solvers.solve import prepare

WORTH_RESUMING = 0.25
"""A search with fewer seconds left than this is over."""
SECOND = SecondCompiler(behind=True)


@dataclass
class Requests:
    """The pool's wishes for one turn, and its solves' stop signal."""

    stop: bool = False
    give_way: bool = False
    interruptible: bool = False

    def is_set(self) -> bool:
        return self.stop or (self.give_way and self.interruptible)


Inbox = SimpleQueue[tuple[Turn, Requests]]


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent, whose end closes the pipe
    incoming, outgoing = private_pipes()
    send, inbox = Sender(outgoing), Inbox()
    threading.Thread(target=listen, args=(incoming, inbox), daemon=True).start()
    try:
        send(greeting := start_up(send))
        while greeting is Signal.READY:
            send(perform(*inbox.get(), send))
    except BrokenPipeError:
        pass
    processes.end_self()


def start_up(send: Sender) -> Signal | Failure:
    try:
        load("auto", send)
    except Exception as error:
        traceback.print_exc()
        cause = ": ".join([type(error).__name__, *str(error).strip().splitlines()[:1]])
        return Failure(f"the solver could not be loaded or compiled ({cause}); the terminal that runs Rondo says more")
    return Signal.READY


def load(solver: str, send: Sender) -> None:
    """Nobody should wait for a process that has only spare time, so a method that is asked for is compiled here."""
    with once_compiling(SECOND.start if solver == "auto" else SECOND.end), reporting(solver, send):
        prepare(solver)


def private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Take the pipes off the standard streams, where a solver's library might print or read."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return pipes


def listen(pipe: IO[bytes], inbox: Inbox) -> None:
    requests = Requests()
    try:
        for message in received(pipe):
            if message is Signal.STOP:
                requests.stop = True
            elif message is Signal.GIVE_WAY:
                requests.give_way = True
            else:
                requests = Requests()
                inbox.put((cast(Turn, message), requests))
    except Exception:
        traceback.print_exc()
    processes.end_self()  # also in the middle of a solve: nobody is left to want it


def perform(turn: Turn, requests: Requests, send: Sender) -> Signal:
    try:
        return solve_cases(turn, requests, send)
    except BrokenPipeError:
        raise
    except RondoError as error:
        send(Failure(str(error)))
    except MemoryError:
        send(Failure("the solver ran out of memory"))
    except Exception as error:
        traceback.print_exc()
        send(Failure(f"the solver failed, which is a fault in Rondo ({type(error).__name__}: {error})"))
    return Signal.FINISHED


def solve_cases(turn: Turn, requests: Requests, send: Sender) -> Signal:
    cases = list(turn.task.cases)
    if cases:
        load(cases[0].solver, send)
    GRANTED_THREADS.set(turn.threads)
    send(Signal.STARTED)
    requests.interruptible = bool(cases) and cases[0].interruptible
    for result in turn.task.run(send, requests):
        case = cases.pop(0) if cases else None
        giving_way = requests.give_way and not requests.stop
        if giving_way and case and case.interruptible:
            could_be_leaner = result.average_wip is not None and not result.wip_proved
            undecided = result.status in ("feasible", "unknown") or could_be_leaner
            if undecided and result.seconds < case.time_limit - WORTH_RESUMING:
                send(Unfinished(result))
                return Signal.GAVE_WAY
        send(result)
        if requests.stop:
            break
        if giving_way and cases:
            return Signal.GAVE_WAY
        if case and cases and cases[0].solver != case.solver:
            load(cases[0].solver, send)
            send(Signal.LOADED)
        requests.interruptible = bool(cases) and cases[0].interruptible
    return Signal.FINISHED


if __name__ == "__main__":
    main()
