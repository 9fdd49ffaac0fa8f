"""The least time between two uses of a resource, whether or not others come between.

A gap counts between direct neighbours only, and a detour through other uses can be shorter.
"""

from collections import defaultdict
from itertools import accumulate

import numpy as np

from engine.arrays import Int64s
from engine.graph import Resource, Use


def least_gaps(resource: Resource) -> Int64s:
    """The least time from each state to each other, directly or by way of uses (Floyd and Warshall)."""
    gaps, ways = resource.gap_table.copy(), defaultdict[int, dict[int, int]](dict)
    for use in resource.uses.values() if resource.has_gaps else ():
        for entry, exit, time, _, _ in resource.modes(use):
            ways[entry.state][exit.state] = min(time, ways[entry.state].get(exit.state, time))
    for state, exits in ways.items():
        onward = (gaps[list(exits)] + np.array(list(exits.values()))[:, None]).min(axis=0)
        np.minimum(gaps, gaps[:, state, None] + onward, out=gaps)
    return gaps


def between_uses(resource: Resource, gaps: Int64s) -> Int64s:
    """From a table for each two states, the least for each two uses, in the order of `resource.uses`."""
    if not (resource.has_gaps and resource.uses):
        return np.zeros((len(resource.uses),) * 2, np.int64)
    for axis, ends_of in enumerate((resource.exits, resource.entries)):
        ends = list(map(ends_of, resource.uses.values()))
        states = gaps.take([end.state for own in ends for end in own], axis)
        gaps = np.minimum.reduceat(states, [0, *accumulate(map(len, ends[:-1]))], axis)
    return gaps


def empties_first(emptying: Use, loading: Use) -> bool:
    """Whether one gripper fixes the order of these moves. Two that take no time can share an instant either way."""
    return emptying.least + loading.least > 0
