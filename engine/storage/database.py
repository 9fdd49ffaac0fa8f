"""The SQLite file that holds every workspace of this user's server. Nothing lists them: the id is the only key."""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from engine.model import RondoError
from engine.storage.migrations import VERSION

FILE_NAME = "workspaces.sqlite"
LOCK_PATIENCE = 20
"""Seconds to wait for another save to end."""
SCHEMA = "CREATE TABLE IF NOT EXISTS workspaces (id TEXT PRIMARY KEY, saved TEXT NOT NULL, document TEXT NOT NULL)"


class StorageError(RondoError):
    """The database cannot be used. It is left as it is."""


def data_folder() -> Path:
    return Path(os.environ.get("RONDO_DATA_DIR") or user_data_path("rondo", appauthor=False)).expanduser()


def new_id() -> str:
    """128 random bits."""
    return secrets.token_urlsafe(16)


class Database:
    """Each call is one transaction on a connection of its own, so threads and processes may share the file.

    Each row is a document of its own version, which is migrated as it is read. The file's `user_version` is the
    highest of them, so that an older Rondo, even one that is still running, never saves over a newer one's work.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self.path = (folder or data_folder()) / FILE_NAME

    def load(self, workspace_id: str) -> str | None:
        with self._transaction() as connection:
            row = connection.execute("SELECT document FROM workspaces WHERE id = ?", (workspace_id,)).fetchone()
        return row[0] if row else None

    def save(self, workspace_id: str, document: str) -> None:
        with self._transaction() as connection:
            statement = "INSERT OR REPLACE INTO workspaces VALUES (?, datetime('now'), ?)"
            connection.execute(statement, (workspace_id, document))
            connection.execute(f"PRAGMA user_version = {VERSION}")

    def delete(self, workspace_id: str) -> None:
        with self._transaction() as connection:
            connection.execute("DELETE FROM workspaces WHERE id = ?", (workspace_id,))

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            if not self.path.exists():
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self.path.touch(0o600)  # other accounts on the machine must not read the ids
            with closing(sqlite3.connect(self.path, timeout=LOCK_PATIENCE)) as connection, connection:
                self._prepare(connection)
                yield connection
        except (sqlite3.Error, OSError) as error:
            raise StorageError(f"{self.path} cannot be used: {getattr(error, 'strerror', None) or error}") from None

    def _prepare(self, connection: sqlite3.Connection) -> None:
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version > VERSION:
            raise StorageError(f"{self.path} was made by a newer Rondo: update this one")
        if not version:
            connection.executescript(f"BEGIN IMMEDIATE; {SCHEMA}; PRAGMA user_version = {VERSION}; COMMIT")
        connection.execute("PRAGMA secure_delete = ON")  # what is deleted does not linger in the file
