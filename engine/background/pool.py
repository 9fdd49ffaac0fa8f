"""Warm worker processes that share the cores among tasks."""

import threading
import time
from collections.abc import Callable

from engine.background import turns
from engine.background.tasks import Task
from engine.background.ticket import Ticket
from engine.background.worker import Worker
from engine.jit_progress import Compiling
from engine.solvers.solve import core_count

ABANDONED_AFTER = 10.0
"""Seconds that a task goes on unwanted, so that a reload or a lost connection does not cost it."""
TICK = 0.1


class Pool:
    """Tasks never have more than `size` threads together, and one that is alone gets them all.

    Workers start as tasks need them, and are kept. They end with this process, or on `close`. With `threads`, each
    task gets just that many and runs undisturbed, first come, first served.
    """

    def __init__(self, size: int | None = None, threads: int | None = None) -> None:
        self.size = size or core_count()
        self._threads = threads and min(threads, self.size)
        self._queue: list[Ticket] = []
        self._workers: set[Worker] = set()
        self._busy: dict[Worker, Ticket] = {}
        self._starting: Worker | None = None
        self._closed = self._watching = self._begun = False
        self._crowded_until = 0.0
        self._changed = threading.Condition()

    @property
    def threads_in_use(self) -> int:
        with self._changed:
            return sum(ticket.threads for ticket in self._busy.values())

    @property
    def full(self) -> bool:
        """Whether a waiting task waits for other tasks, and not for a worker to start."""
        return self.threads_in_use + (self._threads or 1) > self.size

    def compiling_for(self, ticket: Ticket) -> Compiling | None:
        """How far the compiling has come, if that is what the ticket waits for."""
        with self._changed:
            if ticket in self._queue:
                return self._starting.compiling if self._starting and not self.full else None
            return ticket.compiling

    def warm_up(self) -> None:
        """Start the first worker before any task needs it, as it may have to compile. Later calls do nothing."""
        with self._changed:
            if not self._begun and not self._closed:
                self._start_worker()

    def submit(self, task: Task, wanted: Callable[[], bool] = lambda: True) -> Ticket:
        """`wanted` is asked now and then, from another thread, whether anyone still waits for the result."""
        ticket = Ticket(task, wanted)
        with self._changed:
            if any(not other.stopped for other in (*self._busy.values(), *self._queue)):
                self._crowded_until = time.monotonic() + turns.CROWDED_FOR
            self._queue.insert(turns.place_in(self._queue, ticket), ticket)
            self._dispatch()
            if not self._watching:
                self._watching = True
                threading.Thread(target=self._watch, daemon=True).start()
        return ticket

    def stop(self, ticket: Ticket) -> None:
        """Take a task out of the queue, or end it soon with its best schedule so far."""
        with self._changed:
            ticket.stop()
            self._dispatch()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._dispatch()
            for worker in self._workers:
                worker.end()

    def _watch(self) -> None:
        """While there are tasks: stop those that nobody wants, and make room for those that wait."""
        while True:
            time.sleep(TICK)
            with self._changed:
                running = list(self._busy.values())
                if not running and not self._queue:
                    self._watching = False
                    return
                for ticket in *running, *self._queue:
                    _stop_if_abandoned(ticket)
                self._dispatch()
                if self.full and not self._threads:
                    for ticket in turns.to_give_way(list(self._busy.values()), self._queue):
                        ticket.giving_way = True

    def _dispatch(self) -> None:
        """Hand the free cores to the head of the queue. Workers start one at a time, so only the first compiles."""
        if self._closed:
            self._fail_queue("the solvers were shut down")
        for ticket in [ticket for ticket in self._queue if ticket.stopped]:
            self._queue.remove(ticket)
            ticket.finish()
        idle = [worker for worker in self._workers if worker.alive and worker not in (self._starting, *self._busy)]
        while self._queue and idle and not self.full:
            crowded = time.monotonic() < self._crowded_until
            share = turns.threads_for(self._queue, self.size - self.threads_in_use, self.size, crowded)
            ticket = self._busy[idle.pop()] = self._queue.pop(0)
            ticket.threads, ticket.place = self._threads or share, None
        # A task that holds several cores will give some up, and a worker should be ready for them by then.
        if self._queue and not idle and not self._starting and len(self._workers) < self.size // (self._threads or 1):
            self._start_worker()
        for place, ticket in enumerate(self._queue, 1):
            ticket.place = place
        self._changed.notify_all()

    def _start_worker(self) -> None:
        self._begun = True
        try:
            self._starting = Worker()
        except OSError as error:
            if not self._workers:
                self._fail_queue(f"the solver could not start ({error.strerror})")
            return
        self._workers.add(self._starting)
        threading.Thread(target=self._serve, args=(self._starting,), daemon=True).start()

    def _serve(self, worker: Worker) -> None:
        failure = worker.wait_until_ready()
        with self._changed:
            self._starting = None
            if failure:
                self._workers.discard(worker)
                self._fail_queue(failure)
            self._dispatch()
        while not failure and (ticket := self._take(worker)):
            try:
                finished = worker.perform(ticket)
            except Exception as error:
                ticket.failure = f"the task failed, which is a fault in Rondo ({type(error).__name__}: {error})"
                finished = True
                worker.end()
            with self._changed:
                del self._busy[worker]
                if finished:
                    ticket.finish()
                else:
                    self._queue.insert(turns.place_in(self._queue, ticket), ticket)
                    ticket.end_turn()
                self._dispatch()

    def _take(self, worker: Worker) -> Ticket | None:
        """The worker's next ticket, or None when it has been retired."""
        with self._changed:
            self._changed.wait_for(lambda: worker in self._busy or self._closed or not worker.alive)
            if worker not in self._busy:
                self._workers.discard(worker)
                worker.end()
                self._dispatch()
            return self._busy.get(worker)

    def _fail_queue(self, reason: str) -> None:
        while self._queue:
            ticket = self._queue.pop()
            ticket.failure = reason
            ticket.finish()


def _stop_if_abandoned(ticket: Ticket) -> None:
    if ticket.wanted():
        ticket.wanted_at = time.monotonic()
    elif time.monotonic() - ticket.wanted_at >= ABANDONED_AFTER and not ticket.stopped:
        ticket.abandoned = True
        ticket.stop()
