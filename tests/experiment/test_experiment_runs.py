"""The command, on local processes and on a Dask cluster that the test starts on loopback."""

import csv
import json
import os
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest

from engine import generate, solve, variant_of
from engine.experiment import cluster

ROOT = Path(__file__).resolve().parents[2]
SMALL = "experiment --generate 'elmi jobs=2 machines=3' --variant setups=none,anticipatory --out runs.csv --parallel 1"
# No solver proves these shops, so each run lasts its time limit.
SLOW = ["experiment", "--generate", "elmi jobs=12", "--seeds", "1-6", "--time-limit", "1", "--out", "runs.csv"]


def rows(folder="."):
    file = Path(folder, "runs.csv")
    return list(csv.DictReader(file.read_text(encoding="utf-8").splitlines())) if file.exists() else []


def running(processes):
    def alive(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return list(filter(alive, processes))


@pytest.fixture
def start(tmp_path):
    """Starts `python -m ...` in `tmp_path`, and ends it after the test."""
    with ExitStack() as stack:

        def run(*words):
            env = os.environ | {"PYTHONPATH": str(ROOT)}
            process = stack.enter_context(subprocess.Popen([sys.executable, "-m", *words], cwd=tmp_path, env=env))
            stack.callback(process.kill)
            return process

        yield run


def test_each_run_gets_a_row_and_only_missing_or_failed_runs_are_repeated(rondo):
    status, out, err = rondo(f"{SMALL} --seeds 1-2")
    assert status == 0 and "4/4" in err and "elmi jobs=2 machines=3  setups=none" in out
    for row in rows():
        shop = generate("elmi", int(row["seed"]), jobs=2, machines=3)
        value = solve(shop, variant_of(shop, setups=row["setups"])).value
        assert (row["status"], row["value_exact"], row["gap"], row["operations"]) == ("optimal", str(value), "0", "6")
    assert '"type":"box"' in Path("runs.html").read_text(encoding="utf-8")

    header, kept, failed, third, cut_off = Path("runs.csv").read_text().splitlines(keepends=True)
    Path("runs.csv").write_text(header + kept + failed.replace("optimal", "error") + third + cut_off[:40])
    status, _, err = rondo(f"{SMALL} --seeds 2-3,1")
    assert status == 0 and "already holds 2 of the 6 runs" in err
    assert Path("runs.csv").read_text().startswith(header + kept + third)
    assert [row["status"] for row in rows()] == ["optimal"] * 6 and len({row["run"] for row in rows()}) == 6


def test_a_solver_or_a_variant_that_does_not_apply_is_a_row_with_the_reason(rondo):
    Path("=1+1.csv").write_text("job,machine,time\nJ,A,4\n")
    assert rondo("experiment =1+1.csv --variant robot=true --solver auto --out runs.csv")[0] == 0
    (row,) = rows()
    assert (row["shop"], row["status"]) == ("'=1+1.csv", "declined") and "robot" in row["message"]


def test_another_file_is_never_overwritten(rondo):
    for content in "my,own,table\n", "no line break":
        Path("runs.csv").write_text(content)
        status, _, err = rondo(SMALL)
        assert (status, Path("runs.csv").read_text()) == (2, content) and "choose another name" in err


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_an_interrupted_experiment_keeps_its_rows_and_leaves_no_process(start, tmp_path, eventually, ending):
    experiment = start("engine", *SLOW, "--parallel", "1")
    eventually(lambda: rows(tmp_path))
    solvers = psutil.Process(experiment.pid).children()
    experiment.send_signal(getattr(signal, ending))
    assert experiment.wait() == (130 if ending == "SIGINT" else -signal.SIGKILL)
    assert solvers and eventually(lambda: not running(solvers))
    assert {row["status"] for row in rows(tmp_path)} <= {"feasible", "unknown"}


def test_on_a_cluster_the_runs_of_a_killed_worker_go_to_another(rondo, start, tmp_path, eventually):
    private = "--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"
    start("dask", "scheduler", *private, "--port=0", "--scheduler-file=scheduler.json")
    written = tmp_path / "scheduler.json"
    address = json.loads(
        eventually(lambda: written.exists() and written.read_text().endswith("}") and written.read_text())
    )["address"]
    worker = "dask", "worker", address, *private, "--nthreads=1", "--no-nanny", f"--local-directory={tmp_path}"
    victim = start(*worker)

    def kill_mid_run():
        eventually(rows)
        solvers, done = psutil.Process(victim.pid).children(), len(rows())
        victim.kill()
        return solvers, done, start(*worker)

    with ThreadPoolExecutor(1) as thread:
        killing = thread.submit(kill_mid_run)
        status, _, err = rondo(f"experiment --generate 'elmi jobs=12' {' '.join(SLOW[3:])} --scheduler {address}")
    solvers, done, survivor = killing.result()
    assert status == 0, err
    assert 0 < done < 6 and sorted(row["seed"] for row in rows()) == list("123456")
    assert {row["status"] for row in rows()} <= {"feasible", "unknown"}
    assert solvers and eventually(lambda: not running([*solvers, *psutil.Process(survivor.pid).children()]))


def test_a_missing_cluster_or_a_missing_dask_is_said_plainly(rondo, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:  # ours, and it takes no calls
        silent.bind(("127.0.0.1", 0))
        command = SMALL.replace("--parallel 1", f"--scheduler tcp://127.0.0.1:{silent.getsockname()[1]}")
        status, _, err = rondo(command)
        assert status == 2 and "no Dask scheduler answers" in err
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert "a cluster needs Dask" in rondo(command)[2]
