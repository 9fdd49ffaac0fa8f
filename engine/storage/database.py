"""The SQLite file that holds every workspace of this user's server. Nothing lists them: the id is the only key."""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from platformdirs import user_data_path

from engine.model import RondoError
from engine.storage.migrations import VERSION

FILE_NAME = "workspaces.sqlite"
LOCK_PATIENCE = 20
"""Seconds to wait for another save to end."""
SCHEMA = "CREATE TABLE IF NOT EXISTS workspaces (id TEXT PRIMARY KEY, saved TEXT NOT NULL, document TEXT NOT NULL)"
HANDOUTS = (
    "CREATE TABLE IF NOT EXISTS handouts (id TEXT PRIMARY KEY, owner TEXT NOT NULL, saved TEXT NOT NULL, "
    "name TEXT NOT NULL, exercise INTEGER NOT NULL, document TEXT NOT NULL)"
)
"""Made with the first hand-out, so that reading never changes an older file."""
REVISION_LENGTH = 200
"""A document begins with its checksum, so its first characters tell one revision from another."""


class StorageError(RondoError):
    """The database cannot be used. It is left as it is."""


class Handout(NamedTuple):
    id: str
    saved: str
    name: str
    exercise: bool


def revision_of(document: str | None) -> str | None:
    return document and document[:REVISION_LENGTH]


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

    def revision(self, workspace_id: str) -> str | None:
        """None if there is no such workspace."""
        with self._transaction() as connection:
            return _revision(connection, workspace_id)

    def outline(self, workspace_id: str) -> tuple[str, list[str]]:
        """When it was saved, in the server's time, and the names of its shops. It is far quicker than reading it."""
        statement = (
            "SELECT strftime('%Y-%m-%d %H:%M', saved, 'localtime'), json_extract(shop.value, '$.instances[0].name') "
            "FROM workspaces, json_each(document, '$.content.shops') AS shop WHERE workspaces.id = ?"
        )
        with self._transaction() as connection:
            rows = connection.execute(statement, (workspace_id,)).fetchall()
        return rows[0][0] if rows else "", [name or "" for _, name in rows]

    def save(self, workspace_id: str, document: str, over: str | None = None) -> bool:
        """False, with nothing saved, if the row holds another revision than `over`."""
        with self._transaction(writing=True) as connection:
            if _revision(connection, workspace_id) not in (None, over):
                return False
            statement = "INSERT OR REPLACE INTO workspaces VALUES (?, datetime('now'), ?)"
            connection.execute(statement, (workspace_id, document))
            connection.execute(f"PRAGMA user_version = {VERSION}")
        return True

    def delete(self, workspace_id: str) -> None:
        """With what it has handed out."""
        with self._transaction(writing=True) as connection:
            connection.execute("DELETE FROM workspaces WHERE id = ?", (workspace_id,))
            _on_handouts(connection, "DELETE FROM handouts WHERE owner = ?", workspace_id)

    def add_handout(self, handout_id: str, owner: str, name: str, exercise: bool, document: str) -> None:
        with self._transaction(writing=True) as connection:
            connection.execute(HANDOUTS)
            statement = "INSERT INTO handouts VALUES (?, ?, datetime('now', 'localtime'), ?, ?, ?)"
            connection.execute(statement, (handout_id, owner, name, exercise, document))
            connection.execute(f"PRAGMA user_version = {VERSION}")

    def load_handout(self, handout_id: str) -> str | None:
        with self._transaction() as connection:
            rows = _on_handouts(connection, "SELECT document FROM handouts WHERE id = ?", handout_id)
        return rows[0][0] if rows else None

    def handouts_of(self, owner: str) -> list[Handout]:
        """The latest first."""
        statement = "SELECT id, saved, name, exercise FROM handouts WHERE owner = ? ORDER BY rowid DESC"
        with self._transaction() as connection:
            return [Handout._make((*row[:3], bool(row[3]))) for row in _on_handouts(connection, statement, owner)]

    def withdraw(self, handout_id: str, owner: str) -> None:
        with self._transaction(writing=True) as connection:
            _on_handouts(connection, "DELETE FROM handouts WHERE id = ? AND owner = ?", handout_id, owner)

    @contextmanager
    def _transaction(self, writing: bool = False) -> Iterator[sqlite3.Connection]:
        try:
            if not self.path.exists():
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self.path.touch(0o600)  # other accounts on the machine must not read the ids
            with closing(sqlite3.connect(self.path, timeout=LOCK_PATIENCE)) as connection, connection:
                self._prepare(connection)
                if writing:  # what is read from here on stays true until the commit
                    connection.execute("BEGIN IMMEDIATE")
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


def _revision(connection: sqlite3.Connection, workspace_id: str) -> str | None:
    statement = f"SELECT substr(document, 1, {REVISION_LENGTH}) FROM workspaces WHERE id = ?"
    row = connection.execute(statement, (workspace_id,)).fetchone()
    return row[0] if row else None


def _on_handouts(connection: sqlite3.Connection, statement: str, *values: str) -> list[Any]:
    exists = connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'handouts'").fetchone()
    return connection.execute(statement, values).fetchall() if exists else []
