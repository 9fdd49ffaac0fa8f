"""The dashboard's controls, without a browser."""

import sys
from pathlib import Path

from streamlit.runtime.state.session_state import WStates
from streamlit.testing.v1 import AppTest


def test_an_input_is_kept_when_its_callback_is_cut_short(monkeypatch):
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # Streamlit replaces it
    app = AppTest.from_file(Path(__file__).parents[1] / "app.py", default_timeout=60)
    app.switch_page("pages/shop.py").run()
    monkeypatch.setattr(WStates, "call_callback", lambda *_: None)
    del app.session_state["page"]  # or AppTest would run the page without its frame
    app.segmented_control[0].set_value("Generate").run()
    assert app.session_state["workspace"].view["source"] == "Generate"
