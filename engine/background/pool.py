"""Warm worker processes that take tasks first come, first served."""

import threading
from collections import deque

from engine.background.tasks import Task
from engine.background.ticket import Ticket
from engine.background.worker import Worker
from engine.solvers.solve import core_count


class Pool:
    """Workers start as tasks need them, up to `size`, and are kept. They end with this process, or on `close`."""

    def __init__(self, size: int | None = None) -> None:
        self.size = size or core_count()
        self._queue: deque[Ticket] = deque()
        self._workers: set[Worker] = set()
        self._busy: set[Worker] = set()
        self._starting: Worker | None = None
        self._closed = False
        self._changed = threading.Condition()

    @property
    def full(self) -> bool:
        """Whether a waiting task waits for other tasks, and not for a worker to start."""
        return len(self._busy) >= self.size

    def submit(self, task: Task) -> Ticket:
        ticket = Ticket(task)
        with self._changed:
            self._queue.append(ticket)
            self._dispatch()
        return ticket

    def stop(self, ticket: Ticket) -> None:
        """Take a task out of the queue, or end it soon with its best schedule so far."""
        with self._changed:
            ticket.stop()
            if ticket in self._queue:
                self._queue.remove(ticket)
                ticket.finish()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._dispatch()
            for worker in self._workers:
                worker.end()

    def _dispatch(self) -> None:
        """Wake the idle workers, or start one. They start one at a time, so that only the first compiles."""
        if self._closed:
            self._fail_queue("the solvers were shut down")
        elif (
            len(self._queue) > len(self._workers - self._busy) and len(self._workers) < self.size and not self._starting
        ):
            self._starting = Worker()
            self._workers.add(self._starting)
            threading.Thread(target=self._serve, args=(self._starting,), daemon=True).start()
        self._changed.notify_all()

    def _serve(self, worker: Worker) -> None:
        ready = worker.wait_until_ready()
        with self._changed:
            self._starting = None
            if not ready:
                self._fail_queue("the solver could not start; the server's terminal says why")
        while ready and (ticket := self._take(worker)):
            try:
                worker.perform(ticket)
            except Exception as error:
                ticket.failure = f"the task failed, which is a fault in Rondo ({type(error).__name__}: {error})"
                worker.end()
            with self._changed:
                self._busy.discard(worker)
            ticket.finish()
        worker.end()
        with self._changed:
            self._workers.discard(worker)
            self._dispatch()

    def _take(self, worker: Worker) -> Ticket | None:
        """The next ticket, or None when the worker is to retire."""
        with self._changed:
            self._changed.wait_for(lambda: self._queue or self._closed or not worker.alive)
            if self._closed or not worker.alive:
                return None
            self._busy.add(worker)
            ticket = self._queue.popleft()
            self._dispatch()
            return ticket

    def _fail_queue(self, reason: str) -> None:
        while self._queue:
            ticket = self._queue.popleft()
            ticket.failure = reason
            ticket.finish()
