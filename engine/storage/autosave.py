"""One workspace's row in the database, kept up to date."""

import json
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from engine.model import RondoError
from engine.storage.database import Database, revision_of
from engine.storage.document import read_workspace, write_workspace
from engine.storage.merging import merged
from engine.storage.records import SavedWorkspace


class Autosave:
    """A save goes only over the revision that was read. What another server has saved since is joined in.

    `last` is what the row held at `revision`. `failure` says why the last save did not work. The next one tries again.
    """

    def __init__(
        self, database: Database, workspace_id: str, last: SavedWorkspace | None = None, revision: str | None = None
    ) -> None:
        self.database, self.id, self.revision = database, workspace_id, revision
        self.failure = ""
        self.deleted = False
        self._last = last
        self._joined: SavedWorkspace | None = None
        """What the row holds, while that is more than this side's `_last` state."""
        self._lock = threading.Lock()

    def keep(self, current: Callable[[], SavedWorkspace]) -> None:
        """Save, if anything has changed. `current` is asked under the lock, so an older state never wins."""
        with self._lock:
            if self.deleted or (workspace := current()) == self._last:
                return
            if self._last and workspace.shops[0] == self._last.shops[0]:  # the older object has its text ready
                workspace = replace(workspace, shops=(self._last.shops[0], *workspace.shops[1:]))
            try:
                while not self._save(workspace):
                    self._read()
            except RondoError as error:
                self.failure = str(error)
            else:
                self.failure, self._last = "", workspace

    def catch_up(self, current: Callable[[], SavedWorkspace], take: Callable[[SavedWorkspace], None]) -> bool:
        """If another server has saved, hand `take` the state that has the work of both.

        True if another server has deleted the row, while nothing here is waiting to be saved.
        """
        with self._lock, suppress(RondoError):  # the next save reports it
            revision = self.database.revision(self.id)
            if not self.deleted and revision not in (None, self.revision):
                self._read()
            if stored := self._joined:
                own = current()
                take(both := merged(self._last, own, stored))
                self._last, self._joined = both if own == self._last else stored, None
            return bool(self.revision) and revision is None and current() == self._last
        return False

    def delete(self) -> None:
        """For good: no later save brings it back."""
        with self._lock:
            self.database.delete(self.id)
            self.deleted = True

    def _save(self, own: SavedWorkspace) -> bool:
        whole = merged(self._last, own, self._joined) if self._joined else own
        if not self.database.save(self.id, document := write_workspace(whole), over=self.revision):
            return False
        self.revision, self._joined = revision_of(document), self._joined and whole
        return True

    def _read(self) -> None:
        document = self.database.load(self.id)
        self._joined = read_workspace(document, trusted=True) if document else None
        self.revision = revision_of(document)


def plain_values(values: Mapping[str, Any]) -> dict[str, Any]:
    """A copy as it will read back. What JSON cannot hold is left out."""
    plain = {}
    for name, value in list(values.items()):
        with suppress(TypeError, ValueError):
            plain[name] = json.loads(json.dumps(value, allow_nan=False))
    return plain
