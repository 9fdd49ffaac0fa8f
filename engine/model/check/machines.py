"""The check of each unit of each machine: one part at a time, setups, the robot's gripper, and swaps."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import groupby

from engine.model.check.rows import Rows, Time, label, plain
from engine.model.schedule import ScheduledOperation, StepKey


class MachineCheck:
    def __init__(self, rows: Rows) -> None:
        self.rows, self.variant = rows, rows.variant
        listed = rows.instance.listed_setups()
        self.one_setup = {"min": min(listed), "max": max(listed)}.get(self.variant.setup_times) if listed else None
        self.displaces: dict[StepKey, StepKey] = {}
        """For an operation, the one that leaves its unit at the instant when it arrives."""

    def faults(self) -> Iterator[str]:
        rows = self.rows
        for machine, order in rows.schedule.machine_orders.items():
            listed = (rows.operations[key] for key in order)
            groups = [(turn, list(group)) for turn, group in groupby(listed, lambda r: (r.unit.first, r.unit.size))]
            count = rows.instance.units.get(machine, 1)
            if faults := list(rows.misnumbered(machine, (turn for turn, _ in groups), count, "units")):
                yield from faults
                continue
            for (first, size), group in groups:
                yield from self.unit(machine if count == 1 else f"{machine} unit {first}", group, size)
        if self.variant.buffers == "blocking-no-swap" and not self.variant.robot:
            yield from self.swaps()

    def setup(self, before: StepKey, after: StepKey) -> Time:
        if self.variant.setups == "none":
            return 0
        if self.one_setup is not None:
            return plain(self.one_setup)
        machine, jobs = self.rows.operations[after].machine, self.rows.jobs
        table = self.rows.instance.setups.get(machine, {})
        for old in (before[0], jobs[before[0]].family or before[0]):
            for new in (after[0], jobs[after[0]].family or after[0]):
                if old in table and new in table[old]:
                    return plain(table[old][new])
        own = self.rows.step(after).setup
        return plain(own[machine]) if machine in own and (before[0], before[2]) != (after[0], after[2]) else 0

    def unit(self, name: str, group: list[ScheduledOperation], size: int) -> Iterator[str]:
        """The first unit of a group. The others do the same, whole cycles later."""
        rows = self.rows
        due: dict[StepKey, Time] = {}
        stays = [rows.served_by_first(row.key, row.arrive, row.leave, row.unit) for row in group]
        for a, b, idle in rows.round_trip(stays, self.setup, size):
            due[b.key] = self.setup(a.key, b.key)
            if idle < 0:
                yield f"{name} holds two parts at once, between {label(a.key)} and {label(b.key)} or before"
            elif self.variant.setups == "anticipatory" and idle < self.empty_for(rows.operations[b.key], due[b.key]):
                yield f"{name} has no time for the setup between {label(a.key)} and {label(b.key)}"
            elif idle == 0:
                self.displaces[b.key] = a.key
        for row in group:
            if not self.starts_right(row, due.get(row.key, 0)):
                yield f"{label(row.key)} has the wrong setup time, or a wrong wait for its setup or start"
        if self.variant.robot and not self.variant.buffered:
            trips = [(row, rows.moves[row.key], rows.moves[row.job, row.copy, row.step + 1]) for row in group]
            reserved = [rows.served_by_first(row.key, into.start, out.end, row.unit) for row, into, out in trips]
            if any(idle < 0 for _, _, idle in rows.round_trip(reserved, self.setup, size)):
                yield f"the robot sets out to load {name} before it has emptied it"

    def empty_for(self, row: ScheduledOperation, setup: Time) -> Time:
        """How long the unit stands empty before the part arrives, for an anticipatory setup."""
        return setup if row.setup_start is None else max(setup, plain(row.arrive) - plain(row.setup_start))

    def starts_right(self, row: ScheduledOperation, setup: Time) -> bool:
        """Setup and processing follow the arrival without a wait, except for a member of a pool."""
        loaded, may_wait = self.variant.setups == "non-anticipatory", self.variant.buffers != "no-wait"
        arrive = plain(row.arrive)
        prompt = arrive if loaded else arrive - setup
        begin = prompt if row.setup_start is None else plain(row.setup_start)
        if not setup or not self.rows.setters[row.machine]:
            placed = begin == prompt
        elif row.setup_start is None:
            placed = False
        else:
            placed = begin == prompt or (may_wait and begin > prompt if loaded else begin < prompt)
        wait = plain(row.start) - (begin + setup if loaded else arrive)
        started = wait == 0 or (wait > 0 and may_wait and bool(self.rows.hands(row.key)))
        return plain(row.setup) == setup and placed and started

    def swaps(self) -> Iterator[str]:
        """Follow the part that each transfer displaces at the same instant; coming back round is a swap."""
        displaces = self.displaces
        waits_for: dict[StepKey, list[StepKey]] = {}
        for key, row in self.rows.operations.items():
            onward = (key[0], key[1], key[2] + 1)
            waits_for[key] = [displaces[onward]] if displaces.get(onward, key) != key else []
            if row.arrive == row.leave and key[2] > 1:
                waits_for[key].append((key[0], key[1], key[2] - 1))
            elif row.arrive == row.leave and key in displaces:
                waits_for[key].append(displaces[key])
        try:
            TopologicalSorter(waits_for).prepare()
        except CycleError as ring:
            yield "parts swap machines at one instant: " + ", ".join(map(label, ring.args[1][1:]))
