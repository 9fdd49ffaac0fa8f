import pytest

from engine import InputError, load
from engine.formats import Hints, read_files
from engine.formats.files import group_by_shop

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
    [
        (b" \n", "is empty"),
        (b"\x89PNG\0\0", "neither text"),
        (b"PK\x03\x04", "damaged"),
        (b"Dear all", "not a JSON"),
        (b"\xd0\xcf\x11\xe0", "save it as a plain .xlsx"),
        (b"<html><table>", "web page"),
    ],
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


def test_load_takes_hints_and_warns_of_what_it_leaves_out(tmp_path):
    (tmp_path / "a.csv").write_bytes("job;machine;Norm;Cost\nŁódź;M0;1.250;9\n".encode("cp1250"))
    with pytest.warns(UserWarning, match="the column 'Cost' is not used"):
        shop = load(tmp_path / "a.csv", columns={"norm": "time"}, encoding="cp1250", decimal_mark="comma")
    assert (shop.jobs[0].name, shop.jobs[0].operations[0].times) == ("Łódź", {"M0": 1250})


@pytest.mark.parametrize(
    ("hints", "cause"),
    [({"columns": {"a": "colour"}}, "cannot mean 'colour'"), ({"decimal_mark": "dot"}, "point or comma")],
)
def test_a_wrong_hint_is_named(hints, cause):
    with pytest.raises(InputError, match=cause):
        read_files([("a.csv", TABLE)], Hints(**hints))
