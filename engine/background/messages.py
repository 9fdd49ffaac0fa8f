"""What passes, pickled, over the pipes between a pool and its own worker processes.

To the worker go a `Task` and `Signal.STOP`. From it come `READY` once, and then for each task `STARTED`, any number
of `Progress` and `Result`, a `Failure` if it failed, and `FINISHED`.
"""

import pickle
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import IO


class Signal(Enum):
    STOP = auto()
    READY = auto()
    STARTED = auto()
    FINISHED = auto()


@dataclass(frozen=True)
class Failure:
    message: str


class Sender:
    """Writes whole messages, from any thread."""

    def __init__(self, pipe: IO[bytes]) -> None:
        self._pipe, self._lock = pipe, threading.Lock()

    def __call__(self, message: object) -> None:
        data = pickle.dumps(message)
        with self._lock:
            self._pipe.write(data)
            self._pipe.flush()


def received(pipe: IO[bytes]) -> Iterator[object]:
    """Each message, until the other side has gone."""
    while True:
        try:
            yield pickle.load(pipe)
        except (EOFError, OSError, pickle.UnpicklingError):
            return
