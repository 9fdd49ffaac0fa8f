"""The arrays of the timetable. Times are in ticks, and a *slot* is `grain` ticks long."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Int64s

# Places in `State.number`. The parts before PLACED in `State.queue` are booked, and the last of them ends at SPAN.
GRAIN, WINDOW, PLACED, SPAN, WORK = range(5)

# Columns of `State.parts`: where its events, arcs and holds begin. They end where those of the next row begin.
# Of the parts in the window, the one whose end less its BONUS is earliest is booked next.
FIRST_EVENT, FIRST_ARC, FIRST_HOLD, BONUS = range(4)

# Columns of `State.arcs`, each listed with the part of its head. The DELAY allows for the HEIGHT.
TAIL, HEAD, DELAY, HEIGHT = range(4)

# Columns of `State.holds`. A resource is held from LEAD ticks before the event TAKE to LAG ticks after GIVE, which is
# at least LEAST ticks. It is booked for the slots from SINCE up to UNTIL.
RESOURCE, TAKE, GIVE, LEAD, LAG, LEAST, SINCE, UNTIL = range(8)


class State(NamedTuple):
    """`used[resource, slot]` counts the bookings once round the cycle.

    The `times` of a part that is not booked are lower bounds.
    """

    number: Int64s
    queue: Int64s
    parts: Int64s
    arcs: Int64s
    holds: Int64s
    times: Int64s
    saved: Int64s
    capacity: Int64s
    used: NDArray[np.int16]
