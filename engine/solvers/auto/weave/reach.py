"""How far a delay of each event reaches the others: shortest paths over the slack of the arcs."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from engine.jit import inner, shared
from engine.solvers.auto.weave import state as s
from engine.solvers.auto.weave.state import State


@intrinsic
def _merge(_: Any, table: Any, to: Any, a: Any, less_a: Any, b: Any, less_b: Any, unit: Any, own: Any) -> Any:
    """`table[to:] = max(table[a:] - less_a, table[b:] - less_b, unit[own:])` for `LANES` entries.

    Numba widens small integers before it adds them, and so does not find the processor's instructions for this.
    """

    def write(context: Any, builder: Any, signature: Any, values: Any) -> None:
        word = ir.IntType(16)
        vector = ir.VectorType(word, s.LANES)

        def address(array: int, index: int) -> Any:
            data = context.make_array(signature.args[array])(context, builder, values[array]).data
            return builder.bitcast(builder.gep(data, [values[index]]), vector.as_pointer())

        def apply(operation: str, *vectors: Any) -> Any:
            name, kind = f"llvm.{operation}.v{s.LANES}i16", ir.FunctionType(vector, [vector, vector])
            return builder.call(builder.module.globals.get(name) or ir.Function(builder.module, kind, name), vectors)

        def lessened(index: int) -> Any:
            lane = builder.insert_element(vector(None), builder.trunc(values[index + 1], word), ir.IntType(32)(0))
            less = builder.shuffle_vector(lane, lane, ir.VectorType(ir.IntType(32), s.LANES)(None))
            return apply("usub.sat", builder.load(address(0, index), align=2), less)

        merged = apply("umax", apply("umax", lessened(2), lessened(4)), builder.load(address(6, 7), align=2))
        builder.store(merged, address(0, 1), align=2)

    return types.void(table, *[types.int64] * 5, unit, types.int64), write


@inner
def float_between(state: State, row: int, base: int, column: int) -> int:
    """How far the event with this row and base can be delayed before that delays the one in `column`."""
    place = min(np.uint32(column - base), np.uint32(state.number[s.BLOCKS] * s.LANES))
    return s.FULL - np.int64(state.reach.table[np.uint32(row + place)])


@shared
def find_reach(state: State) -> None:
    """Fill the table for the listed events, and the tails of a makespan."""
    number, routes, orders, reach = state.number, state.routes, state.orders, state.reach
    at, row, base, tail = orders.at, reach.row, orders.base, reach.tail
    width, period, blocking, listed = number[s.BLOCKS] * s.LANES, number[s.PERIOD], number[s.BLOCKING], number[s.LISTED]
    stride, middle, columns = width * (1 + number[s.OPEN]) + s.LANES, len(reach.unit) // 2, len(at)
    for event in range(len(row)):
        row[event], tail[event] = width, 0
    for _ in range(number[s.PASSES]):
        for place in range(listed):
            event = orders.listed[np.uint32(listed - 1 - place)]
            use = np.uint32(event - blocking)
            onward, following, delay, gap = routes.onward[event], orders.next[use], routes.delay[event], orders.gap[use]
            tail[event] = max(tail[onward] + delay, tail[following] + gap)
            to_onward = min(max(at[onward] + routes.height[event] * period - at[event] - delay, 0), s.FULL)
            to_next = min(max(at[following] + orders.rise[use] * period - at[event] - gap, 0), s.FULL)
            first = np.int64(base[event])
            a = row[onward] - min(np.uint32(base[onward] - first), np.uint32(width))
            b = row[following] - min(np.uint32(base[following] - first), np.uint32(width))
            to, own = width + stride * np.int64(event), middle - (orders.column[event] - first)
            for lane in range(0, min(width, columns - first), s.LANES):
                _merge(reach.table, to + lane, a + lane, to_onward, b + lane, to_next, reach.unit, own + lane)
            row[event] = to
    number[s.WORK] += number[s.PASSES] * listed * (number[s.BLOCKS] + 8) // 16
