"""Which workspace a tab shows: the one whose id is in its address, or else a new one."""

import threading
from dataclasses import asdict
from weakref import WeakValueDictionary

import streamlit as st

from engine import RondoError, variant_of
from engine.examples import load_example
from engine.storage import Database, new_id, read_workspace
from engine.storage.autosave import Autosave
from pages.shared.state import Workspace
from pages.shared.text import plain, sentence
from pages.shared.waiting import keep_alive

PARAMETER = "w"
FIRST_EXAMPLE = "furniture-cell"

_open: WeakValueDictionary[str, Workspace] = WeakValueDictionary()
"""Tabs with one id share one object, so that neither saves over the other and a reload keeps a running solve."""
_opening = threading.Lock()


def attach() -> Workspace:
    """Streamlit drops the id from the address with each change of page, so it is put back on every run."""
    workspace: Workspace | None = st.session_state.get("workspace")
    if workspace is None:
        asked = st.query_params.get(PARAMETER)
        workspace = (_find(asked) if asked else None) or _begin()
    elif workspace.autosave and workspace.autosave.deleted:
        notify("That workspace has been deleted. This is a new one.")
        workspace = _begin()
    st.session_state["workspace"] = workspace
    if workspace.autosave and st.query_params.get(PARAMETER) != workspace.autosave.id:
        st.query_params[PARAMETER] = workspace.autosave.id
    workspace.collect()
    for ticket in workspace.solving, workspace.sweep, workspace.comparing:
        keep_alive(ticket)
    return workspace


def delete(workspace: Workspace) -> None:
    if workspace.autosave:
        try:
            workspace.autosave.delete()
        except RondoError as error:
            notify(f"The workspace could not be deleted: {plain(str(error))}.")
            return
        _open.pop(workspace.autosave.id, None)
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


def _find(workspace_id: str) -> Workspace | None:
    """An id that is not in the database is never taken on, so nobody can choose a guessable one."""
    if workspace := _open.get(workspace_id):
        return workspace
    database = Database()
    try:
        if (document := database.load(workspace_id)) is None:
            notify("There is no workspace at that address on this server. This is a new one.")
            return None
        saved = read_workspace(document)
    except RondoError as error:
        notify(f"That workspace cannot be opened, and is left as it is. {sentence(str(error))} This is a new one.")
        return None
    for note in saved.notes:
        notify(sentence(note))
    workspace = Workspace.restored(saved)
    workspace.autosave = Autosave(database, workspace_id, saved)
    with _opening:
        return _open.setdefault(workspace_id, workspace)


def _begin() -> Workspace:
    example = load_example(FIRST_EXAMPLE)
    workspace = Workspace(example, asdict(variant_of(example)), view={"example": FIRST_EXAMPLE})
    workspace.autosave = Autosave(Database(), new_id())
    workspace.save()
    _open[workspace.autosave.id] = workspace
    return workspace
