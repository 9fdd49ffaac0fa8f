"""Events that are always a fixed time apart share one node of the search's matrix."""

from engine.graph import Network, Use


def staged_uses(network: Network) -> set[int]:
    """The rows of the operations whose setup or work has to be timed by itself, for the sake of a pool."""
    held = {event for holder in network.holders for use in holder.uses.values() for event in (use.take, use.give)}

    def is_staged(use: Use) -> bool:
        if use.ready != use.start or use.done != use.give:
            return True
        return use.setup is not None and (use.setup != (use.take, use.start) or use.start in held)

    return {use.row for use in network.operations if is_staged(use)}


def merge_events(network: Network, linked: set[int], staged: set[int]) -> tuple[list[int], list[int]]:
    """The node of each event, and its time after that node.

    A start that follows a gap gets no node unless it is `linked` or `staged`: the gap is added to the stay.
    """
    follows: dict[int, tuple[int, int]] = {}
    for use in network.uses:
        if use.row in staged:
            longest = network.limits(use)[1] if use.done == use.give else max(network.problem.times[use.row].values())
            if longest == use.least:
                follows[use.done] = use.start, use.least
        elif use.start != use.take and use.start not in linked:
            follows[use.start] = use.take, 0
        elif use.start == use.take and network.limits(use)[1] == use.least:
            follows[use.give] = use.take, use.least
    node, offset, count = [0] * len(network.events), [0] * len(network.events), 0
    for event in range(len(network.events)):
        if event in follows:
            earlier, time = follows[event]
            node[event], offset[event] = node[earlier], offset[earlier] + time
        else:
            node[event], count = count, count + 1
    return node, offset
