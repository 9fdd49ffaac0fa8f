"""Shops that a teacher hands out. Each is stored once, as a workspace of one shop, and never changes."""

from collections.abc import Mapping
from typing import Any

from engine.storage.database import Database, new_id
from engine.storage.document import read_workspace, write_workspace
from engine.storage.records import Assignment, SavedShop, SavedWorkspace


def hand_out(
    database: Database, owner: str, shop: SavedShop, effort: Mapping[str, Any], note: str, exercise: bool
) -> str:
    """The id of a copy with the shop's rules and its best schedule, and none of the teacher's other work.

    The schedule spares a class the same solve many times. `owner` is the workspace that can withdraw the copy.
    """
    assignment, answer = Assignment(new_id(), note.strip(), exercise, covered=exercise), shop.answer
    if not (answer and answer.result and answer.result.status != "unknown"):
        answer = None
    if answer and (answer.case.instance, answer.case.variant) != (shop.instance, shop.variant):
        answer = None
    if answer:
        effort = {"solver": answer.case.solver, "time_limit": int(answer.case.time_limit)}
    copy = SavedWorkspace((SavedShop(shop.instance, shop.variant, answer, assignment=assignment),), effort)
    database.add_handout(assignment.id, owner, shop.instance.name, exercise, write_workspace(copy))
    return assignment.id


def handed_out(database: Database, handout_id: str) -> SavedWorkspace | None:
    document = database.load_handout(handout_id)
    return None if document is None else read_workspace(document, trusted=True)
