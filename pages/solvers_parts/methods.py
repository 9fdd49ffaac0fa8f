"""The solvers as the Solvers page presents them: their options, how each works, and its model as a file."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from engine import SolverInfo
from engine.solvers.models import KINDS, model_file, no_model_reason
from engine.solvers.registry import SOLVERS
from pages.shared.outputs import download
from pages.shared.rules import control
from pages.shared.state import Workspace, bound_widget
from pages.shared.text import plain, sentence


def options_of(workspace: Workspace, solver: str) -> dict[str, Any]:
    """The options that the visitor has changed."""
    options = SOLVERS[solver].options
    chosen = {name: option.read(workspace.view.get(_key(solver, name))) for name, option in options.items()}
    return {name: v for name, v in chosen.items() if options[name].allows(v) and v != options[name].default}


def option_controls(workspace: Workspace, solvers: Sequence[str]) -> None:
    with st.expander("Options of these solvers"):
        if not (adjustable := [solver for solver in solvers if SOLVERS[solver].options]):
            st.caption("They have none.")
        for solver in adjustable:
            changed = options_of(workspace, solver)
            with st.container(horizontal=True, vertical_alignment="center", gap="medium", key=f"options-{solver}"):
                st.markdown(f"**{solver}**", width=190)
                for name, option in SOLVERS[solver].options.items():
                    workspace.view[_key(solver, name)] = changed.get(name, option.default)
                    label = name.replace("_", " ").capitalize() if len(name) > 1 else name
                    width = "content" if isinstance(option.default, bool) else 180 if option.choices else 140
                    bound_widget(control(option, label), workspace.view, _key(solver, name), width=width)


def show_methods(workspace: Workspace, solvers: Mapping[str, SolverInfo]) -> None:
    """Those that take the shop come first."""
    no_model = no_model_reason(workspace.instance, workspace.variant)
    for info in sorted(solvers.values(), key=lambda info: not info.applies):
        entry = SOLVERS[info.name]
        kind = ":green-badge[exact]" if entry.exact else ":blue-badge[heuristic]"
        declined = "" if info.applies else ":gray-badge[does not apply]"
        with st.expander(f"**{entry.name}** {kind} {declined} {plain(entry.summary)}"):
            if info.reason:
                st.info(f"Not for this shop and these rules: {plain(info.reason)}.")
            st.markdown(f"**How it works.** {plain(entry.method)}\n\n**When to use it.** {plain(entry.use)}")
            st.caption(f"Source: {plain(entry.source)}")
            if entry.has_model and info.applies:
                if no_model:
                    st.caption(sentence(no_model))
                else:
                    _model_downloads(workspace, entry.name)


def _model_downloads(workspace: Workspace, solver: str) -> None:
    hint = "The MILP of this shop, for any other solver. Its first lines say how to read the objective."
    instance, options = workspace.instance, options_of(workspace, solver)
    with st.container(horizontal=True):
        for kind in KINDS:
            content = partial(model_file, instance, workspace.variant, solver, kind, options)
            download(f"Model ({kind.upper()})", content, instance, f"{solver}.{kind}", hint, key=f"{solver}-{kind}")


def _key(solver: str, option: str) -> str:
    return f"option-{solver}-{option}"
