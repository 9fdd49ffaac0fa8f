"""Runs on this machine's cores."""

from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed

from engine.background import Pool
from engine.experiment.grid import Trial
from engine.experiment.rows import Row, perform


def run_locally(trials: Sequence[Trial], workers: int, parallel: int) -> Generator[Row, None, None]:
    """Each row as its run ends. Closing the generator ends the runs that are under way."""
    pool, waiters = Pool(workers * parallel, threads=workers), ThreadPoolExecutor(parallel)
    try:
        for future in as_completed([waiters.submit(perform, trial, pool) for trial in trials]):
            yield future.result()
    finally:
        waiters.shutdown(wait=False, cancel_futures=True)
        pool.close()
