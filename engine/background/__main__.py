"""A worker process: it takes tasks from standard input, one at a time, and ends when that closes."""

import os
import signal
import threading
import traceback
from queue import SimpleQueue
from typing import IO, cast

from engine.background.messages import Failure, Sender, Signal, received
from engine.background.tasks import Task
from engine.model import RondoError
from engine.solvers.solve import prepare

Inbox = SimpleQueue[tuple[Task, threading.Event]]


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent, whose end closes the pipe
    incoming, outgoing = private_pipes()
    send, inbox = Sender(outgoing), Inbox()
    threading.Thread(target=listen, args=(incoming, inbox), daemon=True).start()
    prepare()
    send(Signal.READY)
    while True:
        perform(*inbox.get(), send)


def private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Take the pipes off the standard streams, where a solver's library might print or read."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return pipes


def listen(pipe: IO[bytes], inbox: Inbox) -> None:
    stop = threading.Event()
    try:
        for message in received(pipe):
            if message is Signal.STOP:
                stop.set()
            else:
                stop = threading.Event()
                inbox.put((cast(Task, message), stop))
    except Exception:
        traceback.print_exc()
    os._exit(0)  # also in the middle of a solve: nobody is left to want it


def perform(task: Task, stop: threading.Event, send: Sender) -> None:
    try:
        for solver in {case.solver for case in task.cases}:
            prepare(solver)
        send(Signal.STARTED)
        for result in task.run(send, stop):
            send(result)
            if stop.is_set():
                break
    except RondoError as error:
        send(Failure(str(error)))
    except Exception as error:
        traceback.print_exc()
        send(Failure(f"the solver failed, which is a fault in Rondo ({type(error).__name__}: {error})"))
    send(Signal.FINISHED)


if __name__ == "__main__":
    main()
