import json
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import engine
from engine.cli import commands, waiting

FILES = {
    # One part through three machines takes 4 + 4 + 5 = 13: cycle time 13/h at job height h, and never below 5.
    "line.csv": "job,machine,time\nJ,A,4\nJ,B,4\nJ,C,5\n",
    "setups.csv": "machine,from,to,time\nC,J,J,1/3\n",
    "travel.csv": "from,to,time\n" + "".join(f"{a},{b},1\n" for a in "ABCS" for b in "ABCS" if a != b),
    "spoilt.csv": "job,machine,time,max_time\nJ,A,4,3\n",
    "bad.csv": "job,machine,time\nJ,A,x\nJ,B,-1\n",
    "own.json": '{"format": 1, "machines": ["A"], "time_unit": "min", "variant": {"height": 2, "whole_times": true},'
    '"jobs": [{"name": "J", "operations": [{"times": {"A": 3}}]}]}',
}


@pytest.fixture(autouse=True)
def files(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)


def lines(output):
    return [json.loads(line) for line in output.splitlines()]


def test_a_json_line_has_the_promised_fields(rondo):
    status, out, _ = rondo("solve line.csv setups.csv --json --workers 1 --seed 3 --iterations 1000")
    (result,) = lines(out)
    assert status == 0
    assert (result["format"], result["file"], result["solver"]) == (1, "line.csv", "auto")
    assert (result["value"], result["value_exact"]) == (5.3333333333, "16/3")
    assert 5 <= result["lower_bound"] <= result["value"]
    assert engine.Variant(**result["variant"]) == engine.Variant(setups="anticipatory")
    assert list(result["operations"][0]) == ["job", "copy", "step", "machine", "arrive", "start", "end", "leave"]


def test_flags_override_the_file_and_the_rest_of_its_settings_stay(rondo):
    (result,) = lines(rondo("solve own.json --json --height none --buffers no-wait")[1])
    assert engine.Variant(**result["variant"]) == engine.Variant(buffers="no-wait", whole_times=True)


def test_a_bad_file_does_not_stop_the_others(rondo):
    status, out, err = rondo("solve bad.csv spoilt.csv gone.json line.csv --json")
    results = lines(out)
    assert status == 2
    assert [result["status"] for result in results] == ["error", "infeasible", "error", "optimal"]
    assert all(result["value"] is None and result["message"] for result in results[:3])
    assert len({tuple(result) for result in results}) == 1
    assert "bad.csv row 2" in err and "bad.csv row 3" in err and "gone.json" in err


def test_infeasible_is_told_apart_from_bad_input(rondo):
    status, out, _ = rondo("solve spoilt.csv")
    assert status == 1 and out.startswith("spoilt.csv: infeasible: ")
    status, out, err = rondo("solve line.csv --robot")
    assert (status, out) == (2, "") and "line.csv: the variant has a robot" in err


def test_text_gives_the_value_the_rules_the_notes_and_the_schedule(rondo):
    out = rondo("solve own.json --setups anticipatory")[1]
    assert out.startswith("own.json: cycle time 3 min, proved optimal\n")
    assert "rules: unlimited storage, height 2 per shop, setups before the part arrives, whole times\n" in out
    assert "note: the shop lists no setup times" in out
    assert out.splitlines()[-1].split()[:8] == ["J", "1", "1", "A", "0", "0", "3", "3"]
    assert "cycle time 16/3 (5.33)" in rondo("solve line.csv setups.csv")[1]


