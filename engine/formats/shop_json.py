"""The JSON shop file."""

import json
import re
from collections import Counter
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import accumulate
from typing import Any

from engine.formats.core.names import Names
from engine.formats.core.numbers import exact_number, parse_number
from engine.model import InputError, Instance, Job, Link, Operation, Pool, Robot, Store
from engine.model.limits import MAX_CELLS, MAX_MACHINES, MAX_NESTING, MAX_OPERATIONS, MAX_POOLS, first_faults
from engine.model.settings import SETTINGS
from engine.model.validate import instance_faults

FORMAT = 1
KEYS = {
    Instance: (
        *("format", "name", "source", "time_unit", "machines", "jobs", "setups", "robot", "links", "variant"),
        *("units", "stores", "pools", "demand_period"),
    ),
    Job: ("name", "quantity", "operations", "transport_out", "family", "lot", "demand"),
    Operation: ("times", "max_time", "transport", "optimistic", "pessimistic", "per_piece", "batch", "setup", "needs"),
    Robot: ("input", "output", "empty", "handling"),
    Link: ("from", "to", "lag", "height"),
    Store: ("name", "places", "after", "before"),
    Pool: ("name", "count", "runs", "sets_up", "carries"),
}
_STRUCTURE = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[][{}]', re.S)
_QUOTED = re.compile(r"is '(\d+'; it must be a whole number|(true|false)'; it must be true|null'; it must be)")
_DEPTH = {"[": 1, "{": 1, "]": -1, "}": -1}


def instance_from_json(text: str) -> Instance:
    """Raises `InputError` with every fault of the file."""
    _require_in_bounds(text)
    reader = _Reader()
    try:
        instance = reader.shop(
            json.loads(text, parse_float=_decimal, parse_int=_whole, object_pairs_hook=reader.unique_keys)
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: this is not valid JSON ({_cause(error)})"
        ) from None
    if faults := first_faults(reader.faults + [_with_advice(fault) for fault in instance_faults(instance)]):
        raise InputError(faults)
    return instance


def instance_to_json(instance: Instance) -> str:
    """Text that reads back as an equal shop. A time that no decimal holds exactly is written as text, like "1/3"."""
    if faults := instance_faults(instance):
        raise InputError(faults)
    shop = _given(
        format=FORMAT,
        name=instance.name,
        source=instance.source,
        time_unit=instance.time_unit,
        demand_period=instance.demand_period,
        machines=list(instance.machines),
        units=instance.units,
        stores=[{"name": store.name, "places": store.places} | _given(**vars(store)) for store in instance.stores],
        pools=[_given(**vars(pool)) for pool in instance.pools],
        jobs=[_job_fields(job) for job in instance.jobs],
        setups=instance.setups,
        robot=vars(instance.robot) if instance.robot else None,
        links=[dict(zip(KEYS[Link], vars(link).values(), strict=True)) for link in instance.links],
        variant=instance.settings,
    )
    return _layout(shop) + "\n"


def _with_advice(fault: str) -> str:
    """That '2' is no whole number says little to someone who sees a 2."""
    return f"{fault}, without quotes" if _QUOTED.search(fault) else fault


def _require_in_bounds(text: str) -> None:
    if text.count(",") + text.count("[") + text.count("{") > 2 * MAX_CELLS or text.count(",") > MAX_CELLS:
        raise InputError(f"it has more than the limit of {MAX_CELLS:,} values")
    depths = accumulate(_DEPTH.get(token[0][0], 0) for token in _STRUCTURE.finditer(text))
    if any(depth > MAX_NESTING for depth in depths):
        raise InputError(f"the JSON is nested too deeply; the limit is {MAX_NESTING} levels")


def _cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if after.startswith(("//", "/*", "#")):
        return "it cannot have comments"
    if (before.endswith(",") and after.startswith(("]", "}"))) or re.match(r",\s*[]}]", after):
        return "no comma may follow the last item"
    return 'names need straight double quotes, "like this"' if after.startswith(("'", "“", "„")) else error.msg


