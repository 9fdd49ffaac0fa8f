"""One workspace's row in the database, kept up to date."""

import json
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from engine.model import RondoError
from engine.storage.database import Database
from engine.storage.document import write_workspace
from engine.storage.records import SavedWorkspace


class Autosave:
    """`failure` says why the last save did not work. The next one tries again."""

    def __init__(self, database: Database, workspace_id: str, last: SavedWorkspace | None = None) -> None:
        self.database, self.id = database, workspace_id
        self.failure = ""
        self.deleted = False
        self._last = last
        self._lock = threading.Lock()

    def keep(self, current: Callable[[], SavedWorkspace]) -> None:
        """Save, if anything has changed. `current` is asked under the lock, so an older state never wins."""
        with self._lock:
            if self.deleted or (workspace := current()) == self._last:
                return
            if self._last and workspace.shops[0] == self._last.shops[0]:  # the older object has its text ready
                workspace = replace(workspace, shops=(self._last.shops[0], *workspace.shops[1:]))
            try:
                self.database.save(self.id, write_workspace(workspace))
            except RondoError as error:
                self.failure = str(error)
            else:
                self.failure, self._last = "", workspace

    def delete(self) -> None:
        """For good: no later save brings it back."""
        with self._lock:
            self.database.delete(self.id)
            self.deleted = True


def plain_values(values: Mapping[str, Any]) -> dict[str, Any]:
    """A copy as it will read back. What JSON cannot hold is left out."""
    plain = {}
    for name, value in list(values.items()):
        with suppress(TypeError, ValueError):
            plain[name] = json.loads(json.dumps(value, allow_nan=False))
    return plain
