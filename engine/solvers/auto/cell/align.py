"""Putting one part back into the robot's order, by dynamic programming over its moves and the others."""

from engine.arrays import Indices, Int64s
from engine.jit import inner, shared
from engine.jit_vectors import i64, u64, zeros_above, zeros_below
from engine.solvers.auto.cell import state as s
from engine.solvers.auto.cell.state import State

BLINK = 0.025
"""The chance that a move is overlooked in a column, so that a part does not always go back to where it was."""
BOUND_WEIGHT = 3
"""Two ways to the same column and move are compared by so many times their bound, plus the robot's time."""


@inner
def draw(state: State) -> float:
    """A random number between 0 and 1."""
    state.number[s.RANDOM] = state.number[s.RANDOM] * 6364136223846793005 + 1442695040888963407
    return (((state.number[s.RANDOM] >> 24) & (2**40 - 1)) + 0.5) / 2**40


@inner
def _serve(state: State, label: Int64s, move: Int64s) -> None:
    source, target = u64(move[s.SOURCE]), u64(move[s.TARGET])
    departs = max(label[s.ROBOT] + state.travel[u64(label[s.PLACE]), source], label[u64(s.READY) + source])
    label[s.ROBOT], label[s.PLACE] = departs + move[s.CARRY], target
    label[u64(s.READY) + target] = departs + move[s.STAY]


@inner
def copy(source: Int64s | Indices, target: Int64s | Indices) -> None:
    for at in range(len(source)):
        target[at] = source[at]


@inner
def begin(state: State, label: Int64s) -> None:
    """An empty cell, with the robot at the input."""
    for column in range(len(label)):
        label[column] = 0
    label[s.PLACE] = len(state.travel) - 2


@inner
def run_once(state: State, label: Int64s) -> None:
    """Take a label through the whole order."""
    robot, place = label[s.ROBOT], u64(label[s.PLACE])
    for at in range(state.number[s.LENGTH]):
        move = state.moves[state.order[at]]
        source, target = u64(move[s.SOURCE]), u64(move[s.TARGET])
        departs = max(robot + state.travel[place, source], label[u64(s.READY) + source])
        robot, place, label[u64(s.READY) + target] = departs + move[s.CARRY], target, departs + move[s.STAY]
    label[s.ROBOT], label[s.PLACE] = robot, place


@inner
def _find_tails(state: State, columns: int) -> None:
    """In a cycle, the last lap only serves to settle the times."""
    alignment, length = state.alignment, state.number[s.LENGTH]
    leaves, time, after = alignment.ready, -s.FAR, u64(0)
    for place in range(len(leaves)):
        leaves[place] = 0
    alignment.tail[columns], alignment.unrolled[columns] = -s.FAR, 0
    for lap in range(2 * state.number[s.WRAPS], -1, -1):
        for at in range(length - 1, -1, -1):
            move = state.moves[state.order[u64(at)]]
            target = u64(move[s.TARGET])
            time = max(time + move[s.CARRY] + state.travel[target, after], leaves[target] + move[s.STAY])
            after, column = u64(move[s.SOURCE]), u64(lap * length + at)
            leaves[after] = alignment.tail[column] = time
            alignment.unrolled[column] = state.order[u64(at)]


@inner
def _find_blocks(state: State, first: int, steps: int, columns: int) -> None:
    alignment, blocked = state.alignment, 0
    for place in range(len(alignment.bound_for)):
        alignment.bound_for[place] = 0
    for step in range(steps - 1):
        alignment.bound_for[state.moves[first + step, s.TARGET]] |= 1 << step
    for _ in range(1 + state.number[s.WRAPS]):
        for column in range(columns):
            alignment.blocked[column], move = blocked, state.moves[alignment.unrolled[column]]
            blocked &= ~alignment.bound_for[u64(move[s.SOURCE])]
            blocked |= alignment.bound_for[u64(move[s.TARGET])]
    alignment.blocked[columns] = blocked


@inner
def _find_heads(state: State) -> int:
    """Also bring the first label to the first column. Returns what to add to a path's length to get a period."""
    number, alignment, length = state.number, state.alignment, state.number[s.LENGTH]
    label, probe, longest = alignment.labels[0], alignment.labels[1], 0
    begin(state, label)
    if number[s.WRAPS]:
        run_once(state, label)
    copy(label, probe)
    for column in range(length):
        alignment.head[column], move = probe[s.ROBOT], state.moves[state.order[column]]
        _serve(state, probe, move)
        longest = max(longest, probe[s.ROBOT] - move[s.CARRY] + alignment.tail[column])
    lap = probe[s.ROBOT] - label[s.ROBOT]
    for column in range(length * number[s.WRAPS] + 1):
        alignment.head[length + column] = alignment.head[column] + lap
    return lap - longest if number[s.WRAPS] else number[s.WAY_BACK]


