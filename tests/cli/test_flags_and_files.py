"""Orders, solver options, models, exports and files that leave a question open."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import highspy
import openpyxl
import pytest

from engine.cli import commands, installation
from engine.solvers.registry import SOLVERS


@pytest.fixture(autouse=True)
def files(rondo):
    assert rondo("examples --copy-to .")[0] == 0
    Path("line.csv").write_text("job,machine,time\n=1+1,A,4.5\n=1+1,B,4\n")


def solved(rondo, command):
    status, out, err = rondo(f"solve {command} --json")
    assert status == 0, err
    return json.loads(out)


@pytest.mark.parametrize(
    ("shop", "flags", "value"),
    [
        ("three-point-times", "--estimate pert --height 1 --height-per machine", 272),
        ("three-point-times", "--estimate pert --objective makespan", 279),
        ("cycle-shop-four-jobs", "--objective cycle-time --height 1 --height-per machine", 30),
        ("cycle-shop-four-jobs", "--objective makespan", 31),
        ("robot-two-jobs", "--buffers blocking --robot --height 2", 24),
    ],
)
def test_the_papers_orders(rondo, shop, flags, value):
    assert solved(rondo, f"{shop}.json --order {shop}.order.json {flags}")["value"] == value


def test_an_order_is_optimal_only_for_itself_and_a_deadlock_is_infeasible(rondo):
    assert "proved optimal for this order" in rondo("solve robot-two-jobs.json --order robot-two-jobs.order.json")[1]
    status, out, _ = rondo("solve robot-two-jobs.json --order robot-two-jobs-deadlock.order.json --json")
    assert (status, json.loads(out)["status"]) == (1, "infeasible")


def test_options_are_listed_and_reach_the_solver(rondo, monkeypatch):
    assert "backend=highs" in rondo("solvers line.csv")[1]
    given, solve = [], commands.solve
    monkeypatch.setattr(commands, "solve", lambda *shop, **how: given.append(how["options"]) or solve(*shop, **how))
    assert solved(rondo, "line.csv --solver milp --option backend=cbc")["value"] == 4.5
    assert given == [{"backend": "cbc"}]


@pytest.mark.parametrize("name", ["shop.lp", "shop.MPS"])
def test_another_program_reads_the_model(rondo, name):
    assert rondo(f"model heights.json --out {name}")[0] == 0
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(Path(name).rename(name.lower())))
    assert highs.getNumCol() > 0 and highs.getNumRow() > 0


def test_exports_in_a_spreadsheets_style_with_clock_times(rondo):
    style = "--csv-separator semicolon --csv-decimal comma --start 2030-03-04T06:00 --time-unit h"
    solved(rondo, f"line.csv --height 1 --csv out.csv --excel out.xlsx --html out.html --cycles 2 {style}")
    rows = list(csv.DictReader(Path("out.csv").read_text().splitlines(), delimiter=";"))
    assert (len(rows), rows[0]["job"], rows[0]["end"]) == (4, "'=1+1", "4,5")
    assert any(cell.startswith("2030-03-04 10:30") for cell in rows[0].values())
    cells = [cell for sheet in openpyxl.load_workbook("out.xlsx") for row in sheet.rows for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert "=1+1" in Path("out.html").read_text(encoding="utf-8")


def test_a_column_is_named_and_what_is_left_out_is_noted(rondo):
    Path("odd.csv").write_text("job,machine,Zork,Blurb\nJ,A,4,7\n")
    assert "--column" in rondo("solve odd.csv")[2]
    status, out, err = rondo("solve odd.csv --column Zork=time --json")
    assert (status, json.loads(out)["value"]) == (0, 4) and "note: " in err and "Blurb" in err


def test_a_table_of_setups_with_a_named_column_joins_its_shop(rondo):
    Path("odd.csv").write_text("machine,Zork,to,time\nA,=1+1,=1+1,2\n")
    assert solved(rondo, "line.csv odd.csv --column Zork=from")["value"] == 6.5


def test_the_code_page_and_the_decimal_mark_are_named(rondo):
    Path("czech.csv").write_bytes("job;machine;time\nDveře;A;1.250\n".encode("cp1250"))
    result = solved(rondo, "czech.csv --encoding cp1250 --decimal-mark comma")
    assert (result["operations"][0]["job"], result["value"]) == ("Dveře", 1250)


def test_one_of_several_instances_is_chosen(rondo):
    shop = " +++++\n\n instance {}\n\n +++++\n A shop\n 1 2\n 0 {} 1 2\n"
    Path("many.txt").write_text(shop.format("one", 5) + shop.format("two", 7) + " +++++\n")
    assert "--instance" in rondo("solve many.txt")[2]
    assert [solved(rondo, f"many.txt --instance {choice}")["value"] for choice in ("two", "1")] == [7, 5]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve line.csv --order gone.json", "gone.json"),
        ("solve line.csv --order robot-two-jobs.order.json --solver milp", "takes no --solver"),
        ("solve line.csv --order heights.json --csv heights.json", "would overwrite"),
        ("solve line.csv --option backend=cbc", "auto has no option 'backend'"),
        ("solve line.csv --solver milp --option backend", "with = between"),
        ("solve line.csv --csv a.csv --html a.csv", "would overwrite"),
        ("solve line.csv --csv a.csv --start 2030-03-04", "add --time-unit"),
        ("solve line.csv --start Monday", "a date and time"),
        ("solve line.csv --cycles 1001", "1000 at most"),
        ("model line.csv --out shop.txt", ".lp or .mps"),
        ("model line.csv --out shop.lp --solver auto", "invalid choice"),
        ("examples --copy-to line.csv", "cannot be written"),
    ],
)
def test_refusals(rondo, command, cause):
    status, out, err = rondo(command)
    assert (status, out) == (2, "") and cause in err


def test_examples_are_listed_and_never_overwrite_a_file(rondo):
    assert "heights.json" in rondo("examples")[1]
    Path("heights.json").write_text("mine")
    assert "Copied 0 files" in rondo("examples --copy-to .")[1]
    assert Path("heights.json").read_text() == "mine"


def test_prepare_names_each_solver_as_it_compiles(rondo, monkeypatch):
    prepared = []
    monkeypatch.setattr(installation, "prepare", prepared.append)
    status, _, err = rondo("prepare")
    assert (status, prepared) == (0, list(SOLVERS)) and all(f": {name} ..." in err for name in SOLVERS)


@pytest.mark.parametrize("command", ["", "dashboard", "--server.port 1", "dashboard --server.port 1"])
def test_the_dashboard_is_the_default_command(rondo, monkeypatch, command):
    calls = []
    monkeypatch.setattr("engine.cli.run_dashboard", lambda options: calls.append(options) or 0)
    rondo(command)
    assert calls == [command.removeprefix("dashboard").split()]


def test_a_plain_solve_loads_no_heavy_library():
    heavy = "pandas", "plotly", "networkx", "pulp", "ortools", "openpyxl", "streamlit", "dask"
    code = (
        f"import sys, engine.cli as c; c.main(['solve', sys.argv[1]]); print([m for m in {heavy} if m in sys.modules])"
    )
    command = [sys.executable, "-c", code, Path("line.csv").resolve()]
    run = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, check=True)
    assert "proved optimal" in run.stdout and run.stdout.endswith("[]\n")
