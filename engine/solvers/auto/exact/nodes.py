"""Events that are always a fixed time apart share one node of the search's matrix."""

from engine.graph import Network


def merge_events(network: Network) -> tuple[list[int], list[int]]:
    """The node of each event, and its time after that node.

    The start after a non-anticipatory setup gets no node unless a link needs it: the setup is added to the stay.
    """
    problem = network.problem
    linked = {end for link in problem.links for end in (link.source, link.target)}
    follows: dict[int, tuple[int, int]] = {}
    for move, (least, most) in enumerate(problem.carry_range):
        if least == most:
            follows[network.land[move]] = network.depart[move], least
    for operation, times in enumerate(problem.times):
        stays = {*times.values(), *(problem.longest_stay(operation, machine) for machine in times)}
        if network.loaded_setups and operation not in linked:
            follows[network.start[operation]] = network.arrive[operation], 0
        elif not network.loaded_setups and len(stays) == 1:
            follows[network.leave[operation]] = network.arrive[operation], min(times.values())
    node, offset, count = [0] * len(network.events), [0] * len(network.events), 0
    for event in range(len(network.events)):
        if event in follows:
            earlier, time = follows[event]
            node[event], offset[event] = node[earlier], offset[earlier] + time
        else:
            node[event], count = count, count + 1
    return node, offset
