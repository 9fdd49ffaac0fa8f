"""Runs on an existing Dask cluster. Dask gives the runs of a worker that dies to the others."""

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
        _check_versions(client, tell)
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


def _check_versions(client: Any, tell: Callable[[str], None]) -> None:
    def installed() -> str:  # a nested function travels as code, so it also runs where Rondo is missing
        try:
            return str(__import__("engine").__version__)
        except (ImportError, AttributeError):
            return "none"

    versions = {"the scheduler": client.run_on_scheduler(installed)}
    versions |= {f"the worker {worker}": version for worker, version in client.run(installed).items()}
    if others := [f"{where} has {version}" for where, version in versions.items() if version != engine.__version__]:
        raise RondoError(f"the whole cluster needs Rondo {engine.__version__}, but {', '.join(others)}")
    if len(versions) == 1:
        tell("The cluster has no workers yet. The runs wait for some to join.")


def _perform(trial: Trial, experiment: str) -> Row:
    with _lock:  # Dask's threads, and not the pool, limit how many run at once
        pool = _pools.setdefault(experiment, Pool(sys.maxsize, threads=trial.workers))
    return perform(trial, pool)


def _close(experiment: str) -> None:
    with _lock:  # the closed pool stays, to turn away a run that arrives late
        _pools.setdefault(experiment, Pool()).close()
