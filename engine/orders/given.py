"""An order held against a shop: its faults, or else what it settles and what it leaves open."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from engine.graph import Network, Resource
from engine.graph.explain import listed
from engine.graph.rules import REAL
from engine.model import InputError, Plan, Sequencing, StepKey
from engine.model.problem import Problem
from engine.orders.order import Order, from_first


@dataclass(frozen=True)
class Given:
    """An order in the shop's numbers. `allowed` has the machines that are left for each operation."""

    problem: Problem
    machines: Mapping[int, tuple[int, ...]]
    robot: tuple[int, ...]
    allowed: Sequence[Sequence[int]]

    @property
    def first_to_last(self) -> bool:
        """Whether a machine's list runs within one repetition, and not just round and round."""
        return not self.problem.variant.cyclic or self.problem.variant.height_of("machine") == 1

    def is_complete(self, network: Network) -> bool:
        """Whether the order leaves nothing open that could change the value.

        A robot without storage loads a machine's parts in the machine's order, and each is fetched by the next move
        of its route that comes round. Only links and machine heights can then care which repetition a part is.
        """
        problem, variant = self.problem, self.problem.variant
        if network.rules & REAL or any(len(machines) > 1 for machines in self.allowed):
            return False
        if self.robot and not variant.buffered and all(least > 0 for least, _ in problem.carry_range):
            return not variant.cyclic or not (problem.links or variant.height_of("machine"))
        unlisted = [machines[0] for machines in self.allowed if machines[0] not in self.machines]
        robot_settled = not variant.robot or (bool(self.robot) and not variant.cyclic)
        return self.first_to_last and robot_settled and len(unlisted) == len(set(unlisted))

    def lists(self, network: Network) -> Iterator[tuple[Resource, tuple[int, ...], bool]]:
        """Each resource that has a list, the list, and whether it runs within one repetition."""
        yield from ((network.resources[machine], uses, self.first_to_last) for machine, uses in self.machines.items())
        if self.robot:
            yield network.resources[network.moves[0].resources[0]], self.robot, not network.cyclic

    def kept_by(self, plan: Plan) -> bool:
        machines = all(self.kept_on(machine, plan.machines[machine]) for machine in self.machines)
        return machines and (not self.robot or _same(self.robot, plan.robot, not self.problem.variant.cyclic))

    def kept_on(self, machine: int, order: Sequencing) -> bool:
        return machine not in self.machines or _same(self.machines[machine], order, self.first_to_last)


def _same(uses: tuple[int, ...], order: Sequencing, first_to_last: bool) -> bool:
    if first_to_last or not uses or uses[0] not in order.uses:
        return uses == from_first(order)
    first = order.uses.index(uses[0])
    return uses == order.uses[first:] + order.uses[:first]


def given_order(problem: Problem, order: Order) -> Given:
    """Raises `InputError` with every entry that the shop does not have, that comes twice, or that is missing."""
    if faults := [*_machine_faults(problem, order), *_robot_faults(problem, order)]:
        raise InputError(f"{order.name or 'order'}: {fault}" for fault in faults)
    operation = {problem.key(use): use for use in range(len(problem.times))}
    move = {problem.move_key(use): use for use in range(len(problem.move_part))}
    number = problem.instance.machines.index
    machines = {number(name): tuple(operation[key] for key in keys) for name, keys in order.machines.items()}
    placed = {use: machine for machine, uses in machines.items() for use in uses}
    allowed = [
        [machine for machine in times if (machine == placed[use] if use in placed else machine not in machines)]
        for use, times in enumerate(problem.times)
    ]
    return Given(problem, machines, tuple(move[key] for key in order.robot), allowed)


def _machine_faults(problem: Problem, order: Order) -> Iterator[str]:
    instance = problem.instance
    steps = {job.name: job.operations for job in instance.jobs}
    operation = {problem.key(use): use for use in range(len(problem.times))}
    seen: dict[StepKey, str] = {}
    for machine, keys in order.machines.items():
        if machine not in instance.machines:
            yield f"there is no machine {machine!r}; the machines are {listed(instance.machines)}"
            continue
        if (units := instance.units.get(machine, 1)) > 1:
            yield f"{machine} has {units} units, which one list cannot order: leave it out, and Rondo orders them"
        for number, key in enumerate(keys, start=1):
            place = f"machine {machine}, entry {number}"
            if key not in operation:
                yield f"{place}: {_unknown(problem, key, 'steps', 0)}"
            elif machine not in (able := steps[key[0]][key[2] - 1].times):
                yield f"{place}: {problem.label(operation[key])} runs on {' or '.join(able)}, not on {machine}"
            elif seen.setdefault(key, place) != place:
                yield f"{place}: {problem.label(operation[key])} is already at {seen[key]}"
    missing: dict[str, list[str]] = {}
    for key, use in operation.items():
        able = steps[key[0]][key[2] - 1].times
        if key not in seen and all(machine in order.machines for machine in able):
            missing.setdefault(" or ".join(able), []).append(problem.label(use))
    for machines, labels in missing.items():
        yield f"the list of machine {machines} lacks {listed(labels)}"


def _robot_faults(problem: Problem, order: Order) -> Iterator[str]:
    if not order.robot:
        return
    if not problem.variant.robot:
        yield f"there is a robot cycle, but {'the robot is switched off' if problem.instance.robot else 'no robot'}"
        return
    move = {problem.move_key(use): use for use in range(len(problem.move_part))}
    seen: dict[StepKey, int] = {}
    for number, key in enumerate(order.robot, start=1):
        if key not in move:
            yield f"the robot, entry {number}: {_unknown(problem, key, 'moves, the last to the output', 1)}"
        elif seen.setdefault(key, number) != number:
            yield f"the robot, entry {number}: {problem.move_label(move[key])} is already at entry {seen[key]}"
    if missing := [problem.move_label(use) for key, use in move.items() if key not in seen]:
        yield f"the robot cycle lacks {listed(missing)}"


def _unknown(problem: Problem, key: StepKey, stages: str, extra: int) -> str:
    name, copy, step = key
    jobs = {job.name: job for job in problem.instance.jobs}
    if name not in jobs:
        return f"there is no job {name!r}; the jobs are {listed(list(jobs))}"
    if not 1 <= copy <= jobs[name].quantity:
        return f"{name} has a quantity of {jobs[name].quantity}, so there is no copy {copy}"
    return f"{name} has no step {step}: it has {len(jobs[name].operations) + extra} {stages}"
