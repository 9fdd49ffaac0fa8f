"""What every page looks like."""

from pathlib import Path

import streamlit as st

STYLE = Path(__file__).with_suffix(".css")
LOGO = """<svg xmlns="http://www.w3.org/2000/svg" width="72" height="24" viewBox="0 0 72 24">
<text y="20" textLength="70" lengthAdjust="spacingAndGlyphs" fill="#2B87C8" font-family="sans-serif" font-size="22"
font-weight="bold">Rondo</text></svg>"""
"""Its colour can be read in the light theme and in the dark one."""


def apply_look() -> None:
    st.set_page_config(page_icon="🔁", layout="wide")
    st.logo(LOGO)
    st.html(STYLE)
