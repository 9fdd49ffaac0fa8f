"""Work on 64 bytes of an array at once, for compiled code. Places count through the whole array, row after row.

Numba's own loops widen small integers, and take short rows one entry at a time. LLVM turns these into whatever vector
instructions the processor has.
"""

from collections.abc import Callable, Sequence
from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba import types
from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros
from numba.extending import intrinsic

BITS = 512

u32, u64, i64 = cast(tuple[Callable[[Any], int], ...], (np.uint32, np.uint64, np.int64))
"""Casts. An index without a sign spares Numba's check for one that counts from the end."""
zeros_above, zeros_below = cast(tuple[Callable[[int], int], ...], (leading_zeros, trailing_zeros))
"""How many bits lie above the highest that is set, and below the lowest."""


def _instruction(define: Callable[..., Any]) -> Callable[..., int]:
    return cast(Callable[..., int], intrinsic(define))


class _Lanes:
    """Writes the instructions of one call. Numbers name its arguments, of which the first is an array."""

    def __init__(self, context: Any, builder: Any, signature: Any, values: Sequence[Any]) -> None:
        self.context, self.builder, self.kinds, self.values = context, builder, signature.args, values
        self.entry = ir.IntType(self.kinds[0].dtype.bitwidth)
        self.count = BITS // self.entry.width
        self.vector = ir.VectorType(self.entry, self.count)

    def _address(self, array: int, place: int) -> Any:
        data = self.context.make_array(self.kinds[array])(self.context, self.builder, self.values[array]).data
        return self.builder.bitcast(self.builder.gep(data, [self.values[place]]), self.vector.as_pointer())

    def load(self, array: int, place: int) -> Any:
        return self.builder.load(self._address(array, place), align=1)

    def store(self, array: int, place: int, vector: Any) -> None:
        self.builder.store(vector, self._address(array, place), align=1)

    def spread(self, number: int) -> Any:
        builder, index = self.builder, ir.IntType(32)
        lane = builder.insert_element(self.vector(None), builder.trunc(self.values[number], self.entry), index(0))
        return builder.shuffle_vector(lane, lane, ir.VectorType(index, self.count)(None))

    def apply(self, operation: str, a: Any, b: Any) -> Any:
        module, name = self.builder.module, f"llvm.{operation}.v{self.count}i{self.entry.width}"
        known = module.globals.get(name) or ir.Function(module, ir.FunctionType(self.vector, [self.vector] * 2), name)
        return self.builder.call(known, [a, b])


@_instruction
def raise_lanes(_: Any, table: Any, to: Any, source: Any, more: Any) -> Any:
    """`table[to:] = max(table[to:], table[source:] + more)`."""

    def write(*call: Any) -> None:
        lanes = _Lanes(*call)
        lanes.store(0, 1, lanes.apply("smax", lanes.load(0, 1), lanes.builder.add(lanes.load(0, 2), lanes.spread(3))))

    return types.void(table, *[types.int64] * 3), write


@_instruction
def copy_lanes(_: Any, target: Any, to: Any, source: Any, start: Any) -> Any:
    """`target[to:] = source[start:]`."""

    def write(*call: Any) -> None:
        lanes = _Lanes(*call)
        lanes.store(0, 1, lanes.load(2, 3))

    return types.void(target, types.int64, source, types.int64), write


@_instruction
def lanes_above(_: Any, table: Any, start: Any, more: Any, limits: Any, first: Any) -> Any:
    """A bit for each entry at which `table[start:] + more > limits[first:]`."""

    def write(*call: Any) -> Any:
        lanes = _Lanes(*call)
        above = lanes.builder.icmp_signed(">", lanes.builder.add(lanes.load(0, 1), lanes.spread(2)), lanes.load(3, 4))
        return lanes.builder.zext(lanes.builder.bitcast(above, ir.IntType(lanes.count)), ir.IntType(64))

    return types.int64(table, types.int64, types.int64, limits, types.int64), write


@_instruction
def merge_lanes(_: Any, table: Any, to: Any, a: Any, less_a: Any, b: Any, less_b: Any, floor: Any, first: Any) -> Any:
    """`table[to:] = max(table[a:] - less_a, table[b:] - less_b, floor[first:])`, for entries without a sign."""

    def write(*call: Any) -> None:
        lanes = _Lanes(*call)
        one, other = (lanes.apply("usub.sat", lanes.load(0, place), lanes.spread(place + 1)) for place in (2, 4))
        lanes.store(0, 1, lanes.apply("umax", lanes.apply("umax", one, other), lanes.load(6, 7)))

    return types.void(table, *[types.int64] * 5, floor, types.int64), write
