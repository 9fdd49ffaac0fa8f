"""Who runs when cores are short.

A time limit says little about a solve, as most end in a fraction of a second. So each newcomer gets a short first
turn ahead of the long solves, which then go on in the order in which they came.
"""

from collections.abc import Sequence

from engine.background.ticket import Ticket

SAFE_SECONDS = (1.0, 2.0, 4.0)
"""How long a task's first, second and later turns are safe. A new turn repeats some of the search, so they grow."""
LONG_TURN = 30.0
"""After this long a task also gives way to other long ones."""
CROWDED_FOR = 600.0
"""Seconds that more tasks are expected, after two have met."""
SMALL = 30
"""Shops with no more operations than this, such as the lessons', hardly ever need a second turn, and go first."""


def place_in(queue: Sequence[Ticket], ticket: Ticket) -> int:
    """Where a ticket joins the queue. Newcomers lead, and then those that were displaced in a long turn."""
    had_its_turn = ticket.giving_way and (not ticket.turns or ticket.turn_seconds >= LONG_TURN)
    if had_its_turn:
        return len(queue)
    newcomers = [waiting for waiting in queue if not waiting.turns]
    return sum(map(_is_small, newcomers)) if _is_small(ticket) and not ticket.giving_way else len(newcomers)


def threads_for(queue: Sequence[Ticket], free: int, cores: int, crowded: bool) -> int:
    """The share of the first in the queue. A search that could not give cores back leaves half for a crowd."""
    share, keeps_them = free // len(queue), not (queue[0].resumable and queue[0].case.interruptible)
    return max(1, min(share, cores // 2) if crowded and keeps_them else share)


def to_give_way(running: Sequence[Ticket], queue: Sequence[Ticket]) -> list[Ticket]:
    """The tasks that should free their cores, when tasks wait and none is free."""
    able = [ticket for ticket in running if ticket.resumable and not ticket.giving_way and not ticket.stopped]
    due = [ticket for ticket in able if ticket.turn_seconds >= SAFE_SECONDS[min(ticket.turns, len(SAFE_SECONDS) - 1)]]
    needed = len(queue) - sum(ticket.giving_way and ticket.case.interruptible for ticket in running)
    if needed <= 0:
        return []
    newcomers = sum(not ticket.turns for ticket in queue)
    chosen = [
        ticket
        for ticket in due
        if ticket.threads > 1 or ticket.turn_seconds >= LONG_TURN or (newcomers and not ticket.turns)
    ]
    # One core is enough for first turns, so the other long solves are left in peace.
    frees_soon = any(
        ticket.case.interruptible and (ticket.giving_way or ticket in chosen or (ticket in able and not ticket.turns))
        for ticket in running
    )
    if newcomers and not frees_soon and (others := [ticket for ticket in due if ticket not in chosen]):
        chosen.insert(0, min(others, key=lambda ticket: (not ticket.case.interruptible, ticket.turn_seconds)))
    return chosen[:needed]


def _is_small(ticket: Ticket) -> bool:
    return ticket.resumable and ticket.case.interruptible and ticket.case.instance.operation_count <= SMALL
