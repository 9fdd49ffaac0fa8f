"""The order file: `{"machines": {"M1": [["J4", 1], ...]}, "robot": [["J1", 1], ...]}`."""

import json
import os
from collections import Counter
from pathlib import Path
from typing import Any

from engine.model import InputError, StepKey
from engine.orders.order import Order

FORMAT = 1
KEYS = ("format", "machines", "robot")
_ENTRY = 'a job and a step, such as ["J1", 2], with a copy third if it is not 1'


def load_order(path: str | os.PathLike[str]) -> Order:
    """Read an order file. Raises `InputError` with every fault."""
    try:
        return read_order(Path(path).read_bytes(), os.fspath(path))
    except OSError as error:
        cause = "this is a folder, not a file" if os.path.isdir(path) else error.strerror
        raise InputError(f"{path}: {cause}") from None


def read_order(text: str | bytes, name: str = "order") -> Order:
    """As `load_order`, from the file's content and name. Whether the order fits a shop shows when it is solved."""
    faults: list[str] = []

    def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        faults.extend(f"{key!r} is given twice" for key, count in Counter(key for key, _ in pairs).items() if count > 1)
        return dict(pairs)

    try:
        content = json.loads(text, object_pairs_hook=unique_keys)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{name}: {place}: this is not valid JSON ({error.msg})") from None
    except (RecursionError, ValueError):
        raise InputError(f"{name}: this is not a JSON order file") from None
    if not isinstance(content, dict):
        raise InputError(f'{name}: an order file is one JSON object, with "machines" or "robot"')
    faults += [f"there is no key {key!r}; the keys are {', '.join(KEYS)}" for key in content if key not in KEYS]
    if content.get("format", FORMAT) != FORMAT:
        faults.append(f"format is {_shown(content['format'])}; this version of Rondo reads format {FORMAT}")
    tables = content.get("machines", {})
    if not isinstance(tables, dict):
        faults.append('machines must give each machine its list, such as {"M1": [["J1", 1], ["J2", 3]]}')
        tables = {}
    machines = {machine: _entries(f"machine {machine}", rows, faults) for machine, rows in tables.items()}
    robot = _entries("the robot", content.get("robot", []), faults)
    if not (faults or machines or robot):
        faults.append('the file holds no order: it needs "machines" or "robot"')
    if faults:
        raise InputError(f"{name}: {fault}" for fault in faults)
    return Order(machines, robot, name)


def order_to_json(order: Order) -> str:
    """Text that reads back as an equal order, with one line for each machine."""

    def line(keys: tuple[StepKey, ...]) -> str:
        rows = [[job, step] if copy == 1 else [job, step, copy] for job, copy, step in keys]
        return json.dumps(rows, ensure_ascii=False)

    parts = [f'"format": {FORMAT}']
    if order.machines:
        rows = (f"    {json.dumps(name, ensure_ascii=False)}: {line(keys)}" for name, keys in order.machines.items())
        parts.append('"machines": {\n' + ",\n".join(rows) + "\n  }")
    if order.robot:
        parts.append(f'"robot": {line(order.robot)}')
    return "{\n  " + ",\n  ".join(parts) + "\n}\n"


def _entries(place: str, rows: Any, faults: list[str]) -> tuple[StepKey, ...]:
    if not isinstance(rows, list):
        faults.append(f"{place} has {_shown(rows)}; it needs a list, each entry {_ENTRY}")
        return ()
    keys = []
    for number, row in enumerate(rows, start=1):
        match row:
            case [str(job), step, *copy] if len(copy) <= 1 and all(type(n) is int and n >= 1 for n in row[1:]):
                keys.append((job, copy[0] if copy else 1, step))
            case _:
                faults.append(f"{place}, entry {number} is {_shown(row)}; it must be {_ENTRY}, counted from 1")
    return tuple(keys)


def _shown(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return text if len(text) <= 40 else f"{text[:39]}…"
