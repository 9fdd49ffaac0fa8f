"""Numba compilation, cached in the user's cache folder.

Numba notices a change in a function's own file but not in the functions that it calls. So the cache is keyed by
all compiled sources (and `state.py`) of the function's folder, and
compiled code calls compiled code of its own folder only.
"""

import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def cache_folder(sources: Path) -> Path:
    """Where the compiled code of the folder `sources` is kept."""
    digest = hashlib.sha256(numba.__version__.encode())
    for path in sorted(sources.glob("*.py")):
        if b"from engine.jit import" in (text := path.read_bytes()) or path.name == "state.py":
            digest.update(text)
    name = f"{sources.name}-{digest.hexdigest()[:12]}"
    folder = Path(os.environ.get("RONDO_CACHE_DIR") or user_cache_path("rondo", appauthor=False), name)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix=f"rondo-{name}-"))
    return folder


def _compile(function: Function, **options: bool) -> Function:
    config: Any = numba.config
    before, config.CACHE_DIR = config.CACHE_DIR, str(cache_folder(Path(inspect.getfile(function)).parent))
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy", **options)(function))  # type: ignore[call-overload]
    finally:
        config.CACHE_DIR = before


def compiled(function: Function) -> Function:
    """Compile a function. It runs without the GIL, so threads use all cores."""
    return _compile(function)


def kernel(function: Function) -> Function:
    """As `compiled`, for a function that allocates nothing: arrays are passed without reference counting."""
    return _compile(function, _nrt=False, no_cfunc_wrapper=True)


def _private(function: Function, inline: bool) -> Function:
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": inline}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))  # type: ignore[call-overload]


def inner(function: Function) -> Function:
    """As `kernel`, for a function that only compiled code calls. It is inlined."""
    return _private(function, inline=True)


def shared(function: Function) -> Function:
    """As `inner`, but not inlined: for a large function with several callers."""
    return _private(function, inline=False)
