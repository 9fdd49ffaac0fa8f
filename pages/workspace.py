"""The visitor's shops, the workspace as a file, and links that hand a shop out."""

import streamlit as st

from engine import InputError
from engine.model.wording import counted, duration, rules_in_words, value_name
from engine.storage import SavedShop, read_workspace, write_workspace
from pages.shared import visits
from pages.shared.navigation import open_page, page_file
from pages.shared.outputs import download
from pages.shared.text import plain, sentence, show_faults
from pages.workspace_parts.handouts import show_handouts
from pages.workspace_parts.others import show_others

MOST_IN_VIEW = 12

workspace = open_page("workspace", "")
saved = workspace.saved()
st.caption(
    "Your shops, scenarios and results are saved as you work, and this browser comes back to them. "
    "This page's address opens them in any other browser: whoever has it can see and change them."
)
shops, file = st.columns([3, 2], gap="large")


def show_shop(index: int, shop: SavedShop) -> None:
    instance = shop.instance
    facts = [f"{counted(len(instance.jobs), 'job')} on {counted(len(instance.machines), 'machine')}"]
    if shop.assignment:
        facts.append("Exercise" if shop.assignment.exercise else "Handed out")
    if shop.value is not None and not (shop.assignment and shop.assignment.covered):
        facts.append(f"{value_name(shop.variant)} {duration(shop.value, instance.time_unit)}")
    facts += [counted(len(shop.scenarios), "scenario")] * bool(shop.scenarios) + ["Edited"] * bool(shop.draft)
    with st.container(border=True, horizontal=True, vertical_alignment="center", key=f"shop-{index}"):
        with st.container(gap=None):
            st.markdown(f"**{plain(instance.name or 'Shop without a name')}**")
            st.caption(f"{plain(' · '.join(facts))}  \n{rules_in_words(shop.variant)}")
        if index == 0:
            st.badge("Open now", color="green")
            return
        # The keys name the shop and not its place, so that a second click cannot hit the one that moves up.
        if st.button("Open", key=f"open-{id(shop)}", help="Go on with this shop. The present one is kept."):
            workspace.return_to(shop)
            st.switch_page(page_file("schedule"))
        with st.popover("Remove", key=f"remove-{id(shop)}", help="Take this shop out of the workspace."):
            st.button("Remove it for good", key=f"forget-{id(shop)}", on_click=workspace.forget, args=(shop,))


with shops:
    st.markdown("**Shops**", help="Opening another shop never loses the one before: it is kept here.")
    many = len(saved.shops) > MOST_IN_VIEW
    listing = st.container()
    everything = many and st.toggle(f"Show all {len(saved.shops)}", help="The shops that were open longer ago.")
    with listing:
        for index, shop in enumerate(saved.shops if everything else saved.shops[:MOST_IN_VIEW]):
            show_shop(index, shop)
    with st.container(horizontal=True):
        hint = "Go on in a new workspace. This one is kept, and listed here."
        st.button("Start afresh", icon=":material/restart_alt:", help=hint, on_click=visits.start_afresh)
        key = f"delete-{workspace.id}"
        with st.popover("Delete the workspace", icon=":material/delete:", key=key, help="It asks first."):
            st.markdown(f"This removes {counted(len(saved.shops), 'shop')} from the server, and cannot be undone.")
            st.markdown("Links that you have handed out end too. Students keep their copies.")
            st.button("Delete it for good", type="primary", on_click=visits.delete, args=(workspace,))
    show_others(workspace)

with file:
    st.markdown("**As a file**")
    hint = "One file with all shops, scenarios and results, to keep or to pass on."
    download("Download the workspace", lambda: write_workspace(saved), workspace.instance, "workspace.json", hint)
    hint = "Its shops are added to yours, and its schedules are checked again."
    key = f"workspace-{workspace.id}-{workspace.shops_opened}"  # a new key empties the box
    if upload := st.file_uploader("Open a downloaded workspace", key=key, help=hint):
        try:
            opened = read_workspace(upload.getvalue())
        except InputError as error:
            show_faults("This file cannot be opened, and your work is as it was", error.faults)
        else:
            workspace.take_in(opened)
            for note in opened.notes:
                visits.notify(sentence(note))
            st.rerun()
    if not workspace.covered:
        st.divider()
        show_handouts(workspace)
