"""A lock on each folder of the cache, so that a process waits for another's compiled code instead of making its own.

The system lifts the lock of a process that ends. A process holds one at most, so no two can wait for each other.
"""

import errno
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO


class FolderLock:
    def __init__(self) -> None:
        self._guard = threading.RLock()
        self._folder: Path | None = None
        self._file: IO[bytes] | None = None
        self._keepers = 0
        self.busy = False
        """Whether a thread is inside `on`."""

    @contextmanager
    def on(self, folder: Path) -> Iterator[None]:
        """Wait for the other threads, and for the process that has `folder`. One that cannot be written has no lock."""
        with self._guard, self.kept():
            self.busy = True
            try:
                if folder != self._folder:
                    self._release()
                    self._take(folder)
                yield
            finally:
                self.busy = False

    @contextmanager
    def kept(self) -> Iterator[None]:
        """Keep a folder between its functions. They share inner ones, which another process would compile again."""
        with self._guard:
            self._keepers += 1
        try:
            yield
        finally:
            with self._guard:
                self._keepers -= 1
                if not self._keepers:
                    self._release()

    def _take(self, folder: Path) -> None:
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            self._file = (folder / "lock").open("ab")
            _lock(self._file.fileno())
            self._folder = folder

    def _release(self) -> None:
        if self._file:
            self._file.close()
        self._folder = self._file = None


if sys.platform == "win32":
    import msvcrt

    def _lock(file: int) -> None:
        while True:
            try:
                return msvcrt.locking(file, msvcrt.LK_LOCK, 1)
            except OSError as error:
                if error.errno != errno.EDEADLOCK:  # which says that ten seconds have passed
                    raise

else:
    import fcntl

    def _lock(file: int) -> None:
        fcntl.flock(file, fcntl.LOCK_EX)


LOCK = FolderLock()
