"""Changing the machines' orders, and listing the events so that one pass times them."""

from engine.arrays import Int32s
from engine.jit import inner, shared
from engine.jit_vectors import i64, u32, u64
from engine.solvers.auto.weave import state as s
from engine.solvers.auto.weave.state import State


@inner
def draw(state: State) -> float:
    """A random number between 0 and 1."""
    number = state.number
    number[s.RANDOM] = number[s.RANDOM] * 6364136223846793005 + 1442695040888963407
    return (((number[s.RANDOM] >> 24) & (2**40 - 1)) + 0.5) / 2**40


@inner
def copy(source: Int32s, target: Int32s) -> None:
    for at in range(len(source)):
        target[at] = source[at]


@inner
def gap_between(state: State, a: int, b: int) -> int:
    """The delay from the event at which `a` gives its machine up to the one at which `b` takes it."""
    routes, number = state.routes, state.number
    held = number[s.STRICT] * (a + 1 != b) if number[s.BLOCKING] else routes.time[a]
    return held + routes.setups[routes.row[a] + routes.column[b]]


@inner
def join(state: State, a: int, b: int, rise: int) -> None:
    orders = state.orders
    orders.next[a], orders.previous[b], orders.rise[a], orders.gap[a] = b, a, rise, gap_between(state, a, b)


@inner
def take_out(state: State, part: int) -> None:
    """Its events stay listed until `drop_events`."""
    routes, orders = state.routes, state.orders
    for use in range(routes.first[part], routes.first[part + 1] - state.number[s.BLOCKING]):
        ahead, behind = orders.previous[use], orders.next[use]
        if ahead != use:
            join(state, ahead, behind, orders.rise[ahead] + orders.rise[use])
        orders.entry[routes.machine[use]] = ahead if ahead != use else s.NONE
    for event in range(routes.first[part], routes.first[part + 1]):
        state.search.mark[event] = -1


@inner
def drop_events(state: State) -> None:
    listed, kept = state.orders.listed, u64(0)
    for place in range(state.number[s.LISTED]):
        listed[kept] = event = listed[place]
        kept += u64(state.search.mark[event] >= 0)
    state.number[s.LISTED] = kept


@inner
def _is_ring(state: State, low: int, high: int) -> bool:
    """Whether this stretch of the stack is a circuit of hand-overs that take no time."""
    stack, previous = state.search.stack, state.orders.previous
    for at in range(low, high + 1):
        event, before = stack[at], stack[at + 1 if at < high else low]
        if state.orders.gap[previous[event]] or state.routes.earlier[event] == before:
            return False
        if previous[event] + state.number[s.BLOCKING] != before:
            return False
    return True


@shared
def list_events(state: State) -> bool:
    """List the events anew, each after those that lead to it and otherwise as before. False for a deadlock."""
    number, routes, orders, search = state.number, state.routes, state.orders, state.search
    mark, stack, lap, out = search.mark, search.stack, orders.lap, search.spare
    number[s.STAMP] += 2
    done, blocking, count, column, is_open = number[s.STAMP], number[s.BLOCKING], u64(0), 0, number[s.OPEN]
    one = u64(1)
    for place in range(number[s.LISTED]):
        stack[0] = event = orders.listed[place]
        depth = 0 if mark[event] < done else -1
        while depth >= 0:
            event = stack[u32(depth)]
            before, ahead = routes.earlier[event], orders.previous[event]
            if mark[before] >= done or lap[before] - lap[event] != routes.height[before]:
                before = u32(ahead + blocking)
                if mark[before] >= done or lap[before] - lap[event] != orders.rise[ahead]:
                    mark[event], out[count] = done, event
                    if is_open:
                        orders.column[event], orders.base[event] = column, column & -s.LANES
                    count, column, depth = count + one, column + 1, depth - 1
                    continue
            if mark[before] != done - 1 and before != event:
                mark[event], stack[u32(depth + 1)] = done - 1, before
                depth += 1
                continue
            low, size = depth, u64(0)
            while stack[low] != before:
                low -= 1
            if not _is_ring(state, low, depth):
                return False
            base = column & -s.LANES
            for at in range(depth, low - 1, -1):
                event = stack[u32(at)]
                mark[event], out[count + size] = done, event
                out[u32(count + size + u64(depth - low + 1))] = event
                if is_open:
                    orders.column[event], orders.base[event] = column, base
                size, column = size + one, column + 1
            count, depth = count + size + size - one, low - 1
    for place in range(count):
        orders.listed[place] = out[place]
    number[s.LISTED] = count
    number[s.WORK] += i64(count) // 2
    return True


@shared
def sort_events(state: State) -> None:
    """List the events of a makespan roughly by their times, so that those near in time are near in the table."""
    orders, ends, spare, count = state.orders, state.search.stack, state.search.spare, state.number[s.LISTED]
    per_tick = (len(ends) - 2) / (state.number[s.VALUE] + 1)
    for bucket in range(len(ends)):
        ends[bucket] = 0
    for place in range(count):
        spare[place] = event = orders.listed[place]
        ends[u32(orders.at[event] * per_tick) + 1] += 1
    for bucket in range(1, len(ends)):
        ends[bucket] += ends[bucket - 1]
    for place in range(count):
        bucket = u32(orders.at[spare[place]] * per_tick)
        orders.listed[ends[bucket]] = spare[place]
        ends[bucket] += 1
