import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, load
from engine.formats import read_files
from engine.formats.files import SUFFIXES, group_by_shop

JSON = b'{"format": 1, "machines": ["M0"], "jobs": [{"name": "J1", "operations": [{"times": {"M0": 3}}]}]}'
TABLE = b"job,machine,time\nJ1,M0,3\n"
TEXT = b"# job, machine, time\n1 1\n0 3\n"
SETUPS = b"machine,from,to,time\nM0,J1,J1,2\n"


def faults_of(*files):
    with pytest.raises(InputError) as refusal:
        read_files(files)
    return refusal.value.faults


@pytest.mark.parametrize("data", [TABLE, TEXT, JSON])
def test_the_content_tells_the_format(data):
    assert read_files([("shop", data)]) == read_files([("shop.json", JSON)])


def test_a_table_adds_setups_to_any_shop_that_has_none():
    assert read_files([("s.csv", SETUPS), ("a.txt", TEXT)]).setups == {"M0": {"J1": {"J1": 2}}}
    with_setups = JSON[:-1] + b', "setups": {"M0": {"J1": {"J1": 1}}}}'
    assert faults_of(("a.json", with_setups), ("s.csv", SETUPS)) == ("s.csv: the shop's own file has setups already",)


def test_two_shops_are_not_merged():
    assert faults_of(("a.json", JSON), ("b.csv", TABLE)) == (
        "a.json and b.csv each describe a shop; give one at a time",
    )


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b" \n", "is empty"), (b"T\xfcr", "not UTF-8"), (b"PK\x03\x04", "save each table"), (b"Dear all", "not a JSON")],
)
def test_a_file_that_holds_no_shop_is_one_fault(data, cause):
    (fault,) = faults_of(("upload", data), ("s.csv", SETUPS))
    assert fault.startswith("upload: ") and cause in fault


def test_load_names_each_path_that_it_cannot_read(tmp_path):
    with pytest.raises(InputError) as refusal:
        load(tmp_path / "gone.json", tmp_path)
    gone, folder = refusal.value.faults
    assert "gone.json" in gone and "folder" in folder


def test_setups_join_the_shop_before_them_or_else_the_first(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, data in {"a.csv": TABLE, "b.json": JSON, "s.csv": SETUPS, "t.csv": SETUPS}.items():
        (tmp_path / name).write_bytes(data)
    groups = group_by_shop(["s.csv", "a.csv", "gone.csv", "b.json", "t.csv"])
    assert groups == [["a.csv", "s.csv"], ["gone.csv"], ["b.json", "t.csv"]]


@given(st.sampled_from([JSON, TABLE, TEXT, SETUPS]), st.sampled_from(SUFFIXES), st.integers(0, 99), st.binary())
def test_a_damaged_file_gives_a_shop_or_faults(data, suffix, at, noise):
    try:
        assert read_files([(f"a{suffix}", data[:at] + noise + data[at + 1 :])]).jobs
    except InputError as error:
        assert error.faults