class _Reader:
    """Builds the shop however wrong its values are, so that `instance_faults` can name them all at once."""

    def __init__(self) -> None:
        self.faults: list[str] = []
        self.machines = self.jobs = self.pools = Names()

    def unique_keys(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(table := dict(pairs)) < len(pairs):
            counts = Counter(key for key, _ in pairs)
            self.faults += [f"{key!r} is given {n} times in one object" for key, n in counts.items() if n > 1]
        return table

    def shop(self, data: Any) -> Instance:
        if not isinstance(data, dict):
            raise InputError('a shop file must be one JSON object, with "format", "machines" and "jobs"')
        if (version := data.get("format")) is None:
            self.faults.append(f'"format": {FORMAT} is missing')
        elif isinstance(version, str) and parse_number(version) == FORMAT:
            self.faults.append(f'"format" must be the number {FORMAT}, without quotes')
        elif version != FORMAT or isinstance(version, bool):
            raise InputError(f"the file has format {version!r}, and this version of Rondo reads format {FORMAT}")
        data = self._fields("the shop", data, Instance)
        self.machines = _names(data.get("machines"), MAX_MACHINES)
        self.pools = _names(self._each(data.get("pools"), lambda _, pool: pool.get("name")), MAX_POOLS)
        jobs = self._each(data.get("jobs"), self._job)
        self.jobs = _names(jobs, MAX_OPERATIONS)
        families = [job.family for job in jobs if isinstance(job, Job) and job.family] if self.jobs else []
        kinds = _names([*self.jobs, *families], 2 * MAX_OPERATIONS) if families else self.jobs
        return Instance(
            machines=_tuple(data.get("machines")),
            jobs=jobs,
            name=data.get("name", ""),
            source=data.get("source", ""),
            time_unit=data.get("time_unit", ""),
            demand_period=data.get("demand_period", ""),
            setups=_respelt(_times(data.get("setups", {})), self.machines, kinds, kinds),
            robot=self._robot(data.get("robot")),
            links=self._each(data.get("links", []), self._link),
            settings=_settings(data.get("variant", {})),
            units=_respelt(data.get("units", {}), self.machines),
            stores=self._each(data.get("stores", []), self._store),
            pools=self._each(data.get("pools", []), self._pool),
        )

    def _job(self, number: int, data: dict[str, Any]) -> Job:
        name: Any = data.get("name")
        place = name if name and isinstance(name, str) else f"job {number}"
        data = self._fields(place, data, Job)
        steps = self._each(data.get("operations"), lambda step, fields: self._step(f"{place} step {step}", fields))
        times = {key: _times(data.pop(key, None)) for key in ("transport_out", "demand")}
        return Job(**data | times | {"name": name, "operations": steps})

    def _step(self, place: str, data: dict[str, Any]) -> Operation:
        data = self._fields(place, data, Operation)
        batch, needs = data.pop("batch", 1), _members(data.pop("needs", ()), self.pools)
        times = {key: _respelt(_times(value), self.machines) for key, value in data.items()}
        return Operation(times.pop("times", None), batch=batch, needs=needs, **times)

    def _store(self, number: int, data: dict[str, Any]) -> Store:
        name: Any = data.get("name")
        place = f"store {name if name and isinstance(name, str) else number}"
        if "places" not in data:
            self.faults.append(f"{place}: places is missing; it must be a whole number, or null for no limit")
        data = self._fields(place, data, Store)
        return Store(name, data.get("places"), *(_members(data.get(key), self.machines) for key in ("after", "before")))

    def _pool(self, number: int, data: dict[str, Any]) -> Pool:
        name: Any = data.get("name")
        data = self._fields(f"pool {name if name and isinstance(name, str) else number}", data, Pool)
        runs, sets_up = (_members(data.get(key, ()), self.machines) for key in ("runs", "sets_up"))
        return Pool(name, data.get("count", 1), runs, sets_up, _members(data.get("carries", ()), self.jobs))

    def _robot(self, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        data = self._fields("robot", data, Robot)
        places = _names([*self.machines, data.get("input", "In"), data.get("output", "Out")], MAX_MACHINES + 2)
        times = {key: _respelt(_times(data[key]), places, places) for key in ("empty", "handling") if key in data}
        return Robot(**data | times)

    def _link(self, number: int, data: dict[str, Any]) -> Link:
        data = self._fields(f"link {number}", data, Link)
        source, target = self._end(data.get("from")), self._end(data.get("to"))
        return Link(source, target, _times(data.get("lag", 0)), data.get("height", 0))

    def _end(self, end: Any) -> Any:
        if isinstance(end, list) and end and isinstance(end[0], str):
            return self.jobs.find(end[0]) or end[0], *end[1:]
        return _tuple(end)

    def _fields(self, place: str, data: dict[str, Any], kind: type) -> dict[str, Any]:
        """The known keys that are not null."""
        known = KEYS[kind]
        for key in data:
            if key not in known:
                self.faults.append(f"{place}: there is no field {key!r}; the fields are {', '.join(known)}")
        return {key: value for key, value in data.items() if key in known and value is not None}

    @staticmethod
    def _each(items: Any, read: Callable[[int, dict[str, Any]], Any]) -> Any:
        if not isinstance(items, list):
            return items
        return tuple(read(number, item) if isinstance(item, dict) else item for number, item in enumerate(items, 1))


def _names(items: Any, most: int) -> Names:
    names = (getattr(item, "name", item) for item in (items[:most] if isinstance(items, list | tuple) else ()))
    return Names(name for name in names if isinstance(name, str))


def _respelt(table: Any, *levels: Names) -> Any:
    """Nested tables by name, with each name as the shop spells it where it differs only in case or accents."""
    if not levels or not isinstance(table, dict):
        return table
    spelt = {levels[0].find(key) or key: _respelt(value, *levels[1:]) for key, value in table.items()}
    return spelt if len(spelt) == len(table) else table


def _members(items: Any, names: Names) -> Any:
    """A list of names, each as the shop spells it."""
    if not isinstance(items, list):
        return items
    return tuple(names.find(item) or item if isinstance(item, str) else item for item in items)


def _whole(text: str) -> int:
    """One of very many digits is slow to convert, and too large for any field whatever they are."""
    return int(text[:50])


def _decimal(text: str) -> int | str:
    """A decimal stays text until it is known to be a time, so that it never passes through a float."""
    number = parse_number(text)
    return number.numerator if number is not None and number.denominator == 1 else text


def _times(value: Any) -> Any:
    """A time, or nested tables of them, as fractions. What is no number stays as it is."""
    if isinstance(value, dict):
        return {key: _times(entry) for key, entry in value.items()}
    if isinstance(value, str) and (number := parse_number(value)) is not None:
        return number
    return Fraction(value) if type(value) is int else value


def _settings(given: Any) -> Any:
    if not isinstance(given, dict):
        return given
    return {name: _times(on) if name in SETTINGS and SETTINGS[name].is_time else on for name, on in given.items()}


def _tuple(value: Any) -> Any:
    return tuple(value) if isinstance(value, list) else value


def _job_fields(job: Job) -> dict[str, Any]:
    return _given(
        name=job.name,
        quantity=job.quantity if job.quantity != 1 else None,
        family=job.family,
        lot=job.lot if job.lot != 1 else None,
        demand=job.demand,
        operations=[
            _given(**vars(step) | {"batch": step.batch if step.batch != 1 else None}) for step in job.operations
        ],
        transport_out=job.transport_out,
    )


def _given(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value or value == 0}


def _layout(value: Any, indent: str = "") -> str:
    """JSON for people to edit: what is short, or holds no table, stays on one line."""
    line = json.dumps(value, ensure_ascii=False, default=_encode)
    entries = value.values() if isinstance(value, Mapping) else value if isinstance(value, list) else ()
    if len(indent + line) <= 100 or not any(isinstance(entry, Mapping | list) for entry in entries):
        return line
    inner = indent + "  "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _layout(item, inner) for item in value) + f"\n{indent}]"
    fields = (f"{inner}{_layout(key)}: {_layout(entry, inner)}" for key, entry in value.items())
    return "{\n" + ",\n".join(fields) + f"\n{indent}}}"


def _encode(value: Fraction | Mapping[str, Any]) -> Any:
    return exact_number(value) if isinstance(value, Fraction) else dict(value)
