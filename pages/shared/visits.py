"""Which workspace a tab shows: the one that its address names, or else the browser's latest, or else a new one."""

import threading
from contextlib import suppress
from dataclasses import asdict
from weakref import WeakValueDictionary

import streamlit as st

from engine import RondoError, variant_of
from engine.examples import load_example
from engine.storage import Database, new_id, read_workspace
from engine.storage.autosave import Autosave
from engine.storage.database import revision_of
from engine.storage.handouts import handed_out
from pages.shared import browser
from pages.shared.state import Workspace
from pages.shared.text import plain, sentence
from pages.shared.waiting import keep_alive

PARAMETER, HANDOUT = "w", "handout"
FIRST_EXAMPLE = "furniture-cell"
JOINED = (
    "This workspace was changed through another Rondo server, and now has those changes too. "
    "If a shop was changed on both, the Workspace page lists both versions."
)
OWN_LINK = (
    "**This is the copy that a student gets.** Your own work is on the Workspace page, "
    "under *Other workspaces of this browser*."
)

_open: WeakValueDictionary[str, Workspace] = WeakValueDictionary()
"""Tabs with one id share one object, so that neither saves over the other and a reload keeps a running solve."""
_opening = threading.Lock()


def attach() -> Workspace:
    workspace: Workspace | None = st.session_state.get("workspace")
    if workspace is None:
        workspace = _arrive()
    elif workspace.autosave and workspace.autosave.deleted:
        notify("That workspace has been deleted. This is a new one.")
        workspace = _begin()
    st.session_state["workspace"] = workspace
    if st.query_params.get(PARAMETER, workspace.id) != workspace.id:
        st.query_params[PARAMETER] = workspace.id  # which Streamlit sends again when it has lost its connection
    workspace.collect()
    if workspace.before_drawing():
        notify(JOINED)
    for ticket in workspace.tickets:
        keep_alive(ticket)
    return workspace


def mark_address(workspace: Workspace, **parameters: str) -> None:
    """Streamlit drops the id from the address with each change of page, so it is put back on every run."""
    browser.remember(workspace.id, {**parameters, PARAMETER: workspace.id, HANDOUT: ""})


def start_afresh() -> None:
    """The present workspace stays among this browser's others."""
    st.session_state["workspace"] = _begin()


def switch_to(workspace_id: str) -> None:
    if workspace := _find(workspace_id):
        st.session_state["workspace"] = workspace


def other_workspaces(workspace: Workspace) -> list[str]:
    """The ids of those that this browser has worked in, the latest first."""
    return [each for each in browser.remembered_ids() if each != workspace.id and _is_stored(each)]


def delete(workspace: Workspace) -> None:
    if workspace.autosave:
        try:
            workspace.autosave.delete()
        except RondoError as error:
            notify(f"The workspace could not be deleted: {plain(str(error))}.")
            return
        _open.pop(workspace.id, None)
        browser.forget(workspace.id)
    workspace.stop_all()


def notify(text: str) -> None:
    """Markdown for the top of the next page that is drawn."""
    st.session_state.setdefault("notices", []).append(text)


def show_notices(workspace: Workspace) -> None:
    for text in st.session_state.pop("notices", []):
        st.toast(text, icon=":material/info:", duration="infinite")
    if workspace.autosave and (failure := workspace.autosave.failure):
        advice = "Download it on the Workspace page before you leave."
        st.warning(f"**Your work is not being saved.** {plain(failure)}. {advice}", icon=":material/cloud_off:")


def _arrive() -> Workspace:
    """A workspace in which nothing was changed is not stored, so its id may lead nowhere without any loss."""
    known, asked, handout = browser.remembered_ids(), st.query_params.get(PARAMETER), st.query_params.get(HANDOUT)
    missing = [each for each in dict.fromkeys([*known, asked]) if each and each not in _open and not _is_stored(each)]
    if handout and (not asked or asked in missing) and (copy := _copy_of(handout, known)):
        return copy
    if asked and asked not in missing:
        return _find(asked) or _begin()
    latest = _find(known[0]) if known and known[0] not in missing else None
    if asked and asked not in known:
        instead = "the one that this browser used last" if latest else "a new one"
        notify(f"There is no workspace at that address on this server. This is {instead}.")
    for each in set(missing) & set(known):
        browser.forget(each)
    return latest or _begin()


def _is_stored(workspace_id: str) -> bool:
    """Also while the database cannot tell, so that nothing is forgotten."""
    with suppress(RondoError):
        return Database().revision(workspace_id) is not None
    return True


def _find(workspace_id: str) -> Workspace | None:
    """An id that is not in the database is never taken on, so nobody can choose a guessable one."""
    if workspace := _open.get(workspace_id):
        return workspace
    database = Database()
    try:
        if (document := database.load(workspace_id)) is None:
            return None
        saved = read_workspace(document, trusted=True)
    except RondoError as error:
        notify(f"That workspace cannot be opened, and is left as it is. {sentence(str(error))}")
        return None
    for note in saved.notes:
        notify(sentence(note))
    workspace = Workspace.restored(saved)
    workspace.autosave = Autosave(database, workspace_id, saved, revision_of(document))
    with _opening:
        return _open.setdefault(workspace_id, workspace)


def _copy_of(handout_id: str, known: list[str]) -> Workspace | None:
    """The workspace that this browser got from the link before, or else a new one."""
    database = Database()
    try:
        if any(handout.id == handout_id for each in known for handout in database.handouts_of(each)):
            notify(OWN_LINK)
        for each in known:
            if f'"{handout_id}"' in (database.load(each) or "") and (own := _find(each)) and own.resume(handout_id):
                return own
        if (saved := handed_out(database, handout_id)) is None:
            notify("**Nothing is handed out at that link.** It is incomplete or has been withdrawn: ask for a new one.")
            return None
    except RondoError as error:
        notify(f"What was handed out at that link cannot be opened. {sentence(str(error))}")
        return None
    return _registered(Workspace.restored(saved))


def _begin() -> Workspace:
    example = load_example(FIRST_EXAMPLE)
    workspace = Workspace(example, asdict(variant_of(example)), view={"example": FIRST_EXAMPLE})
    workspace.untouched = workspace.saved()
    return _registered(workspace)


def _registered(workspace: Workspace) -> Workspace:
    workspace.autosave = Autosave(Database(), new_id())
    _open[workspace.id] = workspace
    return workspace
