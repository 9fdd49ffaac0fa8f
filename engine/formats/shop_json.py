"""The JSON shop file."""

import json
from collections import Counter
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from engine.formats.numbers import exact_number, parse_number
from engine.model import InputError, Instance, Job, Link, Operation, Robot
from engine.model.validate import instance_faults

FORMAT = 1
KEYS = {
    Instance: ("format", "name", "source", "time_unit", "machines", "jobs", "setups", "robot", "links", "variant"),
    Job: ("name", "quantity", "operations", "transport_out"),
    Operation: ("times", "max_time", "transport", "optimistic", "pessimistic"),
    Robot: ("input", "output", "empty", "handling"),
    Link: ("from", "to", "lag", "height"),
}


def instance_from_json(text: str) -> Instance:
    """Raises `InputError` with every fault of the file."""
    reader = _Reader()
    try:
        instance = reader.shop(json.loads(text, parse_float=_decimal, object_pairs_hook=reader.unique_keys))
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg})") from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or has a number that is too long") from None
    if faults := reader.faults + instance_faults(instance):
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
        machines=list(instance.machines),
        jobs=[_job_fields(job) for job in instance.jobs],
        setups=instance.setups,
        robot=vars(instance.robot) if instance.robot else None,
        links=[dict(zip(KEYS[Link], vars(link).values(), strict=True)) for link in instance.links],
        variant=instance.settings,
    )
    return _layout(shop) + "\n"


class _Reader:
    """Builds the shop however wrong its values are, so that `instance_faults` can name them all at once."""

    def __init__(self) -> None:
        self.faults: list[str] = []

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
        elif version != FORMAT or isinstance(version, bool):
            raise InputError(f"the file has format {version!r}, and this version of Rondo reads format {FORMAT}")
        data = self._fields("the shop", data, Instance)
        return Instance(
            machines=_tuple(data.get("machines")),
            jobs=self._each(data.get("jobs"), self._job),
            name=data.get("name", ""),
            source=data.get("source", ""),
            time_unit=data.get("time_unit", ""),
            setups=_times(data.get("setups", {})),
            robot=self._robot(data.get("robot")),
            links=self._each(data.get("links", []), self._link),
            settings=data.get("variant", {}),
        )

    def _job(self, number: int, data: dict[str, Any]) -> Job:
        name: Any = data.get("name")
        place = name if name and isinstance(name, str) else f"job {number}"
        data = self._fields(place, data, Job)
        steps = self._each(data.get("operations"), lambda step, fields: self._step(f"{place} step {step}", fields))
        return Job(name, steps, data.get("quantity", 1), _times(data.get("transport_out")))

    def _step(self, place: str, data: dict[str, Any]) -> Operation:
        fields = _times(self._fields(place, data, Operation))
        return Operation(fields.pop("times", None), **fields)

    def _robot(self, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        data = self._fields("robot", data, Robot)
        return Robot(**data | {key: _times(data[key]) for key in ("empty", "handling") if key in data})

    def _link(self, number: int, data: dict[str, Any]) -> Link:
        data = self._fields(f"link {number}", data, Link)
        return Link(_tuple(data.get("from")), _tuple(data.get("to")), _times(data.get("lag", 0)), data.get("height", 0))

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


def _tuple(value: Any) -> Any:
    return tuple(value) if isinstance(value, list) else value


def _job_fields(job: Job) -> dict[str, Any]:
    return _given(
        name=job.name,
        quantity=job.quantity if job.quantity != 1 else None,
        operations=[_given(**vars(step)) for step in job.operations],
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
