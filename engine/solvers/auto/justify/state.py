"""The arrays of the list search. Time runs forwards or backwards, and the tables have a side for each."""

from typing import NamedTuple

from engine.arrays import Int64s

# Places in `State.number`. The current schedule was built on SIDE.
SIDE, VALUE, BEST, LEAST, RANDOM, WORK = range(6)

# Columns of `State.operations`. BEFORE is the step before on each side, or -1, and TAIL the least work after it.
BEFORE, TAIL, FIRST_MODE, MODE_COUNT = 0, 2, 4, 5

# Columns of `State.modes`: the time, and where its resources stand in `State.needs`.
TIME, FIRST_NEED, END_OF_NEEDS = range(3)

# Rows of a schedule: the operations in the order of their ends, and for each operation its mode and its end.
ORDER, MODE, END = range(3)

# Columns of `State.resources`. Its profile has SIZE steps, from row FIRST_STEP of `State.steps` on.
CAPACITY, FIRST_STEP, SIZE = range(3)

# Columns of `State.steps`: from this time on, so many units are free.
SINCE, FREE = range(2)


class State(NamedTuple):
    """`best` always runs forwards."""

    number: Int64s
    operations: Int64s
    modes: Int64s
    needs: Int64s
    resources: Int64s
    steps: Int64s
    current: Int64s
    trial: Int64s
    best: Int64s
