import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from engine import Variant
from engine.editing import blank_shop
from engine.storage import Database, SavedShop, SavedWorkspace, StorageError, new_id, read_workspace
from engine.storage.autosave import Autosave, plain_values
from engine.storage.migrations import VERSION

ROOT = Path(__file__).resolve().parents[2]
SAVE_AND_HANG = """
import sys, time
from pathlib import Path
from engine.storage import Database

class Hanging(Database):
    def _prepare(self, connection):
        super()._prepare(connection)
        connection.set_trace_callback(lambda statement: statement == "COMMIT" and hang())

def hang():
    print("saving", flush=True)
    time.sleep(600)

# Too large for SQLite's cache, so that the file itself is half overwritten before the commit.
folder = Path(sys.argv[1])
Hanging(folder).save("id", "x" * 8_000_000, over=Database(folder).revision("id"))
"""


def workspace(**view):
    return SavedWorkspace((SavedShop(blank_shop(), Variant()),), view=view)


def test_a_kill_during_a_save_leaves_the_last_good_workspace(tmp_path):
    database, good = Database(tmp_path), workspace(notes=["good " * 1000] * 20)
    Autosave(database, "id").keep(lambda: good)
    before = database.path.read_bytes()
    with subprocess.Popen([sys.executable, "-c", SAVE_AND_HANG, tmp_path], cwd=ROOT, stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline().strip() == b"saving"
        finally:
            child.kill()
    assert database.path.read_bytes()[: len(before)] != before
    assert read_workspace(database.load("id")) == good
    Autosave(database, "id", good).keep(lambda: workspace(later=True))
    assert read_workspace(database.load("id")).view == {"later": True}


def test_thirty_visitors_save_at_once_and_each_gets_their_own_back(tmp_path):
    ids = [new_id() for _ in range(30)]
    with ThreadPoolExecutor(len(ids)) as threads:
        list(threads.map(lambda own: Database(tmp_path / "new").save(own, f"work of {own}"), ids))
    database = Database(tmp_path / "new")
    assert [database.load(own) for own in ids] == [f"work of {own}" for own in ids]
    assert [database.load(guess) for guess in ("", "%", ids[0][:-1], "' OR '1'='1")] == [None] * 4


def test_a_deleted_workspace_leaves_no_trace_and_does_not_come_back(tmp_path):
    autosave = Autosave(Database(tmp_path), "id")
    autosave.keep(lambda: workspace(notes="secret " * 2000))
    autosave.delete()
    autosave.keep(lambda: workspace(notes="secret"))
    assert autosave.database.load("id") is None
    assert b"secret" not in autosave.database.path.read_bytes()


def test_a_save_that_fails_is_reported_and_tried_again(tmp_path):
    (tmp_path / "data").write_text("a file where the folder should be")
    autosave = Autosave(Database(tmp_path / "data"), "id")
    autosave.keep(workspace)
    assert "cannot be used" in autosave.failure
    (tmp_path / "data").unlink()
    autosave.keep(workspace)
    assert (autosave.failure, read_workspace(autosave.database.load("id"))) == ("", workspace())


@pytest.mark.parametrize("reason", ["newer Rondo", "not a database"])
def test_a_database_that_cannot_be_read_is_left_as_it_is(tmp_path, reason):
    database = Database(tmp_path)
    with closing(sqlite3.connect(database.path)) as connection:
        connection.execute(f"PRAGMA user_version = {VERSION + 1}")
    if reason == "not a database":
        database.path.write_bytes(b"something else " * 100)
    before = database.path.read_bytes()
    with pytest.raises(StorageError, match=reason):
        database.save("id", "work")
    assert database.path.read_bytes() == before


def test_the_setting_chooses_the_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("RONDO_DATA_DIR", str(tmp_path))
    assert Database().path == tmp_path / "workspaces.sqlite"


def test_a_control_whose_value_is_not_plain_does_not_stop_the_save():
    assert plain_values({"pair": (1, 2), "clock": time, "gap": float("nan")}) == {"pair": [1, 2]}


def test_the_time_to_wait_for_a_lock_is_given_by_name(tmp_path, monkeypatch):
    """Python 3.15 takes only the path by position."""
    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda path, *, timeout: connect(path, timeout=timeout))
    assert Database(tmp_path).save("id", "work")
