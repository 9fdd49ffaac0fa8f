"""Pick, upload or generate a shop, and see its routes and machine loads."""

import streamlit as st

from engine.analysis.wording import counted
from engine.charts.loads import loads_chart
from engine.charts.routes import routes_chart
from engine.formats import instance_to_json
from pages.shared.navigation import open_page, page_file
from pages.shared.outputs import download, show_chart
from pages.shared.sources import example_picker, generator, uploader
from pages.shared.state import kept
from pages.shared.text import plain

SOURCES = {"Example": example_picker, "Upload": uploader, "Generate": generator}

workspace = open_page("shop")
instance, estimate = workspace.instance, workspace.rules["estimate"]
controls, main = st.columns([1, 2.4], gap="medium")

with controls, st.container(border=True):
    hint = "Another shop replaces the present one and its results."
    source = kept(
        st.segmented_control,
        workspace.view,
        "source",
        "Get a shop",
        SOURCES,
        initial="Example",
        required=True,
        help=hint,
    )
    SOURCES[source](workspace)

with main:
    sizes = {
        "job": len(instance.jobs),
        "machine": len(instance.machines),
        "part": sum(job.quantity for job in instance.jobs),
        "operation": instance.operation_count,
    }
    jobs, machines, parts, operations = (counted(count, noun) for noun, count in sizes.items())
    st.markdown(
        f"{jobs} on {machines}{', with a robot' if instance.robot else ''}. A cycle makes {parts} in {operations}."
    )
    if instance.source:
        st.caption(plain(instance.source))
    with st.container(horizontal=True):
        if st.button("Schedule this shop", type="primary", icon=":material/play_circle:"):
            st.switch_page(page_file("schedule"))
        download("Shop (JSON)", lambda: instance_to_json(instance), instance, "shop.json", "To edit and upload again.")
    st.markdown("**Routes**", help="The steps of each job in order. A step with a choice shows its shortest time.")
    show_chart(routes_chart(instance, estimate), "routes")
    st.markdown("**Machine loads**", help="No cycle is shorter than the work that only one machine can do.")
    show_chart(loads_chart(instance, estimate), "loads")
