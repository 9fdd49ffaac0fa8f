"""One shop and the work on it as JSON values. A result is written as its orders and its bound, without times."""

import json
import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from engine.editing import TABLES
from engine.formats import instance_to_json
from engine.model import Instance, Result
from engine.storage.forms import FORMS
from engine.storage.records import SavedShop


def write_shop(shop: SavedShop) -> dict[str, Any]:
    """Each state of the shop that a result was found for is written once, and referred to by its place in a list."""
    instances: list[Instance] = []
    data: dict[str, Any] = _written(shop, instances)
    data["instances"] = [json.loads(instance_to_json(instance)) for instance in instances]
    data["columns"] = shop.draft and {name: table.header for name, table in TABLES.items()}
    return data


def _written(value: Any, instances: list[Instance]) -> Any:
    if type(value) in (str, int):  # nearly all are
        return value
    if isinstance(value, Instance):
        if value not in instances:
            instances.append(value)
        return instances.index(value)
    if isinstance(value, Result):
        value = replace(value, statistics={name: float(n) for name, n in value.statistics.items() if math.isfinite(n)})
    if form := FORMS.get(type(value)):
        data = {key: _written(getattr(value, name), instances) for key, name in form.attributes.items()}
        return list(data.values()) if form.as_list else {"kind": form.kind, **data} if form.kind else data
    if isinstance(value, Fraction):
        return str(value)
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, Mapping):
        return {key: _written(entry, instances) for key, entry in value.items()}
    return [_written(entry, instances) for entry in value] if isinstance(value, tuple | list) else value
