"""The makespan as a constraint program: the network's arcs, with intervals on each machine and on the robot."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, permutations, product

from ortools.sat.python.cp_model import CpModel, IntVar

from engine.graph import Arc, Kind, Network, Timing
from engine.model import Plan, Sequencing
from engine.solvers.core.threaded import Interrupted

_IDLE = -1
"""Stands for a resource before its first use and after its last."""

_When = list[IntVar]
"""Literals that all hold. None are needed for what is certain."""


def _truth(when: _When) -> IntVar | bool:
    """A condition of at most one literal, as a literal."""
    return when[0] if when else True


@dataclass
class _Resource:
    """The first and last event of each use, when it is present, and which follows which where that matters."""

    holds: dict[int, tuple[int, int]]
    present: dict[int, _When]
    follows: dict[tuple[int, int], IntVar] = field(default_factory=dict)

    def sequencing(self, values: Sequence[int], times: Sequence[int]) -> Sequencing:
        if not self.follows:
            uses = [use for use, when in self.present.items() if all(values[literal.index] for literal in when)]
            return Sequencing.in_one_lap(sorted(uses, key=lambda use: [times[event] for event in self.holds[use]]))
        following = dict(pair for pair, literal in self.follows.items() if values[literal.index])
        uses = [following[_IDLE]]
        while uses[-1] != _IDLE:
            uses.append(following[uses[-1]])
        return Sequencing.in_one_lap(uses[:-1])


class MakespanModel:
    """The schedules with a makespan from `least` to `most`. Building raises `Interrupted` once `over()` holds."""

    def __init__(self, network: Network, least: int, most: int, over: Callable[[], bool]) -> None:
        self.network, self.problem, self.most, self.over = network, network.problem, most, over
        self.model = model = CpModel()
        self.at = [model.new_int_var(0, most, "") for _ in network.events]
        self.on = [self._one_of(list(times)) for times in self.problem.times]
        self.lengths: dict[tuple[int, int], IntVar] = {}
        self.beat = [model.new_int_var(0, len(self.at), "") for _ in self.at] if network.no_swaps else []
        model.add(self.at[network.begin] == 0)
        model.add(self.at[network.finish] >= least)
        model.minimize(self.at[network.finish])
        self._require(arc for arc in network.fixed if arc.kind != Kind.HEIGHT)
        for operation in range(len(self.on)):
            self._add_operation(operation)
        self.machines = [self._add_machine(machine) for machine in range(self.problem.machine_count)]
        self.robot = self._add_robot()

    def plan(self, values: Sequence[int]) -> Plan:
        """`values` has the value of each variable, by its index."""
        times = [values[at.index] for at in self.at]
        machines = tuple(machine.sequencing(values, times) for machine in self.machines)
        return Plan(machines, self.robot.sequencing(values, times))

    def hint(self, timing: Timing) -> None:
        model, times = self.model, (timing.times - timing.times[self.network.begin]).tolist()
        for at, time in zip(self.at, times, strict=True):
            model.add_hint(at, time)
        for (first, last), length in self.lengths.items():
            model.add_hint(length, times[last] - times[first])
        for machines, chosen in zip(self.on, timing.graph.machine_of, strict=True):
            for machine, when in machines.items():
                for literal in when:
                    model.add_hint(literal, machine == chosen)
        plan = timing.plan
        for resource, order in zip([*self.machines, self.robot], [*plan.machines, plan.robot], strict=True):
            neighbours = set(pairwise([_IDLE, *order.uses, _IDLE]))
            for pair, literal in resource.follows.items():
                model.add_hint(literal, pair in neighbours)

    def _one_of(self, machines: list[int]) -> dict[int, _When]:
        if len(machines) == 1:
            return {machines[0]: []}
        literals = {machine: self.model.new_bool_var("") for machine in machines}
        self.model.add_exactly_one(literals.values())
        return {machine: [literal] for machine, literal in literals.items()}

    def _require(self, arcs: Iterable[Arc], when: Sequence[IntVar] = ()) -> None:
        if self.over():
            raise Interrupted
        for arc in arcs:
            self.model.add(self.at[arc.head] >= self.at[arc.tail] + arc.delay).only_enforce_if(when)

    def _require_beat(self, tail: int, head: int, when: Sequence[IntVar] = ()) -> None:
        """Events at one instant still happen one after another, which rules out a swap."""
        if self.beat and tail != head:
            self.model.add(self.beat[head] > self.beat[tail]).only_enforce_if(when)

    def _add_operation(self, operation: int) -> None:
        network, times = self.network, self.problem.times[operation]
        for machine, when in self.on[operation].items():
            self._require(network.run_arcs(operation, machine), when)
        if len(times) > 1:
            time = sum(times[machine] * literal for machine, (literal,) in self.on[operation].items())
            self.model.add(self.at[network.leave[operation]] >= self.at[network.start[operation]] + time)
        self._require_beat(network.arrive[operation], network.leave[operation])

    def _add_machine(self, machine: int) -> _Resource:
        problem, network, operations = self.problem, self.network, self.problem.candidates[machine]
        if network.one_gripper:
            holds = {
                use: (network.depart[problem.move_into(use)], network.land[problem.move_into(use) + 1])
                for use in operations
            }
        else:
            holds = {use: (network.arrive[use], network.leave[use]) for use in operations}
        resource = _Resource(holds, {use: self.on[use][machine] for use in operations})
        rigid = not (problem.variant.blocking or network.loaded_setups or network.one_gripper)
        times = {use: problem.times[use][machine] for use in operations}
        self._forbid_overlap(resource, {use: (time, time if rigid else self.most) for use, time in times.items()})
        if problem.flexible:  # implied, but it steers the choice of machines and lifts the bound
            load = sum(time * _truth(resource.present[use]) for use, time in times.items())
            self.model.add(self.at[network.finish] >= load)
        if operations and (problem.has_setups or network.no_swaps):
            self._add_tour(resource)
        for (a, b), literal in resource.follows.items():
            if b != _IDLE:
                self._require(network.setup_arcs(machine, None if a == _IDLE else a, b), [literal])
            if _IDLE not in (a, b):
                self._require(network.machine_arcs(machine, a, b, 0), [literal])
                self._require_beat(network.leave[a], network.arrive[b], [literal])
        return resource

    def _add_robot(self) -> _Resource:
        problem, network = self.problem, self.network
        moves = range(len(problem.move_part))
        robot = _Resource({move: (network.depart[move], network.land[move]) for move in moves}, {m: [] for m in moves})
        if not moves:
            return robot
        ends = [problem.move_ends(move) for move in moves]
        sources: list[dict[int, _When]] = [
            {problem.input: []} if before is None else self.on[before] for before, _ in ends
        ]
        targets: list[dict[int, _When]] = [
            {problem.output: []} if after is None else self.on[after] for _, after in ends
        ]
        for move in moves:
            for (source, is_source), (target, is_target) in product(sources[move].items(), targets[move].items()):
                self._require(network.carry_arcs(move, source, target), is_source + is_target)
        self._forbid_overlap(robot, dict(enumerate(problem.carry_range)))
        self._add_tour(robot)
        for a, b in permutations(moves, 2):
            for (here, is_here), (there, is_there) in product(targets[a].items(), sources[b].items()):
                self._require([network.robot_arc(a, here, b, there, 0)], [robot.follows[a, b], *is_here, *is_there])
        return robot

    def _forbid_overlap(self, resource: _Resource, lengths: dict[int, tuple[int, int]]) -> None:
        model, intervals = self.model, []
        for use, (first, last) in resource.holds.items():
            (shortest, longest), when = lengths[use], resource.present[use]
            length: IntVar | int = shortest
            if shortest < longest:
                length = model.new_int_var(shortest, longest, "")
                if not when:
                    self.lengths[first, last] = length
            intervals.append(model.new_optional_interval_var(self.at[first], length, self.at[last], _truth(when), ""))
        model.add_no_overlap(intervals)

    def _add_tour(self, resource: _Resource) -> None:
        """One tour from idle through the uses that are present, and back."""
        pairs = list(permutations([_IDLE, *resource.holds], 2))
        if all(resource.present.values()):
            pairs.append((_IDLE, _IDLE))
        for pair in pairs:
            if self.over():
                raise Interrupted
            resource.follows[pair] = self.model.new_bool_var("")
        skipped = [(use + 1, use + 1, ~literal) for use, when in resource.present.items() for literal in when]
        self.model.add_circuit([*((a + 1, b + 1, literal) for (a, b), literal in resource.follows.items()), *skipped])
        if (unused := resource.follows.get((_IDLE, _IDLE))) is not None:
            for (literal,) in resource.present.values():
                self.model.add_implication(unused, ~literal)
