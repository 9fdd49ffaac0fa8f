"""The script that runs HiGHS. It imports nothing of Rondo's, so that it starts quickly, and ends with its parent.

In come pickled models (dicts) and None, which halts the present one. Out go `(values, floor)`, and None whenever it is
ready for a model.
"""

import math
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any

import highspy


def solve(model: dict[str, Any], post: Callable[[object], None], halt: threading.Event) -> None:
    highs, floor = highspy.Highs(), -math.inf
    highs.silent()
    for name, value in model["options"].items():
        highs.setOptionValue(name, value)
    program = highspy.HighsLp()
    for name, value in model["program"].items():
        setattr(program, name, value)
    program.integrality_ = [highspy.HighsVarType(int(whole)) for whole in model["whole"]]
    matrix = program.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_, matrix.index_, matrix.value_ = model["matrix"]
    highs.passModel(program)

    def on_solution(event: Any) -> None:
        post(([float(value) for value in event.data_out.mip_solution], -math.inf))

    def on_pause(event: Any) -> None:
        nonlocal floor
        if floor < event.data_out.mip_dual_bound < math.inf:
            floor = event.data_out.mip_dual_bound
            post((None, floor))
        event.interrupt(halt.is_set())

    highs.cbMipImprovingSolution.subscribe(on_solution)
    highs.cbMipInterrupt.subscribe(on_pause)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        post((None, math.inf))
    elif highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        post((list(highs.getSolution().col_value), highs.getInfo().objective_function_value))


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # HiGHS prints a few things even when silent
    models: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
    halt = threading.Event()

    def post(message: object) -> None:
        try:
            answers.write(pickle.dumps(message))
            answers.flush()
        except OSError:
            os._exit(0)

    def listen() -> None:
        try:
            while True:
                if (model := pickle.load(sys.stdin.buffer)) is None:
                    halt.set()
                else:
                    halt.clear()
                    models.put(model)
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        post(None)
        solve(models.get(), post, halt)


if __name__ == "__main__":
    main()
