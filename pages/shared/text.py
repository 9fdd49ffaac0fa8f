"""Users' text on its way into a page or a file name, and faults on their way to the user."""

import re
from collections.abc import Sequence

import streamlit as st

MOST_FAULTS_IN_VIEW = 12
WORD_JOINER = "\u2060"


def plain(text: str) -> str:
    """Text that Markdown shows as it is. The joiner keeps Streamlit from making emoji, arrows and links of it."""
    text = re.sub(r":(?=\S)|-(?=[->])|<(?=[-=])|>(?==)|@|www(?=\.)", rf"\g<0>{WORD_JOINER}", " ".join(text.split()))
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", text)


def sentence(text: str) -> str:
    """One of the engine's own messages, as a sentence in Markdown."""
    return plain(text[:1].upper() + text[1:].rstrip(".") + ".")


def file_name(shop: str, ending: str) -> str:
    stem = "-".join(re.findall(r"\w+", shop.lower())).encode()[:80].decode(errors="ignore").rstrip("-")
    return f"{stem or 'shop'}-{ending}"


def show_faults(heading: str, faults: Sequence[str]) -> None:
    listed = "\n".join(f"- {plain(fault)}" for fault in faults)
    with st.container(height=400 if len(faults) > MOST_FAULTS_IN_VIEW else "content", border=False):
        st.error(f"**{heading}**\n\n{listed}", icon=":material/error:")
