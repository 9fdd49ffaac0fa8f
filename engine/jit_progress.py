"""How far the compiling has come, in functions. Each process notes its own in the cache, where the others see them."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from numba.core import event

from engine.jit_cache import cache_folder

notice: Callable[[], AbstractContextManager[object]] = nullcontext
"""Entered by a thread while it compiles, or waits for another to. Loading from the cache does not count."""

_declared: dict[Path, set[str]] = defaultdict(set)
_compiled: dict[Path, set[str]] = defaultdict(set)


@dataclass(frozen=True)
class Compiling:
    done: int
    total: int


def folder_of(function: Callable[..., Any]) -> Path:
    return Path(function.__code__.co_filename).parent


def declare(function: Callable[..., Any]) -> None:
    _declared[folder_of(function)].add(_name(function))


def folders() -> list[Path]:
    """Those whose compiled code has been imported."""
    return list(_declared)


def progress_in(sources: Iterable[Path]) -> Compiling:
    names = [(_declared[folder], _compiled[folder] | _noted(folder)) for folder in sources]
    return Compiling(sum(len(wanted & done) for wanted, done in names), sum(len(wanted) for wanted, _ in names))


def _name(function: Callable[..., Any]) -> str:
    return f"{function.__module__}.{function.__qualname__}"


def _noted(folder: Path) -> set[str]:
    try:
        return set(_notes(folder).read_text(encoding="utf-8", errors="replace").split())
    except OSError:
        return set()


@cache
def _notes(folder: Path) -> Path:
    """Numba compiles a file again if its place or its time has changed, so the count then starts again too."""
    stamps = [(str(path), path.stat().st_mtime) for path in sorted(folder.glob("*.py"))]
    return cache_folder(folder) / f"compiled-{hashlib.sha256(repr(stamps).encode()).hexdigest()[:12]}.txt"


class _Counter(event.Listener):
    def on_start(self, event: Any) -> None:
        pass

    def on_end(self, event: Any) -> None:
        function = event.data["dispatcher"].py_func
        folder, name = folder_of(function), _name(function)
        if name in _declared.get(folder, ()):
            _compiled[folder].add(name)
            with suppress(OSError), _notes(folder).open("a", encoding="utf-8") as notes:
                print(name, file=notes)


event.register("numba:compile", _Counter())
