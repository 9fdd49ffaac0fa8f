"""A button that saves a chart as a picture. The browser draws it, so the server needs no browser of its own."""

import streamlit as st

MARKUP = "<button type='button'></button>"
STYLE = """
button {
  height: 2.5rem; padding: 0 .75rem; white-space: nowrap; cursor: pointer;
  border: 1px solid var(--st-border-color); border-radius: var(--st-button-radius);
  background: none; color: var(--st-text-color); font: .875rem var(--st-font);
}
button:hover { background: var(--st-secondary-background-color) }
"""
SCRIPT = """
export default function ({ parentElement, data }) {
  const button = parentElement.querySelector("button");
  button.textContent = data.label;
  const camera = `.st-key-${data.chart} .modebar-btn[data-title^="Download plot"]`;
  button.onclick = () => document.querySelector(camera)?.click();
}
"""


def picture_button(label: str, chart: str) -> None:
    """It presses the camera of the chart with the key `chart`."""
    button = st.components.v2.component("rondo_picture", html=MARKUP, css=STYLE, js=SCRIPT)
    button(data={"label": label, "chart": chart}, key="picture-button", width="content")
