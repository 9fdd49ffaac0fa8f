"""The three ways to get a shop: an example, a file, or a generator."""

from collections.abc import Callable

import streamlit as st

from engine import InputError, Instance
from engine.examples import list_examples, load_example
from engine.formats import read_files
from engine.generators import RECIPES, generate
from pages.shared.state import Workspace, kept
from pages.shared.text import plain, show_faults

TABLE_EXAMPLE = "job,step,machine,time\nChair,1,Saw,4\nChair,2,Drill,6\nTable,1,Drill,3\nTable,2,Saw,5"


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


def uploader(workspace: Workspace) -> None:
    files = st.file_uploader(
        "A JSON shop, CSV tables, job-shop text or an .fjs file",
        accept_multiple_files=True,
        key=f"upload-{workspace.shops_opened}",  # a new key empties the box for the next shop
        help="Tables of operations, setups and robot travel that are uploaded together make one shop.",
    )
    if files:
        _open(workspace, lambda: read_files([(file.name, file.getvalue()) for file in files]))
    st.caption("The simplest file is a table with one row for each step:")
    st.code(TABLE_EXAMPLE, language=None)


def generator(workspace: Workspace) -> None:
    view, titles = workspace.view, {name: recipe.title for name, recipe in RECIPES.items()}
    hint = "A published way to draw a random shop."
    name = kept(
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
        size.name: kept(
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
    seed = kept(st.number_input, view, "seed", "Seed", 0, initial=1, help="The same seed gives the same shop.")
    if st.button("Generate", type="primary"):
        _open(workspace, lambda: generate(name, seed, **sizes))


def _open(workspace: Workspace, read: Callable[[], Instance], example: str | None = None) -> None:
    try:
        workspace.open_shop(read())
    except InputError as error:
        show_faults("This does not make a shop, so the present one is kept", error.faults)
    else:
        workspace.view["example"] = example
        st.rerun()
