"""What every page looks like."""

import streamlit as st

STYLE = """<style>
.stMainBlockContainer { padding: 4rem clamp(1rem, 3vw, 3rem) 3rem }
[data-testid=stMetricValue] { font-size: clamp(1.4rem, 2.5vw, 2.25rem) }
</style>"""


def apply_look() -> None:
    st.set_page_config(page_icon="🔁", layout="wide")
    st.html(STYLE)
