"""The workspace file. Every later release must read every earlier version: see tests/storage/fixtures."""

import hashlib
import json
import os
from typing import Any

from engine.model import InputError
from engine.model.limits import MAX_WORKSPACE_VALUES
from engine.model.wording import some_of
from engine.storage.migrations import VERSION, migrated
from engine.storage.reader import UnknownPart, exactly, read_shop
from engine.storage.records import SavedShop, SavedWorkspace
from engine.storage.view import sound_view
from engine.storage.writer import write_shop

FORMAT = "rondo-workspace"
_MALFORMED = (AttributeError, LookupError, TypeError, ValueError, ArithmeticError, RecursionError)


def write_workspace(workspace: SavedWorkspace) -> str:
    """Put together from each shop's text, so that a save costs little for the shops that did not change."""
    shops = ",".join(map(shop_text, workspace.shops))
    content = f'{{"effort":{_text(workspace.effort)},"view":{_text(workspace.view)},"shops":[{shops}]}}'
    return f'{{"format":"{FORMAT}","version":{VERSION},"sha256":"{_digest(content)}","content":{content}}}\n'


def read_workspace(document: str | bytes, trusted: bool = False) -> SavedWorkspace:
    """Raises `InputError` for a file that is no workspace, is damaged or too large, or comes from a later release.

    A `trusted` document is one that this server saved, and may have any size.
    """
    if not trusted:
        _require_in_bounds(document)
    try:
        data = json.loads(document.lstrip("\ufeff") if isinstance(document, str) else document)
    except (ValueError, RecursionError):
        raise InputError("the file is cut short or damaged, or it is no workspace: it is not valid JSON") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        is_shop = isinstance(data, dict) and "jobs" in data
        raise InputError("this is a shop file: open it on the Shop page" if is_shop else "this is no Rondo workspace")
    if type(version := data.get("version")) is int and version > VERSION:
        raise InputError(
            f"the workspace has version {version}, and this Rondo reads up to version {VERSION}: update Rondo"
        )
    try:
        if _digest(_text(data["content"])) != data["sha256"]:
            raise InputError("its checksum does not fit, so it has changed since it was saved")
        return _workspace(migrated(data["content"], exactly(int, version)))
    except UnknownPart as error:
        raise InputError(f"the workspace holds {error}, which this Rondo does not know: update Rondo") from None
    except InputError as error:
        raise InputError(f"the workspace is damaged: {fault}" for fault in error.faults) from None
    except _MALFORMED as error:
        raise InputError(f"the workspace is damaged: a part is missing or malformed ({str(error)[:80]})") from None


def _require_in_bounds(document: str | bytes) -> None:
    """Counted before parsing, which takes many times the memory of the text."""
    wish = os.environ.get("RONDO_WORKSPACE_VALUES", "")
    most = int(wish) if wish.isdecimal() else MAX_WORKSPACE_VALUES
    if isinstance(document, str):
        commas, brackets = document.count(","), document.count("[") + document.count("{")
    else:
        commas, brackets = document.count(b","), document.count(b"[") + document.count(b"{")
    if max(commas, 2 * brackets) > most:
        raise InputError(
            f"the workspace has more than the limit of {most:,} values. Whoever runs the server can open it "
            f"by setting RONDO_WORKSPACE_VALUES to {max(commas, 2 * brackets)}"
        )


def _workspace(content: dict[str, Any]) -> SavedWorkspace:
    if not (read := [read_shop(shop) for shop in content["shops"]]):
        raise InputError("it holds no shop")
    notes = tuple(
        f"a saved result of {shop.instance.name or 'a shop'} failed its check and was left out"
        for shop, whole in read
        if not whole
    )
    effort, view = (exactly(dict, content[name]) for name in ("effort", "view"))
    view, unsound = sound_view(view)
    if unsound:
        names = some_of([repr(key[:40]) for key in unsound])
        notes += (f"the saved value of {names} is none that its control can take, so the usual one is used",)
    return SavedWorkspace(tuple(shop for shop, _ in read), effort, view, notes)


def shop_text(shop: SavedShop) -> str:
    if not shop.written:
        shop.written[:] = [_text(write_shop(shop))]
    return shop.written[0]


def _text(value: Any) -> str:
    """One spelling for each value, so that the checksum survives other indents, line ends and encodings."""
    return json.dumps(value, separators=(",", ":"))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
