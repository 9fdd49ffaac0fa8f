"""Every rule is arcs between events: `time(head) + height x cycle time >= time(tail) + delay`."""

from enum import StrEnum
from typing import NamedTuple


class Kind(StrEnum):
    """What an arc stands for, and what its `owner` and `other` are."""

    PROCESS = "processing"  # operation: start -> leave, or -> end where that is an event
    STAY = "longest stay"  # operation: leave -> start, with a negative delay
    SETUP = "setup"  # operation, and the one before it: the setup's first event -> its last, and back if loaded
    ROUTE = "route"  # part: it waits in storage between two stages
    CARRY = "loaded move"  # move: depart -> land, and back
    MACHINE = "machine order"  # operation, and the next on its machine: leave -> arrive, plus an anticipatory setup
    GRIPPER = "one gripper"  # the same two: the first is carried off before the second is fetched
    ROBOT = "robot order"  # move, and the next one: land -> depart, plus the empty travel
    HEIGHT = "height"  # part, machine or -1 for the shop: its last event -> its first. Also closes a makespan
    SPAN = "span"  # the same owners: ties an event to the first or last event that a height speaks of
    LINK = "link"  # the two operations
    WAIT = "wait"  # operation: between two of its events, where it may wait for a pool or be blocked; back if not
    CLEAR = "machine free"  # as MACHINE, where a pool does an anticipatory setup: leave -> the setup's start
    STORE = "store place"  # two uses of the arc's resource, by their numbers there: give -> take
    POOL = "pool member"  # the same
    WIP = "cap on WIP"  # the same


class Arc(NamedTuple):
    """`resource` is the one whose use or order gives the arc, or -1."""

    tail: int
    head: int
    delay: int
    height: int
    kind: Kind
    owner: int = -1
    other: int = -1
    resource: int = -1


class Event(NamedTuple):
    """`role` is arrive, setup start, setup end, start, end or leave (of an operation), depart or land (of a move), or
    begin or finish (of a machine, or of the shop if `owner` is -1). Where two events are one, it has one name."""

    role: str
    owner: int
