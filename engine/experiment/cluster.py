"""Runs on an existing Dask cluster. Dask gives the runs of a worker that dies to the others."""

import pkgutil
import sys
import threading
import uuid
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from itertools import islice
from typing import Any

import engine
from engine.background import Pool
from engine.experiment.grid import Trial
from engine.experiment.rows import Row, perform, row_of
from engine.model import RondoError

CONNECT_SECONDS = 15
IN_FLIGHT = 2_000
"""Runs that the scheduler holds at a time."""

_pools: dict[str, Pool] = {}
"""On a Dask worker, the solver processes of each experiment."""
_lock = threading.Lock()


def run_on_cluster(trials: Sequence[Trial], address: str, tell: Callable[[str], None]) -> Generator[Row, None, None]:
    """Each row as its run ends. Closing the generator ends the runs that are under way."""
    try:
        import distributed
    except ImportError:
        raise RondoError('a cluster needs Dask: pip install "dask[distributed]"') from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise RondoError(f"no Dask scheduler answers at {address} ({error})") from None
    experiment, waiting = uuid.uuid4().hex, iter(trials)
    under_way: dict[Any, Trial] = {}
    ended = distributed.as_completed(loop=client.loop)

    def submit(count: int) -> None:
        for trial in islice(waiting, count):
            future = client.submit(_perform, trial, experiment, key=f"rondo-{experiment}-{trial.key}")
            under_way[future] = trial
            ended.add(future)

    try:
        _check_python(client)
        _check_rondo(client, tell)
        submit(IN_FLIGHT)
        for future in ended:
            trial = under_way.pop(future)
            try:
                yield future.result()
            except distributed.KilledWorker:
                yield row_of(trial, "error", "each worker that took this run died")
            future.release()
            submit(1)
    except (CancelledError, OSError) as error:
        raise RondoError(f"the cluster at {address} was lost ({error}); run the command again to resume") from None
    finally:
        if client.status == "running":
            with suppress(OSError):
                client.cancel(list(under_way))
                client.run(_close, experiment, on_error="ignore")
        client.close()


def _check_python(client: Any) -> None:
    """Dask's own report runs none of our code. Code from another Python can crash the process that receives it."""
    report = client.get_versions()
    found = _by_place(report["scheduler"], report["workers"])
    _require("Python", _python_of(report["client"]), {place: _python_of(each) for place, each in found.items()})


def _python_of(report: dict[str, Any]) -> str:
    return ".".join(report["host"]["python"].split(".")[:2])


def _check_rondo(client: Any, tell: Callable[[str], None]) -> None:
    """Dask's report misses a checkout. A function of the standard library travels by name, and is found everywhere."""
    question = pkgutil.resolve_name, "engine:__version__"
    try:
        scheduler = client.run_on_scheduler(*question)
    except (ImportError, AttributeError):
        scheduler = None
    workers = client.run(*question, on_error="return")
    found = {place: each if isinstance(each, str) else "none" for place, each in _by_place(scheduler, workers).items()}
    _require("Rondo", engine.__version__, found)
    if not workers:
        tell("The cluster has no workers yet. The runs wait for some to join.")


def _by_place(scheduler: Any, workers: dict[str, Any]) -> dict[str, Any]:
    return {"the scheduler": scheduler} | {f"the worker {address}": answer for address, answer in workers.items()}


def _require(what: str, ours: str, found: dict[str, str]) -> None:
    if others := [f"{place} has {version}" for place, version in found.items() if version != ours]:
        raise RondoError(f"the whole cluster needs {what} {ours}, which this command uses, but {', '.join(others)}")


def _perform(trial: Trial, experiment: str) -> Row:
    with _lock:  # Dask's threads, and not the pool, limit how many run at once
        pool = _pools.setdefault(experiment, Pool(sys.maxsize, threads=trial.workers))
    return perform(trial, pool)


def _close(experiment: str) -> None:
    with _lock:  # the closed pool stays, to turn away a run that arrives late
        _pools.setdefault(experiment, Pool()).close()
