"""The setups of one machine, between *states*: operations that no setup tells apart share one."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.arrays import Int64s
from engine.model.instance import ZERO, Job


class _State(NamedTuple):
    """The `names` by which the table knows an operation, its job's first. A `step` has a setup of its `own`."""

    names: tuple[str, ...] = ()
    step: tuple[str, int] | None = None
    own: Fraction = ZERO


class Changeovers:
    """`flat` is the setup where nothing else speaks. State 0 is that of an operation which nothing names."""

    def __init__(
        self, table: Mapping[str, Mapping[str, Fraction]], flat: Fraction, ticks: Callable[[Fraction], int]
    ) -> None:
        self._table, self._flat, self._ticks = table, flat, ticks
        self._named = {*table, *(name for row in table.values() for name in row)}
        self._states, self._numbers = [_State()], {_State(): 0}
        self._known: dict[tuple[int, int], int] = {}
        self.longest = ticks(max([flat, *(time for row in table.values() for time in row.values())]))

    def add(self, job: Job, step: int, own: Fraction) -> int:
        """The state of a step that the machine can do."""
        names = tuple(name for name in (job.name, job.family) if name is not None and name in self._named)
        state = _State(names, (job.name, step), own) if own else _State(names)
        if state not in self._numbers:
            self._numbers[state] = len(self._states)
            self._states.append(state)
            self.longest = max(self.longest, self._ticks(own))
        return self._numbers[state]

    def given(self, before: int, after: int) -> Fraction:
        """In the user's units, not rounded."""
        for source in self._states[before].names:
            for target in self._states[after].names:
                if (time := self._table.get(source, {}).get(target)) is not None:
                    return Fraction(time)
        return Fraction(self._flat if before == after else self._states[after].own or self._flat)

    def ticks(self, before: int, after: int) -> int:
        if (time := self._known.get((before, after))) is None:
            time = self._known[before, after] = self._ticks(self.given(before, after))
        return time

    def table(self) -> Int64s:
        """`ticks` for each two states."""
        names = {name for state in self._states for name in state.names}
        number = {name: at for at, name in enumerate(names)}
        listed = np.full((len(names) + 1, len(names) + 1), -1, np.int64)
        for source in names & self._table.keys():
            for target in names & self._table[source].keys():
                listed[number[source], number[target]] = self._ticks(self._table[source][target])
        table = np.tile([self._ticks(state.own or self._flat) for state in self._states], (len(self._states), 1))
        np.fill_diagonal(table, self._ticks(self._flat))
        ranks = [[number[s.names[rank]] if rank < len(s.names) else -1 for s in self._states] for rank in (1, 0)]
        for sources in ranks:  # the entry that counts most is written last
            for targets in ranks:
                found = listed[np.ix_(sources, targets)]
                table = np.where(found < 0, table, found)
        return table.astype(np.int64)
