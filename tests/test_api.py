import re
import subprocess
import sys
from pathlib import Path

from hatchling.metadata.core import ProjectMetadata
from hatchling.plugin.manager import PluginManager

import engine

ROOT = Path(__file__).parents[1]


def test_the_manual_names_everything_that_is_exported():
    manual = (ROOT / "docs/python-api.md").read_text(encoding="utf-8")
    assert [name for name in engine.__all__ if not re.search(rf"`{name}\b", manual)] == []
    assert all(hasattr(engine, name) for name in engine.__all__)


def test_the_examples_of_the_manual_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = re.findall(r"```python\n(.*?)```", Path("docs/python-api.md").read_text(encoding="utf-8"), re.S)
    assert examples
    names = {}
    for example in examples:
        exec(example, names)


def test_the_version_is_that_of_the_distribution():
    assert ProjectMetadata(str(ROOT), PluginManager()).version == engine.__version__


def test_solving_from_the_command_line_loads_no_heavy_library():
    script = """
import sys
from engine.cli import main
assert main(["solve", "data/examples/heights.json"]) == 0
print(sorted({"pandas", "plotly", "networkx", "pulp", "ortools", "streamlit"} & set(sys.modules)))
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert run.stdout.splitlines()[-1] == "[]"
