"""Two states of a workspace that grew apart, joined so that the work of both is kept."""

from collections.abc import Mapping
from typing import Any

from engine.storage.document import shop_text
from engine.storage.records import SavedShop, SavedWorkspace


def merged(base: SavedWorkspace | None, mine: SavedWorkspace, theirs: SavedWorkspace) -> SavedWorkspace:
    """`base` is the state that both began from.

    A shop that one side has changed or removed follows that side. One that both have changed is kept twice.
    My present shop stays the present one, and a control that both have set keeps my value.
    """
    base = base or SavedWorkspace(())
    return SavedWorkspace(
        _shops(base.shops, mine.shops, theirs.shops),
        merged_values(base.effort, mine.effort, theirs.effort),
        merged_values(base.view, mine.view, theirs.view),
    )


def merged_values(base: Mapping[str, Any], mine: Mapping[str, Any], theirs: Mapping[str, Any]) -> dict[str, Any]:
    values = {}
    for key in {**theirs, **mine}:
        before, own, other = (side.get(key, ...) for side in (base, mine, theirs))
        if isinstance(own, dict) and isinstance(other, dict):
            values[key] = merged_values(before if isinstance(before, dict) else {}, own, other)
        elif (value := other if own == before else own) is not ...:
            values[key] = value
    return values


def _shops(
    base: tuple[SavedShop, ...], mine: tuple[SavedShop, ...], theirs: tuple[SavedShop, ...]
) -> tuple[SavedShop, ...]:
    """Shops are compared as they are written, since theirs have been read back and mine have not."""
    before, own, others = ({shop_text(shop) for shop in side} for side in (base, mine, theirs))
    known, outdated = before | own, before - others
    new = [shop for shop in theirs if shop_text(shop) not in known]
    present, *earlier = mine
    if shop_text(present) in outdated:
        present = next((shop for shop in new if shop.instance.name == present.instance.name), present)
    earlier = [shop for shop in earlier if shop_text(shop) not in outdated]
    added = [shop for shop in new if not any(shop.adds_nothing_to(kept) for kept in (present, *earlier))]
    return (present, *added, *earlier)
