"""The depth-first search over partial robot cycles, which can be left and taken up again."""

import numpy as np

from engine.jit import compiled
from engine.solvers.published.groenemeyer import state as s
from engine.solvers.published.groenemeyer.bounds import lower_bound, waiting_share
from engine.solvers.published.groenemeyer.cycles import cycle_time
from engine.solvers.published.groenemeyer.partial import append, may_follow, take_back, wraps_left
from engine.solvers.published.groenemeyer.state import Cell, Partial, Tree


@compiled
def explore(cell: Cell, partial: Partial, tree: Tree, nodes: int, bounding: bool) -> bool:
    """Visit up to so many nodes, and say whether the tree is done. Without `bounding`, every cycle is counted."""
    counters, moves = tree.counters, len(cell.carry)
    work, scores, nothing = np.empty((2, cell.machines), np.int64), np.empty(moves), np.empty(0, np.int64)
    while nodes > 0:
        depth = counters[s.DEPTH]
        if tree.untried[depth] == 0:
            if depth == 0:
                return True
            take_back(cell, partial, depth - 1)
            counters[s.DEPTH] -= 1
            continue
        tree.untried[depth] -= 1
        move, inherited = tree.children[depth, tree.untried[depth]], tree.bounds[depth, tree.untried[depth]]
        if bounding and inherited * counters[s.BEST_HEIGHT] >= counters[s.BEST_DELAY]:
            continue
        nodes -= 1
        counters[s.NODES] += 1
        append(cell, partial, depth, move)
        depth += 1
        counters[s.DEPTH] = depth
        if depth == moves:
            counters[s.CYCLES] += 1
            delay, height = cycle_time(cell, partial.cycle, nothing)
            if delay * counters[s.BEST_HEIGHT] < counters[s.BEST_DELAY] * height:
                counters[s.BEST_DELAY], counters[s.BEST_HEIGHT] = delay, height
                for place in range(moves):
                    tree.best[place] = partial.cycle[place]
            continue

        children, bounds = tree.children[depth], tree.bounds[depth]
        for child in range(moves):
            if not may_follow(cell, partial, child):
                continue
            append(cell, partial, depth, child)
            if wraps_left(cell, partial, cell.part[child]) >= 0:
                bound = max(inherited, lower_bound(cell, partial, depth, work))
                if not bounding or bound * counters[s.BEST_HEIGHT] < counters[s.BEST_DELAY]:
                    score, at = waiting_share(cell, partial, depth), tree.untried[depth]
                    while at and (scores[at - 1] < score or (scores[at - 1] == score and bounds[at - 1] < bound)):
                        children[at], bounds[at], scores[at] = children[at - 1], bounds[at - 1], scores[at - 1]
                        at -= 1
                    children[at], bounds[at], scores[at] = child, bound, score
                    tree.untried[depth] += 1
            take_back(cell, partial, depth)
    return False
