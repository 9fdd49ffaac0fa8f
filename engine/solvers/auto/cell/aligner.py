"""The arrays of the search for robot cells, and the way between them and plans."""

from fractions import Fraction

import numpy as np

from engine.arrays import Int64s
from engine.graph import Network, Timing
from engine.graph.rules import GOALS, PLAIN, Rule, Support
from engine.model import Plan, Sequencing
from engine.solvers.auto.cell import state as s
from engine.solvers.auto.cell.anneal import anneal, take_over

_HEIGHTS = {Rule.MAKESPAN, Rule.ONE_CYCLE, Rule.SHOP_HEIGHT, Rule.JOB_HEIGHT, Rule.NO_HEIGHT}
CELLS = Support(PLAIN | GOALS | _HEIGHTS | {Rule.ROBOT, Rule.BLOCKING, Rule.NO_SWAP})


class Aligner:
    """No part stays longer than one round of the robot, which keeps every height above 1 and every job's."""

    heat, unit, floor = (0.75, 0.17), Fraction(1), 0

    @staticmethod
    def takes(network: Network) -> bool:
        longest = max(len(part.moves) for part in network.problem.parts)
        return CELLS.takes(network) and 0 < longest <= s.MOST_MOVES and len(network.first) > 2

    def __init__(self, network: Network, seed: int) -> None:
        CELLS.require(network, "the search for robot cells")
        self.network, problem, count = network, network.problem, len(network.moves)
        places = [*range(problem.machine_count), problem.input, problem.output]
        travel = np.array([[problem.travel[a][b] for b in places] for a in places], np.int64)
        self.number = number = np.zeros(s.NUMBERS, np.int64)
        number[s.RANDOM], number[s.BEST] = np.random.default_rng(seed).integers(2**62), s.FAR
        number[s.WRAPS] = self.reach = float(network.cyclic and Rule.ONE_CYCLE not in network.rules)
        number[s.WAY_BACK] = travel[-1, -2] * (Rule.ONE_CYCLE in network.rules)
        first = np.array([*(part.moves[0] for part in problem.parts), count], np.uint32)
        (order, current, best), (taken, is_out) = np.zeros((3, count), np.uint32), np.zeros((2, len(first)), np.int64)
        alignment = _alignment(count, int(np.diff(first).max()) + 1, len(places))
        self.state = s.State(number, first, _moves(network), travel, order, current, best, taken, is_out, alignment)

    def anneal(self, temperature: float, work: int, least: int) -> int:
        self.number[s.LEAST] = least
        anneal(self.state, temperature, work)
        return int(self.number[s.BEST])

    def take_over(self, timing: Timing) -> bool:
        robot, first = timing.plan.robot, self.state.first.astype(int)
        turn = np.zeros(len(robot.uses), np.int64)
        turn[list(robot.uses)] = np.arange(len(turn)) + len(turn) * np.array(robot.laps)
        if (turn[first[1:] - 1] - turn[first[:-1]]).max() >= len(turn):
            return False
        self.state.order[:] = robot.uses if self.number[s.WRAPS] else np.argsort(turn)
        return take_over(self.state)

    def best_plan(self) -> Plan:
        network, state = self.network, self.state
        place = np.argsort(state.best)
        laps = (place < place[state.first[state.moves[:, s.PART]]]).astype(int).tolist()
        order = state.best.tolist()
        loads: list[list[int]] = [[] for _ in state.travel]
        for move in order:
            loads[state.moves[move, s.TARGET]].append(move)
        machines = (
            Sequencing(tuple(network.moves[move].joins[1] for move in moves), tuple(laps[move] for move in moves))
            for moves in loads[:-2]
        )
        return Plan(tuple(machines), Sequencing(tuple(order), tuple(laps[move] for move in order)))


def _moves(network: Network) -> Int64s:
    rows, station = [], network.problem.machine_count
    for move in network.moves:
        left, reached = (network.operations[use] if use >= 0 else None for use in move.joins)
        source, target = left.resources[0] if left else station, reached.resources[0] if reached else station + 1
        rows.append((source, target, move.least, move.least + (reached.least if reached else 0), move.part))
    return np.array(rows, np.int64)


def _alignment(moves: int, steps: int, places: int) -> s.Alignment:
    """A cycle is unrolled three times for its tails, and a part is tried in the first two."""
    head, tail, alive, blocked = np.zeros((4, 3 * moves), np.int64)
    bound_for, ready = np.zeros((2, places), np.int64)
    rest, labels = np.zeros((2 * moves + 2, steps), np.int64), np.zeros((steps, s.READY + places), np.int64)
    unrolled, trail = np.zeros(3 * moves, np.uint32), np.zeros((rest.size, 2), np.int64)
    return s.Alignment(unrolled, head, tail, alive, rest, blocked, bound_for, labels, trail, ready)