@inner
def _find_rests(state: State, first: int, steps: int, columns: int, most: int) -> None:
    """Only where the part can reach the output by `most`. This leaves out that the delays which it causes add up."""
    alignment, rest, alive, done, visited = state.alignment, state.alignment.rest, 0, 1 << steps, 0
    for back in range(columns + 1):
        column = u64(columns - back)
        row, later, move = rest[column], rest[column + u64(1)], state.moves[alignment.unrolled[column]]
        free, tail, source = ~alignment.blocked[column], alignment.tail[column], u64(move[s.SOURCE])
        stays = alive & ~(alignment.bound_for[u64(move[s.TARGET])] << 1) & ~done
        row[steps], alive, waiting, left = (
            -s.FAR * state.number[s.WRAPS],
            done,
            stays | done >> 1,
            most - alignment.head[column],
        )
        while waiting:
            step = 63 - zeros_above(waiting)
            at, bit = u64(step), 1 << step
            own = state.moves[u64(first) + at]
            now = own[s.CARRY] + state.travel[u64(own[s.TARGET]), source] + tail
            now = max(now, own[s.STAY] + row[at + u64(1)]) if free & alive >> 1 & bit else s.FAR
            row[at] = now = min(now, later[at] if stays & bit else s.FAR)
            alive |= bit if now <= left else 0
            waiting = (waiting | free & alive >> 1) & bit - 1
            visited += 1
        alignment.alive[column] = alive
    state.number[s.WORK] += visited // 2


@inner
def _outlook(state: State, robot: int, place: int, ready: int, column: int, step: int) -> tuple[int, int]:
    """When the robot can begin the move after `column`, and the longest path from that or from the part's next."""
    alignment = state.alignment
    there = robot + state.travel[u64(place), u64(state.moves[alignment.unrolled[column], s.SOURCE])]
    return there, max(there + alignment.tail[column], ready + alignment.rest[column, step])


@inner
def _is_better(state: State, column: int, step: int, score: int) -> bool:
    rival = state.alignment.labels[step]
    there, longest = _outlook(state, rival[s.ROBOT], rival[s.PLACE], rival[s.OWN], column, step)
    return score <= BOUND_WEIGHT * max(rival[s.BOUND], longest) + there


@inner
def _pass_column(state: State, column: int, live: int, most: int) -> int:
    """Take the labels through the next move of the others. Returns those that live on."""
    alignment = state.alignment
    move = state.moves[alignment.unrolled[column]]
    waiting = live = live & ~(alignment.bound_for[u64(move[s.TARGET])] << 1 | (column >= state.number[s.LENGTH]))
    while waiting:
        step = zeros_below(waiting)
        waiting &= waiting - 1
        label = alignment.labels[u64(step)]
        if step and max(label[s.BOUND], label[s.OWN] + alignment.rest[column, u64(step)]) > most:
            live &= ~(1 << step)
        _serve(state, label, move)
    return live


@shared
def find_columns(state: State, part: int, period: int) -> int:
    """The place in `trail` of the part's last move, on the way that lengthens the cycle least; -1 if none fits."""
    number, alignment, first = state.number, state.alignment, i64(state.first[part])
    labels, trail, steps, length = alignment.labels, alignment.trail, state.first[part + 1] - first, number[s.LENGTH]
    columns = length * (1 + number[s.WRAPS])
    _find_tails(state, columns)
    _find_blocks(state, first, steps, columns)
    most, live, found, used = period - _find_heads(state), 1, -1, 0
    _find_rests(state, first, steps, columns, most)
    labels[0, s.BOUND], labels[0, s.TRAIL] = -s.FAR, -1
    for column in range(columns + 1):
        free, labels[0, s.BEGAN] = ~alignment.blocked[column] & alignment.alive[column] >> 1, column
        live &= alignment.alive[column] | 1
        waiting = live & free
        while waiting:
            step = zeros_below(waiting)
            waiting &= waiting - 1
            label, own, onward = labels[u64(step)], state.moves[u64(first + step)], u64(step + 1)
            arrives = label[s.ROBOT] + state.travel[u64(label[s.PLACE]), u64(own[s.SOURCE])]
            robot, ready = max(arrives, label[s.OWN]) + own[s.CARRY], max(arrives, label[s.OWN]) + own[s.STAY]
            there, longest = _outlook(state, robot, own[s.TARGET], ready, column, onward)
            bound = max(label[s.BOUND], longest)
            if bound > most or column > label[s.BEGAN] + length or draw(state) < BLINK:
                continue
            if live & 2 << step and not _is_better(state, column, onward, BOUND_WEIGHT * bound + there):
                continue
            trail[used, 0], trail[used, 1] = column, label[s.TRAIL]
            if step + 1 == steps:
                found, most = used, bound - 1
            else:
                kept = labels[onward]
                copy(label, kept)
                kept[s.ROBOT], kept[s.PLACE], kept[s.OWN] = robot, own[s.TARGET], ready
                kept[s.BOUND], kept[s.TRAIL] = bound, used
                live, waiting = live | 2 << step, waiting | 2 << step & free
            used += 1
        live = _pass_column(state, column, live, most)
        if not live:
            break
    number[s.WORK] += columns + 3 * used
    return found


@shared
def insert(state: State, part: int, last: int) -> None:
    """Merge the moves into the order, which in a cycle then begins with the part."""
    alignment, length, order = state.alignment, state.number[s.LENGTH], state.order
    move, node, begins = i64(state.first[part + 1]) - 1, last, 0
    while node >= 0:
        begins, node = alignment.trail[node, 0] * state.number[s.WRAPS], alignment.trail[node, 1]
    at = state.number[s.LENGTH] = length + move + 1 - i64(state.first[part])
    column, node = begins + length, last
    while at:
        at -= 1
        if node >= 0 and alignment.trail[node, 0] == column:
            order[at], move, node = move, move - 1, alignment.trail[node, 1]
        else:
            column -= 1
            order[at] = alignment.unrolled[column]
