"""The ways to get a shop: an example, a file, a generator, or blank tables."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import InputError, Instance
from engine.editing import blank_shop
from engine.examples import list_examples, load_example
from engine.generators import RECIPES, generate
from pages.shared.navigation import page_file
from pages.shared.state import Workspace, bound_widget
from pages.shared.text import plain, show_faults
from pages.shop_parts.upload import needs_a_look, preview, upload_box


def example_picker(workspace: Workspace) -> None:
    examples = {example.key: example for example in list_examples()}
    titles = {
        key: f"{example.title} (invented)" if example.invented else example.title for key, example in examples.items()
    }
    present = workspace.view.get("example")
    key = st.selectbox(
        "Example",
        list(examples),
        list(examples).index(present) if present else None,
        format_func=titles.__getitem__,
        help="Realistic shops first, then the worked examples of the papers.",
    )
    if key and key != present:
        _open(workspace, lambda: load_example(key), example=key)
    if key:
        st.caption(plain(examples[key].description))


def uploader(workspace: Workspace, main: DeltaGenerator) -> bool:
    """Whether `main` now shows a preview of the files."""
    if (reading := upload_box(workspace)) is None:
        return False
    with main:
        if not needs_a_look(reading) or preview(reading):
            _open(workspace, reading.require)
    return True


def generator(workspace: Workspace) -> None:
    view, titles = workspace.view, {name: recipe.title for name, recipe in RECIPES.items()}
    hint = "A published way to draw a random shop."
    name = bound_widget(
        st.selectbox,
        view,
        "recipe",
        "Recipe",
        list(titles),
        initial=next(iter(titles)),
        format_func=titles.get,
        help=hint,
    )
    st.caption(plain(RECIPES[name].help))
    sizes = {
        size.name: bound_widget(
            st.number_input,
            view,
            f"{name}-{size.name}",
            size.label,
            size.low,
            size.high,
            initial=size.default,
            help=size.help or f"From {size.low} to {size.high}.",
        )
        for size in RECIPES[name].parameters
    }
    seed = bound_widget(st.number_input, view, "seed", "Seed", 0, initial=1, help="The same seed gives the same shop.")
    if st.button("Generate", type="primary"):
        _open(workspace, lambda: generate(name, seed, **sizes))


def blank_starter(workspace: Workspace) -> None:
    st.caption("Type your jobs and their steps into tables on the Edit page, or paste them from a spreadsheet.")
    if st.button("Start a blank shop", type="primary", icon=":material/add:"):
        workspace.open_shop(blank_shop())
        st.switch_page(page_file("edit"))


def _open(workspace: Workspace, read: Callable[[], Instance], example: str | None = None) -> None:
    try:
        workspace.open_shop(read())
    except InputError as error:
        show_faults("This does not make a shop, so the present one is kept", error.faults)
    else:
        workspace.view["example"] = example
        st.rerun()
