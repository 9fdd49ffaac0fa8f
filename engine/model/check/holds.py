"""The check of stores, pools and the cap on work in progress, counted from the operations' own times."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import accumulate, pairwise

from engine.model.check.rows import Rows, Stay, label, plain
from engine.model.instance import Job, Store
from engine.model.schedule import Hold, Purpose

_Held = tuple[str, Purpose, Stay]


class HoldCheck:
    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.stores = rows.variant.stores_of(rows.instance)
        self.store_between = cache(self.first_store)

    def faults(self) -> Iterator[str]:
        rows, cap = self.rows, self.rows.variant.max_wip
        if cap is not None and (most := self.most_at_once(self.flow(*part) for part in rows.parts)) > cap:
            yield f"{most} parts are in the shop at once, over the cap of {cap}"
        held: list[_Held] = list(self.in_pools())
        for source, target, wait in self.waits():
            if store := self.store_between(source, target):
                held.append((store.name, "waits", wait))
            else:
                yield f"{label(wait.key)} waits at {wait.begin}, where there is no storage"
        held = [(name, purpose, stay) for name, purpose, stay in held if stay.end > stay.begin]
        yield from self.crowding(held)
        listed = Counter(
            (hold.resource, hold.purpose, Stay(hold.key, plain(hold.start), plain(hold.end)))
            for hold in rows.schedule.holds
        )
        listed.subtract(held)
        if wrong := next((hold for hold, surplus in listed.items() if surplus), None):
            yield f"the holds of {wrong[0]} are not those that the times of {label(wrong[2].key)} imply"
        else:
            yield from self.members()

    def first_store(self, source: str, target: str) -> Store | None:
        return next((store for store in self.stores if store.serves(source, target)), None)

    def flow(self, job: Job, copy: int) -> Stay:
        rows, key, steps = self.rows, (job.name, copy, 1), len(job.operations)
        if rows.variant.robot:
            return Stay(key, plain(rows.moves[key].start), plain(rows.moves[job.name, copy, steps + 1].end))
        return Stay(key, plain(rows.operations[key].arrive), plain(rows.operations[job.name, copy, steps].leave))

    def waits(self) -> Iterator[tuple[str, str, Stay]]:
        """Each wait between two machines that needs a store."""
        rows = self.rows
        for job, copy in rows.parts if rows.variant.buffers == "limited" else ():
            route = [rows.operations[job.name, copy, number] for number in range(1, len(job.operations) + 1)]
            for a, b in pairwise(route):
                if plain(b.arrive) > plain(a.leave):
                    yield a.machine, b.machine, Stay(b.key, plain(a.leave), plain(b.arrive))

    def in_pools(self) -> Iterator[_Held]:
        rows = self.rows
        for key, row in rows.operations.items() if rows.instance.pools else ():
            for name in rows.hands(key):
                yield name, "runs", Stay(key, plain(row.start), plain(row.end))
            if row.setup_start is not None:
                for name in rows.setters[row.machine]:
                    yield name, "sets_up", Stay(key, plain(row.setup_start), plain(row.setup_start) + plain(row.setup))
        for pool in rows.instance.pools:
            for job in (rows.jobs[name] for name in dict.fromkeys(pool.carries)):
                yield from ((pool.name, "carries", self.flow(job, copy)) for copy in range(1, job.quantity + 1))

    def capacities(self) -> dict[tuple[str, bool], int | None]:
        """By name, and by whether it is a store."""
        pools = {(pool.name, False): pool.count for pool in self.rows.instance.pools}
        return {**pools, **{(store.name, True): store.places for store in self.stores}}

    def crowding(self, held: list[_Held]) -> Iterator[str]:
        stays = defaultdict(list)
        for name, purpose, stay in held:
            stays[name, purpose == "waits"].append(stay)
        for (name, is_store), count in self.capacities().items():
            if count is not None and (most := self.most_at_once(stays[name, is_store])) > count:
                if is_store:
                    yield f"{name} holds {most} parts at once, and has room for {count}"
                else:
                    yield f"{most} of {name} are needed at once, and there are {count}"

    def most_at_once(self, stays: Iterable[Stay], size: int = 1) -> int:
        """The most half-open stays that cover one instant, if each comes again every `size` cycles."""
        level, changes, period = 0, [], size * self.rows.cycle
        for _, begin, end in stays:
            if self.rows.variant.cyclic:
                (first_lap, begin), (last_lap, end) = divmod(begin, period), divmod(end, period)
                level += last_lap - first_lap
            changes += [(begin, 1), (end, -1)]
        return max(accumulate((change for _, change in sorted(changes)), initial=level))

    def members(self) -> Iterator[str]:
        """No place or member that the holds name does two things at once."""
        holds: dict[tuple[str, bool], list[Hold]] = defaultdict(list)
        for hold in self.rows.schedule.holds:
            holds[hold.resource, hold.purpose == "waits"].append(hold)
        for (name, is_store), count in self.capacities().items():
            what, own = "places" if is_store else "members", holds[name, is_store]
            turns = [(hold, hold.member) for hold in own if hold.member]
            if len(turns) != (0 if count is None else len(own)):
                yield f"the holds of {name} {'name' if count is None else 'do not name their'} {what}"
                continue
            groups = defaultdict(list)
            for hold, turn in turns:
                groups[turn.first, turn.size].append((hold, turn))
            if faults := list(self.rows.misnumbered(name, groups, count or 0, what)):
                yield from faults
                continue
            for (first, size), group in groups.items():
                stays = [self.rows.served_by_first(hold.key, hold.start, hold.end, turn) for hold, turn in group]
                if self.most_at_once(stays, size) > 1:
                    yield f"{name} number {first} is taken twice at once"
