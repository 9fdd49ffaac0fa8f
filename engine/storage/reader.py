"""One shop and the work on it from JSON values. Only records that have a form are built, as their annotations say."""

import json
import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, get_args, get_origin, get_type_hints

from engine.editing import TABLES, Draft, Rows, Splice, tables_of
from engine.formats import instance_from_json
from engine.model import Instance, Result, RondoError
from engine.scenarios import Change
from engine.solvers.solve import result_of_plan
from engine.storage.forms import FORMS
from engine.storage.records import Answer, Comparison, Curves, SavedShop

_hints = cache(get_type_hints)


class UnknownPart(Exception):
    """A key, column, table or kind of change that only a later release can have written."""


def read_shop(data: dict[str, Any]) -> tuple[SavedShop, bool]:
    """The shop, and whether it is whole. A result that fails its check is left out, so that it is solved again."""
    reader = _Reader([instance_from_json(json.dumps(instance)) for instance in data.pop("instances")])
    columns, shop = data.pop("columns"), reader.read(SavedShop, data)
    draft = shop.draft and _in_present_columns(shop.draft, columns, shop.instance)
    return replace(shop, draft=draft, sweeps=tuple(filter(None, shop.sweeps))), not reader.rejected


def exactly(kind: type, value: Any) -> Any:
    if type(value) is not kind or (isinstance(value, float) and not math.isfinite(value)):
        raise TypeError(f"{str(value)[:40]!r} is no {kind.__name__}")
    return value


class _Reader:
    def __init__(self, instances: list[Instance]) -> None:
        self.instances, self.rejected = instances, 0

    def read(self, kind: Any, value: Any) -> Any:
        """Raises `TypeError`, `ValueError`, `LookupError` or `ZeroDivisionError` if `value` is not of that kind."""
        origin, parts = get_origin(kind), get_args(kind)
        if origin is UnionType:
            return None if value is None and NoneType in parts else self.read(parts[0], value)
        if origin is Literal:
            return parts[parts.index(value)]
        if origin is Mapping:
            return {key: self.read(parts[1], entry) for key, entry in exactly(dict, value).items()}
        if origin is tuple:
            kinds = parts[:1] * len(value) if parts[-1] is ... else parts
            return tuple(self.read(*pair) for pair in zip(kinds, exactly(list, value), strict=True))
        if kind is Any:  # a solver's option
            return value if value is None or type(value) in (bool, int) else exactly(str, value)
        if kind is Instance:
            return self.instances[value]
        if kind is Fraction:
            return Fraction(*map(int, str(value).split("/")))
        if kind is Change:
            return self._change(value)
        if kind is Result:
            return self._result(value)
        if kind in FORMS:
            return self._record(kind, value)
        return value if kind is float and type(value) is int else exactly(kind, value)

    def _record(self, kind: type, value: Any) -> Any:
        form, rejected = FORMS[kind], self.rejected
        if form.as_list:
            value = dict(zip(list(form.attributes)[: len(value)], exactly(list, value), strict=True))
        _require_known(exactly(dict, value), form.attributes)
        named = {form.attributes[key]: entry for key, entry in value.items()}
        record = kind(**{name: self.read(_hints(kind)[name], entry) for name, entry in named.items()})
        return None if kind in (Answer, Comparison, Curves) and self.rejected > rejected else record

    def _change(self, data: dict[str, Any]) -> Change:
        kinds, name = {form.kind: kind for kind, form in FORMS.items() if form.kind}, data.pop("kind")
        _require_known([name], kinds)
        change: Change = self._record(kinds[name], data)
        change.describe()  # fails on values that mean nothing
        return change

    def _result(self, data: dict[str, Any]) -> Result | None:
        value = self.read(Fraction | None, data.pop("value"))
        result = _timed(self._record(Result, data), value)
        self.rejected += result is None
        return result


def _timed(saved: Result, value: Fraction | None) -> Result | None:
    """With its orders timed anew and the schedule checked. None if they do not give what was saved."""
    if saved.plan is None:
        return saved if saved.status in ("infeasible", "unknown", "error") else None
    try:
        bound = saved.lower_bound or Fraction(0)
        checked = result_of_plan(saved.instance, saved.variant, saved.plan, saved.solver, bound)
    except (RondoError, IndexError, ValueError, OverflowError):
        return None
    least_wip = saved.wip_lower_bound or checked.wip_lower_bound
    timed = replace(saved, schedule=checked.schedule, plan=checked.plan, wip_lower_bound=least_wip)
    return timed if timed.value == value and saved.status in (timed.judged().status, "feasible") else None


def _in_present_columns(draft: Draft, columns: dict[str, list[str]], shop: Instance) -> Draft:
    """A column that has been added since is empty, and a table that has been added holds what the shop says."""
    _require_known(draft.tables, TABLES)

    def moved(table: str, rows: Rows) -> Rows:
        _require_known(saved := columns[table], header := TABLES[table].header)
        if any(len(row) != len(saved) for row in rows):
            raise ValueError("a table has the wrong shape")
        return tuple(tuple(row[saved.index(name)] if name in saved else "" for name in header) for row in rows)

    done, undone = (
        tuple(tuple(Splice(t, start, moved(t, old), moved(t, new)) for t, start, old, new in edit) for edit in edits)
        for edits in (draft.done, draft.undone)
    )
    added = tables_of(shop) if len(draft.tables) < len(TABLES) else {}
    return Draft(added | {table: moved(table, rows) for table, rows in draft.tables.items()}, done, undone)


def _require_known(names: Iterable[str], known: Collection[str]) -> None:
    if unknown := [name for name in names if name not in known]:
        raise UnknownPart(repr(unknown[0])[:40])
