"""Run another library's solver in a thread, so that Stop and the time limit never wait for it."""

import math
import queue
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Finding = TypeVar("Finding")

POLL_SECONDS = 0.02
GRACE_SECONDS = 0.5


class Interrupted(Exception):
    """The time ran out, or the run was stopped, while a model was being built."""


def findings(
    work: Callable[[Callable[[Finding], None]], None], over: Callable[[], bool], interrupt: Callable[[], None]
) -> Iterator[Finding]:
    """Yield what `work` posts, until it returns.

    Once `over()` holds, `interrupt` is called and the work has `GRACE_SECONDS` to post its last findings. Work that
    takes longer to notice is left to end by itself.
    """
    posted: queue.SimpleQueue[Finding | None] = queue.SimpleQueue()
    pool = ThreadPoolExecutor(1)
    job = pool.submit(work, posted.put)
    job.add_done_callback(lambda _: posted.put(None))
    deadline = math.inf
    try:
        while time.perf_counter() < deadline:
            if over():
                interrupt()
                deadline = min(deadline, time.perf_counter() + GRACE_SECONDS)
            try:
                finding = posted.get(timeout=POLL_SECONDS)
            except queue.Empty:
                continue
            if finding is None:
                job.result()
                return
            yield finding
    finally:
        interrupt()
        pool.shutdown(wait=False)
