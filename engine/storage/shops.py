"""One shop and the work on it, as JSON values."""

import json
from typing import Any

from engine.background import Case, Tradeoff
from engine.editing import TABLES, Draft
from engine.formats import instance_from_json, instance_to_json
from engine.model import Instance, Result, Variant
from engine.model.variant import CHOICES, MAX_HEIGHT
from engine.scenarios import Scenario
from engine.storage.changes import read_change, write_change
from engine.storage.records import Answer, Curves, SavedShop
from engine.storage.results import read_result, write_result
from engine.storage.values import from_json, to_json

Data = dict[str, Any]


class ShopWriter:
    """Each state of the shop that a result was found for is written once, and referred to by its place in a list."""

    def __init__(self) -> None:
        self.instances: list[Instance] = []

    def shop(self, shop: SavedShop) -> Data:
        return {
            "instance": self._instance(shop.instance),
            "variant": to_json(shop.variant),
            "answer": shop.answer and self._answer(shop.answer),
            "scenarios": [self._scenario(scenario) for scenario in shop.scenarios],
            "curves": shop.curves and self._curves(shop.curves),
            "draft": to_json(shop.draft),
            "instances": [_shop_file(instance) for instance in self.instances],
        }

    def _instance(self, instance: Instance) -> int:
        if instance not in self.instances:
            self.instances.append(instance)
        return self.instances.index(instance)

    def _result(self, result: Result | None) -> Data | None:
        return None if result is None else {"instance": self._instance(result.instance), **write_result(result)}

    def _case(self, case: Case) -> Data:
        effort = {"solver": case.solver, "time_limit": case.time_limit}
        return {"instance": self._instance(case.instance), "variant": to_json(case.variant), **effort}

    def _answer(self, answer: Answer) -> Data:
        ending = {"failure": answer.failure, "stopped": answer.stopped}
        return {"case": self._case(answer.case), "result": self._result(answer.result), **ending}

    def _scenario(self, scenario: Scenario) -> Data:
        changes = [write_change(change) for change in scenario.changes]
        return {"name": scenario.name, "changes": changes, "result": self._result(scenario.result)}

    def _curves(self, curves: Curves) -> Data:
        task, results = curves.task, [self._result(result) for result in curves.results]
        return {"case": self._case(task.base), "kinds": list(task.kinds), "highest": task.highest, "results": results}


class ShopReader:
    """A result that fails its check is left out and counted, so that it is solved again."""

    def __init__(self, data: Data) -> None:
        self.data, self.rejected = data, 0
        self.instances = [instance_from_json(json.dumps(instance)) for instance in data["instances"]]

    def shop(self) -> SavedShop:
        data = self.data
        return SavedShop(
            self.instances[data["instance"]],
            from_json(Variant, data["variant"]),
            None if data["answer"] is None else self._answer(data["answer"]),
            tuple(self._scenario(scenario) for scenario in data["scenarios"]),
            None if data["curves"] is None else self._curves(data["curves"]),
            None if data["draft"] is None else _draft(data["draft"]),
        )

    def _result(self, data: Data | None) -> Result | None:
        if data is None:
            return None
        result = read_result(data, self.instances[data["instance"]])
        self.rejected += result is None
        return result

    def _case(self, data: Data) -> Case:
        effort = from_json(str, data["solver"]), from_json(float, data["time_limit"])
        return Case(self.instances[data["instance"]], from_json(Variant, data["variant"]), *effort)

    def _answer(self, data: Data) -> Answer | None:
        case, result = self._case(data["case"]), self._result(data["result"])
        if result is None and data["result"] is not None:
            return None
        return Answer(case, result, from_json(str, data["failure"]), from_json(bool, data["stopped"]))

    def _scenario(self, data: Data) -> Scenario:
        changes = tuple(read_change(change) for change in data["changes"])
        return Scenario(from_json(str, data["name"]), changes, self._result(data["result"]))

    def _curves(self, data: Data) -> Curves | None:
        task = Tradeoff(
            self._case(data["case"]), from_json(tuple[str, ...], data["kinds"]), from_json(int, data["highest"])
        )
        if not set(task.kinds) <= set(CHOICES["height_per"]) or len(task.kinds) > 3 or task.highest > MAX_HEIGHT:
            raise ValueError("these are no curves")
        results = tuple(filter(None, map(self._result, data["results"])))
        return Curves(task, results) if len(results) == len(data["results"]) else None


def _shop_file(instance: Instance) -> Data:
    return json.loads(instance_to_json(instance))


def _draft(data: Data) -> Draft:
    draft = from_json(Draft, data)
    splices = [splice for edit in draft.done + draft.undone for splice in edit]
    tables = [*((name, draft.tables[name]) for name in TABLES), *((s.table, s.old + s.new) for s in splices)]
    if len(draft.tables) != len(TABLES) or any(
        len(row) != len(TABLES[name].columns) for name, rows in tables for row in rows
    ):
        raise ValueError("a table has the wrong shape")
    return draft
