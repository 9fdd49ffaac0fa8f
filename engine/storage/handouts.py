"""Shops that a teacher hands out. Each is stored once, as a workspace of one shop, and never changes."""

from collections.abc import Mapping
from typing import Any

from engine.orders import Order, order_to_json
from engine.storage.database import Database, new_id
from engine.storage.document import read_workspace, write_workspace
from engine.storage.records import Assignment, SavedShop, SavedWorkspace


def hand_out(
    database: Database,
    owner: str,
    shop: SavedShop,
    effort: Mapping[str, Any],
    note: str,
    first_order: Order | None = None,
) -> str:
    """The id of a copy with the shop's rules and its best schedule, and none of the teacher's other work.

    The schedule spares a class the same solve many times. `owner` is the workspace that can withdraw the copy.
    A `first_order` makes it an exercise.
    """
    text = order_to_json(first_order) if first_order else ""
    assignment, answer = Assignment(new_id(), note.strip(), text, covered=bool(text)), shop.fresh_answer
    if answer:
        effort = {"solver": answer.case.solver, "time_limit": int(answer.case.time_limit)}
    copy = SavedWorkspace((SavedShop(shop.instance, shop.variant, answer, assignment=assignment),), effort)
    database.add_handout(assignment.id, owner, shop.instance.name, assignment.exercise, write_workspace(copy))
    return assignment.id


def handed_out(database: Database, handout_id: str) -> SavedWorkspace | None:
    document = database.load_handout(handout_id)
    return None if document is None else read_workspace(document, trusted=True)
