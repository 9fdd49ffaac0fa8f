"""What the browser keeps: the tab's address, and a cookie with the ids of its workspaces, the latest first.

A script writes both. Streamlit cannot set a cookie, and it would add a step to the history for each change of address.
"""

import hashlib
import json
import re
from collections.abc import Mapping

import streamlit as st

from engine.storage import Database
from pages.shared.ahead import browser_script

MOST_REMEMBERED = 30
ID = re.compile(r"[\w-]{1,64}", re.ASCII)
SCRIPT = """<script>(({ cookie, id, forgotten, most, parameters }) => {
  const address = new URL(location.href);
  for (const [name, value] of Object.entries(parameters)) {
    value ? address.searchParams.set(name, value) : address.searchParams.delete(name);
  }
  if (address.href !== location.href) history.replaceState(history.state, "", address);
  const held = document.cookie.split("; ").find((each) => each.startsWith(`${cookie}=`))?.split("=")[1].split(".");
  const ids = [id, ...(held ?? []).filter((each) => each !== id).filter((each) => !forgotten.includes(each))];
  const secure = location.protocol === "https:" ? "; secure" : "";
  document.cookie = `${cookie}=${ids.slice(0, most).join(".")}; path=/; max-age=34560000; samesite=lax${secure}`;
})(DATA)</script>"""


def remembered_ids() -> list[str]:
    """As the cookie stood when this tab was opened, with what the tab has used and forgotten since."""
    if "remembered" not in st.session_state:
        held = st.context.cookies.get(_cookie_name())
        ids = held.split(".")[:MOST_REMEMBERED] if isinstance(held, str) else []
        st.session_state["remembered"] = list(dict.fromkeys(filter(ID.fullmatch, ids)))
    return list(st.session_state["remembered"])


def forget(workspace_id: str) -> None:
    st.session_state["remembered"] = [each for each in remembered_ids() if each != workspace_id]
    st.session_state.setdefault("forgotten", []).append(workspace_id)


def remember(workspace_id: str, parameters: Mapping[str, str]) -> None:
    """Make it this browser's latest workspace, and put `parameters` into the address. An empty one is taken out."""
    st.session_state["remembered"] = list(dict.fromkeys([workspace_id, *remembered_ids()]))
    st.session_state["runs"] = run = st.session_state.get("runs", 0) + 1  # a script runs again only if it has changed
    data = {"cookie": _cookie_name(), "id": workspace_id, "most": MOST_REMEMBERED, "parameters": parameters, "run": run}
    text = json.dumps(data | {"forgotten": st.session_state.get("forgotten", [])}).replace("<", r"\u003c")
    with st.container(key="browser"):  # which look.css hides
        st.html(SCRIPT.replace("DATA", text) + browser_script(), unsafe_allow_javascript=True)
        _run_again_after_a_restart()


@st.fragment(run_every=24 * 3600)
def _run_again_after_a_restart() -> None:
    """A tab that gets its connection back runs the page again only if it has a timer.

    Otherwise it would keep controls that a restarted server does not know, and their next input would be lost.
    """


def _cookie_name() -> str:
    """One for each database, since a browser gives a cookie to every port of a host."""
    return f"rondo-{hashlib.sha256(bytes(Database().path.absolute())).hexdigest()[:8]}"
