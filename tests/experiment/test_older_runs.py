"""`fixtures/runs-format-1.csv` was written by the first release, and must never be changed."""

import shutil
from pathlib import Path

import pytest

from engine import InputError
from engine.examples import DATA
from engine.experiment import record
from engine.exports import table_csv

RELEASED = Path(__file__).parent / "fixtures" / "runs-format-1.csv"


def test_the_runs_of_the_first_release_are_not_repeated(rondo):
    shutil.copy(RELEASED, "runs.csv")
    shutil.copy(DATA / "examples" / "heights.json", ".")
    status, _, err = rondo("experiment heights.json --variant height=1,2 --out runs.csv")
    assert status == 0 and "already holds 2 of the 2 runs" in err


def test_a_later_setting_adds_an_empty_column_to_an_older_file(tmp_path, monkeypatch):
    path, columns = Path(shutil.copy(RELEASED, tmp_path)), (*record.COLUMNS, "later")
    before = record.Record(path, set()).lines
    with monkeypatch.context() as patch:
        patch.setattr(record, "COLUMNS", columns)
        patch.setattr(record, "HEADER", table_csv(columns, []))
        for _ in range(2):
            assert record.Record(path, set()).lines == {key: line | {"later": ""} for key, line in before.items()}
    newer = path.read_bytes()
    with pytest.raises(InputError, match="not the file of an experiment"):
        record.Record(path, set())
    assert (len(before), path.read_bytes()) == (2, newer)
