"""Pick, upload or generate a shop, and see its routes and machine loads."""

import streamlit as st

from engine.analysis.loads import pool_loads
from engine.charts.loads import loads_chart
from engine.charts.routes import routes_chart
from engine.formats import instance_to_csv_zip, instance_to_json, instance_to_workbook
from engine.formats.tables.writer import fits_in_tables
from pages.shared.navigation import open_page, page_file
from pages.shared.outputs import download, show_chart
from pages.shared.switches import switch
from pages.shared.text import plain
from pages.shop_parts.facts import capacities_in_words, shop_in_words
from pages.shop_parts.sources import blank_starter, example_picker, generator, uploader

SOURCES = ("Example", "Upload", "Generate", "Blank")

workspace = open_page("shop")
instance, estimate = workspace.instance, workspace.rules["estimate"]
controls, main = st.columns([1, 2.4], gap="medium")

with controls, st.container(border=True):
    hint = "The present shop and its results stay on the Workspace page."
    source = switch(workspace, "source", "Get a shop", {name: name for name in SOURCES}, hint)
    previewing = source == "Upload" and uploader(workspace, main)
    if source == "Example":
        example_picker(workspace)
    elif source == "Generate":
        generator(workspace)
    elif source == "Blank":
        blank_starter(workspace)


def show_shop() -> None:
    about = st.container()  # so that what follows keeps its place, whether a shop has a source or not
    about.markdown(shop_in_words(instance))
    if capacities := capacities_in_words(instance, workspace.rules.get("max_wip")):
        about.markdown(capacities)
    if instance.source:
        about.caption(plain(instance.source))
    with st.container(horizontal=True):
        has_demand = instance.has_demand()
        if has_demand and st.button("Plan for the demand", type="primary", icon=":material/inventory:"):
            workspace.view["demand-question"] = "plan"
            st.switch_page(page_file("demand"))
        if st.button(
            "Schedule this shop", type="secondary" if has_demand else "primary", icon=":material/play_circle:"
        ):
            st.switch_page(page_file("schedule"))
        hint = "The whole shop, to edit and upload again."
        download("Shop (JSON)", lambda: instance_to_json(instance), instance, "shop.json", hint)
        if fits_in_tables(instance):
            download("Shop (Excel)", lambda: instance_to_workbook(instance), instance, "shop.xlsx", hint)
            hint = "The same tables as the workbook, in a ZIP archive that Rondo reads as it is."
            download("Shop (CSV)", lambda: instance_to_csv_zip(instance), instance, "shop.zip", hint)
    st.markdown("**Routes**", help="The steps of each job in order. A step with a choice shows its shortest time.")
    show_chart(routes_chart(instance, estimate), "routes")
    title = "Machine loads, for each unit" if any(units > 1 for units in instance.units.values()) else "Machine loads"
    if pool_loads(instance, estimate):
        title = "Loads, for each unit of a machine and each member of a pool"
    hint = "No cycle is shorter than the work that only one machine can do."
    st.markdown(f"**{title}**", help=hint + " Setups come on top." * instance.has_setups())
    show_chart(loads_chart(instance, estimate), "loads")


if not previewing:
    with main:
        show_shop()
