"""Numba compilation, cached in the user's cache folder.

The cache is kept folder by folder (see `jit_cache.py`), so compiled code calls compiled code of its own folder only.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.compiler_lock import global_compiler_lock

from engine import jit_progress
from engine.jit_cache import FunctionCache, NotCachedError, cache_only
from engine.jit_locks import LOCK

Function = TypeVar("Function", bound=Callable[..., Any])


def _compile(function: Function, **options: bool) -> Function:
    dispatcher = numba.njit(nogil=True, error_model="numpy", **options)(function)  # type: ignore[call-overload]
    dispatcher._cache = FunctionCache(function)  # what `cache=True` does, with Numba's own class
    dispatcher.compile = partial(_load_or_compile, Path(dispatcher._cache.cache_path), dispatcher.compile)
    jit_progress.declare(function)
    return cast(Function, dispatcher)


def _load_or_compile(folder: Path, numba_compile: Callable[[Any], Any], signature: Any) -> Any:
    """Numba looks in the cache again once the folder's lock is ours, and finds what was compiled meanwhile."""
    if global_compiler_lock.is_locked():  # by this thread, for a compiled caller
        return numba_compile(signature)
    if not LOCK.busy:
        with suppress(NotCachedError), cache_only():
            return numba_compile(signature)
    with jit_progress.notice(), LOCK.on(folder):
        return numba_compile(signature)


def compiled(function: Function) -> Function:
    """Compile a function. It runs without the GIL, so threads use all cores."""
    return _compile(function)


def kernel(function: Function) -> Function:
    """As `compiled`, for a function that allocates nothing: arrays are passed without reference counting."""
    return _compile(function, _nrt=False, no_cfunc_wrapper=True)


def _private(function: Function, inline: bool) -> Function:
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": inline}
    jit_progress.declare(function)
    return cast(Function, numba.njit(error_model="numpy", **options)(function))  # type: ignore[call-overload]


def inner(function: Function) -> Function:
    """As `kernel`, for a function that only compiled code calls. It is inlined."""
    return _private(function, inline=True)


def shared(function: Function) -> Function:
    """As `inner`, but not inlined: for a large function with several callers."""
    return _private(function, inline=False)
