"""The shop floor's player as a Streamlit component. It runs in the browser, and never calls back."""

from typing import Any

import streamlit as st

from engine.charts import floor

MOUNT = """
export default function ({ parentElement, data }) {
  parentElement.stopFloor?.();
  parentElement.stopFloor = playFloor(parentElement, data);
  return () => parentElement.stopFloor();
}
"""


def show_floor(scene: dict[str, Any]) -> None:
    player = st.components.v2.component("rondo_floor", html=floor.MARKUP, css=floor.STYLE, js=floor.SCRIPT + MOUNT)
    player(data=scene, key="floor")
