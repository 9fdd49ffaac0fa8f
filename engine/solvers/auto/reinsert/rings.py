"""Putting a use into the ring of its resource and taking it out, with the arcs that follow from that."""

from engine.arrays import Int64s
from engine.jit import inner, kernel, shared
from engine.solvers.auto.reinsert import state as s
from engine.solvers.auto.reinsert.state import Graph, Rings


@inner
def draw(graph: Graph) -> float:
    """A random number between 0 and 1, from a linear congruential generator."""
    graph.number[s.RANDOM] = graph.number[s.RANDOM] * 6364136223846793005 + 1442695040888963407
    return (((graph.number[s.RANDOM] >> 24) & (2**40 - 1)) + 0.5) / 2**40


@inner
def serves(rings: Rings, resource: int, use: int) -> bool:
    return rings.ring[use, s.OPTION] >= 0 and rings.options[rings.ring[use, s.OPTION], s.RESOURCE] == resource


@inner
def _set(graph: Graph, slot: int, delay: int) -> None:
    """Give an arc with fixed ends and no height its delay. Slot 0 stands for an arc that the variant lacks."""
    if slot:
        twin = graph.twin[slot]
        graph.delay[slot] = graph.delay[twin] = graph.weight[slot] = graph.weight[twin] = delay


@inner
def _connect(graph: Graph, out: int, into: int, delay: int, height: int) -> None:
    events = graph.number[s.EVENTS]
    graph.to[out], graph.to[into] = graph.owner[into] - events, graph.owner[out] + events
    graph.delay[out] = graph.delay[into] = delay
    graph.height[out] = graph.height[into] = height
    graph.weight[out] = graph.weight[into] = delay - height * graph.number[s.PERIOD]


@inner
def join(graph: Graph, rings: Rings, a: int, b: int) -> None:
    """Make b the use after a."""
    uses, ring, number = rings.uses, rings.ring, graph.number
    ring[a, s.NEXT], ring[b, s.PREVIOUS] = b, a
    height, gap, least = ring[a, s.RISE], rings.gaps[ring[a, s.GAP_ROW] + ring[b, s.GAP_COLUMN]], 0
    if height and number[s.OPEN_RINGS]:
        gap, least = 0, s.OFF
    if uses[b, s.SETUP]:
        _set(graph, uses[b, s.SETUP], gap)
        _set(graph, uses[b, s.SETUP_BACK], -gap)
        _set(
            graph, uses[b, s.NO_WAIT_TO_SET_UP], s.OFF if gap and rings.options[ring[b, s.OPTION], s.HAS_SETTER] else 0
        )
        gap = 0
    if uses[a, s.GIVE] != uses[b, s.TAKE] and a < number[s.OPERATIONS]:
        gap += number[s.STRICT]
    _connect(graph, uses[a, s.OUT], uses[b, s.IN], least + gap, height)
    if uses[a, s.GRIP_OUT]:
        _connect(graph, uses[a, s.GRIP_OUT], uses[b, s.GRIP_IN], least, height)


@inner
def _option_of(rings: Rings, operation: int) -> int:
    """Counted from the operation's first. A station has one."""
    return 0 if operation < 0 else rings.ring[operation, s.OPTION] - rings.uses[operation, s.OPTIONS]


@inner
def choose(rings: Rings, use: int, option: int) -> int:
    """Set where `use` finds its gaps, and return the row of its mode. A move's two operations must be placed."""
    uses, mode = rings.uses, option
    if uses[use, s.STRIDE]:
        mode += _option_of(rings, uses[use, s.BEFORE]) * uses[use, s.STRIDE] + _option_of(rings, uses[use, s.AFTER])
    rings.ring[use, s.GAP_ROW], rings.ring[use, s.GAP_COLUMN] = (
        rings.options[mode, s.ROW],
        rings.options[mode, s.COLUMN],
    )
    return mode


@inner
def _engage(graph: Graph, rings: Rings, use: int, option: int) -> None:
    uses, options = rings.uses, rings.options
    mode = choose(rings, use, option)
    rings.ring[use, s.OPTION], rings.entry[options[option, s.RESOURCE]] = option, use
    _set(graph, uses[use, s.RUN], options[mode, s.TIME])
    _set(graph, uses[use, s.RUN_BACK], options[mode, s.STAY])
    _set(graph, uses[use, s.NO_WAIT_TO_START], s.OFF if options[option, s.HAS_HANDS] else 0)
    _set(graph, options[option, s.SPAN_IN], 0)
    _set(graph, options[option, s.SPAN_OUT], 0)


@shared
def link(graph: Graph, rings: Rings, use: int, option: int, ahead: int, height: int) -> None:
    """Put `use` directly behind `ahead` by an arc of `height`, or if that is -1, into a new ring of this height."""
    ring = rings.ring
    _engage(graph, rings, use, option)
    if ahead < 0:
        ring[use, s.RISE], behind = height, use
        rings.resources[rings.options[option, s.RESOURCE], s.SPARE] -= height
    else:
        ring[use, s.RISE], ring[ahead, s.RISE], behind = ring[ahead, s.RISE] - height, height, ring[ahead, s.NEXT]
        join(graph, rings, ahead, use)
    join(graph, rings, use, behind)


@inner
def _cut(graph: Graph, slot: int) -> None:
    graph.delay[slot] = graph.weight[slot] = s.OFF


@shared
def unlink(graph: Graph, rings: Rings, use: int) -> None:
    """Take `use` out. It stays in its route, with the shortest and longest time that it could have."""
    uses, ring = rings.uses, rings.ring
    option, ahead = ring[use, s.OPTION], ring[use, s.PREVIOUS]
    if ahead != use:
        ring[ahead, s.RISE] += ring[use, s.RISE]
        join(graph, rings, ahead, ring[use, s.NEXT])
    else:
        rings.resources[rings.options[option, s.RESOURCE], s.SPARE] += ring[use, s.RISE]
    rings.entry[rings.options[option, s.RESOURCE]] = -1 if ahead == use else ahead
    ring[use, s.OPTION] = -1
    for column in range(s.OUT, s.GRIP_IN + 1):
        _cut(graph, uses[use, column])
    _set(graph, uses[use, s.RUN], uses[use, s.SHORTEST])
    _set(graph, uses[use, s.RUN_BACK], uses[use, s.LONGEST])
    _set(graph, uses[use, s.SETUP], 0)
    _set(graph, uses[use, s.SETUP_BACK], s.OFF)
    _set(graph, uses[use, s.NO_WAIT_TO_SET_UP], s.OFF)
    _set(graph, uses[use, s.NO_WAIT_TO_START], s.OFF)
    _set(graph, rings.options[option, s.SPAN_IN], s.OFF)
    _set(graph, rings.options[option, s.SPAN_OUT], s.OFF)


@kernel
def load(graph: Graph, rings: Rings, table: Int64s) -> None:
    """Make the rings those of `table`, which has the first columns of `Rings.ring`."""
    for use in range(len(table)):
        if rings.ring[use, s.OPTION] >= 0:
            unlink(graph, rings, use)
    for use in range(len(table)):
        if table[use, s.OPTION] >= 0:
            _engage(graph, rings, use, table[use, s.OPTION])
    for use in range(len(table)):
        if table[use, s.OPTION] >= 0:
            rings.ring[use, s.RISE] = table[use, s.RISE]
            rings.resources[rings.options[table[use, s.OPTION], s.RESOURCE], s.SPARE] -= table[use, s.RISE]
            join(graph, rings, use, table[use, s.NEXT])
    graph.number[s.WORK] += len(table) * graph.number[s.SHARED]
