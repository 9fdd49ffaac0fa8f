"""The example shops of `data/`: a few invented ones, and the worked examples of the papers."""

import json
import tomllib
from dataclasses import dataclass
from pathlib import Path

from engine.formats import read_files
from engine.model import InputError, Instance

_PACKAGE = Path(__file__).resolve().parent
DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"
"""In a wheel, or else in a checkout."""


@dataclass(frozen=True)
class Example:
    """`key` is the stem of the file. An example that is not `invented` comes from the paper named in its source."""

    key: str
    title: str
    description: str
    invented: bool


def list_examples() -> list[Example]:
    """Every example, the realistic shops first."""
    examples = []
    for key, description in _descriptions().items():
        shop = json.loads(_file(key).read_bytes())
        examples.append(Example(key, shop["name"], description, shop["source"].startswith("Invented")))
    return examples


def load_example(key: str) -> Instance:
    """The shop of an example, with the variant that it is meant to show as its settings."""
    if key not in (known := _descriptions()):
        raise InputError(f"there is no example {key!r}; the examples are {', '.join(known)}")
    file = _file(key)
    return read_files([(file.name, file.read_bytes())])


def _descriptions() -> dict[str, str]:
    return tomllib.loads((DATA / "examples.toml").read_text(encoding="utf-8"))


def _file(key: str) -> Path:
    return DATA / "examples" / f"{key}.json"
