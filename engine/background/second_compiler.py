"""A process that fills the cache beside one that prepares `auto`, and ends when its standard input closes.

It works through `auto` from the other end, and then through the published methods: with `--behind`, in the time that no
solve wants. It says nothing of a fault, which whoever needs that code will meet and report.
"""

import os
import sys
import threading

from engine.analysis import tight
from engine.background import processes
from engine.jit_locks import LOCK
from engine.solvers.auto.rehearsals import REHEARSALS
from engine.solvers.registry import SOLVERS
from engine.solvers.solve import prepare


def main() -> None:
    threading.Thread(target=end_with_parent, daemon=True).start()
    for rehearse in (*reversed(REHEARSALS[1:]), tight.prepare):
        with LOCK.kept():
            rehearse()
    if "--behind" in sys.argv:
        processes.step_back(os.getpid(), processes.IDLE)
    for solver in reversed(SOLVERS.values()):
        if solver.module.startswith("published."):
            prepare(solver.name)


def end_with_parent() -> None:
    os.read(0, 1)
    os._exit(0)


if __name__ == "__main__":
    main()
