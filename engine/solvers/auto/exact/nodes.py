"""Events that are always a fixed time apart share one node of the search's matrix."""

from engine.graph import Network


def merge_events(network: Network, linked: set[int]) -> tuple[list[int], list[int]]:
    """The node of each event, and its time after that node.

    A start that follows a gap gets no node unless it is `linked`: the gap is added to the stay.
    """
    follows: dict[int, tuple[int, int]] = {}
    for use in network.uses:
        if use.start != use.take and use.start not in linked:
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
