"""Where a use can go on a resource of several rings: the gaps of all of them, the least disturbing first."""

from engine.arrays import Int64s
from engine.jit import inner, shared
from engine.solvers.auto.reinsert import state as s
from engine.solvers.auto.reinsert.rings import draw, serves
from engine.solvers.auto.reinsert.state import Graph, Rings

NEVER = -s.UNBOUNDED


@inner
def is_needed(graph: Graph, rings: Rings, hold: int) -> bool:
    """Whether the machines that are chosen call for this use of a holder. A setup of no time needs nobody."""
    row = rings.uses[hold]
    for column in range(s.IF_OPERATION, s.IF_OPERATION + 4, 2):
        if row[column] >= 0 and rings.ring[row[column], s.OPTION] != row[column + 1]:
            return False
    return row[s.LENGTH] == 0 or graph.delay[row[s.LENGTH]] > 0


@inner
def _note(frame: Int64s, cost: int, rank: int, ahead: int, height: int, arrival: int, free: int) -> None:
    """Keep an opening if it is the cheapest so far of those that come after the one tried last."""
    if (frame[s.LAST_COST], frame[s.LAST_RANK]) < (cost, rank) < (frame[s.COST], frame[s.RANK]):
        frame[s.COST], frame[s.RANK], frame[s.AHEAD], frame[s.HEIGHT] = cost, rank, ahead, height
        frame[s.ARRIVAL], frame[s.FREE] = arrival, free


@shared
def next_opening(graph: Graph, rings: Rings, frame: Int64s, use: int, mode: int, margin: int) -> bool:
    """Move the frame on to the next gap, or to a ring of the use's own (`AHEAD` is -1).

    An opening costs the wait of the use, the setups that it adds, and a share of how far it pushes the next use.
    """
    label, number, ring, uses = graph.label, graph.number, rings.ring, rings.uses
    resource, period, events = rings.options[mode, s.RESOURCE], number[s.PERIOD], number[s.EVENTS]
    row, take, is_open = rings.resources[resource], uses[use, s.TAKE], number[s.OPEN_RINGS] != 0
    time = graph.delay[uses[use, s.LENGTH]] if uses[use, s.LENGTH] else rings.options[mode, s.TIME]
    ready, latest = label[take], -label[events + take] - margin
    done, rank = max(label[uses[use, s.GIVE]], ready + time), 0
    frame[s.LAST_COST], frame[s.LAST_RANK], frame[s.COST] = frame[s.COST], frame[s.RANK], NEVER
    if row[s.SPARE]:
        setup = rings.gaps[ring[use, s.GAP_ROW] + ring[use, s.GAP_COLUMN]] * (not is_open)
        height = max(1, -((ready - done - setup) // period))
        if height <= row[s.SPARE]:
            all_spare = row[s.KIND] == s.DEALT or (draw(graph) < 0.5 and not is_open)
            _note(frame, setup, rank, -1, row[s.SPARE] if all_spare else height, ready, ready)
    for at in range(row[s.FIRST], row[s.END]):
        ahead = rings.members[at]
        if not serves(rings, resource, ahead):
            continue
        behind, rise, given = ring[ahead, s.NEXT], ring[ahead, s.RISE], label[uses[ahead, s.GIVE]]
        before = after = saved = 0
        if row[s.KIND] == s.CROSSED:
            before = rings.gaps[ring[ahead, s.GAP_ROW] + ring[use, s.GAP_COLUMN]]
            after = rings.gaps[ring[use, s.GAP_ROW] + ring[behind, s.GAP_COLUMN]]
            saved = rings.gaps[ring[ahead, s.GAP_ROW] + ring[behind, s.GAP_COLUMN]]
        begins, closes = label[uses[behind, s.TAKE]], -label[events + uses[behind, s.TAKE]]
        fitting = rise + (begins - done) // period  # the earliest turn of this gap that pushes nothing
        for turn in range(min(rise, 2) + 1 if is_open else 2):
            height = (rise if turn == 2 else turn) if is_open else fitting + turn
            free, setup, onward = given - height * period, before, (rise - height) * period
            if is_open:
                free, setup = (ready, 0) if height else (given, before)
                onward = NEVER if height < rise else 0
            arrival = max(ready, free) if number[s.LOADED] else max(ready, free + setup)
            end = max(done, arrival + time + setup * number[s.LOADED])
            if arrival <= latest and end + margin - onward <= closes:
                pushed = max(end + after - begins - onward, 0)
                cost = arrival - ready + pushed * number[s.PUSH_PRICE] // 4 + max(setup + after - saved, 0)
                _note(frame, cost, 3 * (at - row[s.FIRST]) + turn + 1, ahead, height, arrival, free)
    if use >= number[s.WORKED] and time == 0 and done <= latest:
        _note(frame, done - ready, NEVER, -1, 0, done, done)
    number[s.WORK] += (row[s.END] - row[s.FIRST]) // 2 + 1
    return frame[s.COST] < NEVER