def test_csv_export(rondo):
    status, out, _ = rondo("solve line.csv travel.csv --csv out.csv --moves-csv moves.csv --cycles 2")
    assert status == 0 and "robot carries" in out
    assert len(Path("out.csv").read_text().splitlines()) == 1 + 2 * 3
    assert len(Path("moves.csv").read_text().splitlines()) == 1 + 2 * 4


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve line.csv --csv line.csv", "would overwrite"),
        ("solve line.csv --csv gone/out.csv", "a folder that exists"),
        ("solve line.csv own.json --csv out.csv", "2 shops were given"),
        ("solve line.csv --height 0", "or none"),
        ("solve line.csv --time-limit nan", "positive number of seconds"),
        ("solve line.csv --workers 0", "at least 1"),
        ("solve line.csv --solver best", "invalid choice"),
        ("solvers bad.csv --json", "bad.csv row 2"),
        ("tradeoff line.csv --heights 4-1", "rising range"),
        ("tradeoff line.csv --wips 0-2", "caps from 1"),
        ("tradeoff line.csv --wips 1 --heights 1", "not allowed with"),
        ("tradeoff line.csv --heights 1 --objective makespan", "makespan has no height"),
    ],
)
def test_bad_commands(rondo, command, cause):
    status, out, err = rondo(command)
    assert (status, out) == (2, "") and cause in err
    assert Path("line.csv").read_text() == FILES["line.csv"]


def test_solvers(rondo):
    status, out, _ = rondo("solvers line.csv --json")
    auto = json.loads(out)[0]
    assert (status, auto["name"], auto["exact"], auto["applies"], auto["reason"]) == (0, "auto", True, True, None)
    assert rondo("solvers line.csv")[1].splitlines()[1].split()[:3] == ["auto", "yes", "yes"]


def test_tradeoff(rondo):
    status, out, _ = rondo("tradeoff line.csv --heights 4,1-3 --height-per job --json")
    assert status == 0
    curve = [(result["variant"]["height"], result["value_exact"]) for result in lines(out)]
    assert curve == [(1, "13"), (2, "13/2"), (3, "5"), (4, "5")]
    out = rondo("tradeoff line.csv --heights 1-4")[1]
    assert "height 2 per shop: cycle time 6.5" in out and "knee: the heights above 3" in out


def test_tradeoff_over_caps_has_a_line_for_each_also_beyond_the_bound(rondo):
    status, out, _ = rondo("tradeoff line.csv --wips 1-5 --json")
    curve = [(result["variant"]["max_wip"], result["value"], result["status"]) for result in lines(out)]
    assert (status, curve) == (0, [(cap, cycle, "optimal") for cap, cycle in enumerate([13, 6.5, 5, 5, 5], 1)])
    assert [result["average_wip"] for result in lines(out)] == [1, 2, 2.6, 2.6, 2.6]
    out = rondo("tradeoff line.csv --wips 2")[1]
    assert "at most 2 in the shop: cycle time 6.5, average WIP 2, both proved" in out


def test_ctrl_c_stops_the_search_and_keeps_its_schedule(rondo, monkeypatch):
    def interrupted(*shop, stop, **settings):
        result = engine.solve(*shop, **settings)
        signal.raise_signal(signal.SIGINT)
        assert stop.is_set()
        return result

    monkeypatch.setattr(commands, "solve", interrupted)
    before = signal.getsignal(signal.SIGINT)
    status, out, _ = rondo("solve line.csv --json")
    assert (status, lines(out)[0]["value"]) == (0, 5)
    assert signal.getsignal(signal.SIGINT) is before


def test_a_second_ctrl_c_ends_the_program(rondo, monkeypatch):
    monkeypatch.setattr(commands, "solve", lambda *_, **__: [signal.raise_signal(signal.SIGINT) for _ in range(2)])
    assert rondo("solve line.csv")[:2] == (130, "")


def test_a_slow_preparation_is_announced(monkeypatch, capsys):
    def until_the_notice(solver):
        for thread in set(threading.enumerate()) - running:
            thread.join()

    running = set(threading.enumerate())
    monkeypatch.setattr(waiting, "NOTICE_AFTER", 0)
    monkeypatch.setattr(waiting, "prepare", until_the_notice)
    waiting.prepare_with_notice("auto")
    assert capsys.readouterr() == ("", waiting.NOTICE + "\n")


def test_the_module_runs_as_a_program():
    command = [sys.executable, "-m", "engine", "--version"]
    run = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, check=True)
    assert run.stdout == f"rondo {engine.__version__}\n"
