"""What passes, pickled, over the pipes between a pool and its own worker processes.

To the worker go a `Turn`, `STOP` and `GIVE_WAY`. From it come `READY` once, and then for each turn `STARTED`, any
number of `Progress` and `Result`, an `Unfinished` if it gave way within a case, a `Failure` if it failed, and last
`FINISHED` or `GAVE_WAY`. `LOADED` comes before a case that has another solver than the last. Any number of `Compiling`
may precede `READY`, `STARTED` and `LOADED`. A worker that cannot start sends a `Failure` instead of `READY`.
"""

import pickle
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import IO

from engine.background.tasks import Task
from engine.model import Result


class Signal(Enum):
    STOP = auto()
    GIVE_WAY = auto()
    READY = auto()
    STARTED = auto()
    LOADED = auto()
    FINISHED = auto()
    GAVE_WAY = auto()


@dataclass(frozen=True)
class Turn:
    task: Task
    threads: int


@dataclass(frozen=True)
class Unfinished:
    """How far a search had come when it gave way."""

    result: Result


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
