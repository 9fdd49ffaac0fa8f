"""Imports run one way."""

import ast
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).resolve().parents[1]


def imports(file):
    """Every module that a file may name, inside functions too."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def folder_of(module):
    """The deepest folder on the way to a module."""
    parts = module.split(".")
    return next(tuple(parts[:end]) for end in range(len(parts), 0, -1) if ROOT.joinpath(*parts[:end]).is_dir())


def test_no_folders_of_the_engine_import_each_other_directly_or_round_a_ring():
    edges = {
        (file.parent.relative_to(ROOT).parts, folder_of(module))
        for file in ROOT.glob("engine/*/**/*.py")
        for module in imports(file)
        if module.startswith("engine.")
    }
    assert (("engine", "solvers", "milp"), ("engine", "graph")) in edges
    for depth in (2, 3, 4):  # each folder with all that lies in it, and then its own folders apart
        graph = nx.DiGraph((a[:depth], b[:depth]) for a, b in edges if a[:depth] != b[:depth])
        assert next(nx.simple_cycles(graph), None) is None


def test_of_the_engine_only_the_command_that_starts_the_dashboard_names_streamlit():
    files = ROOT.glob("engine/**/*.py")
    naming = {file for file in files for module in imports(file) if module.split(".")[0] in ("streamlit", "pages")}
    assert naming <= {ROOT / "engine" / "cli" / "installation.py"}


def test_a_page_uses_no_other_pages_parts():
    for file in ROOT.glob("pages/**/*.py"):
        own = f"{file.stem}_parts" if file.parent.name == "pages" else file.parent.name
        assert {folder_of(module)[-1] for module in imports(file) if module.startswith("pages.")} <= {own, "shared"}
