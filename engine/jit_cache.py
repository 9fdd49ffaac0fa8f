"""Where compiled code is kept between starts: Numba's cache, made safe against damage and against a folder that
cannot be written to. In either case the function is compiled anew.

Numba notices a change in a function's own file but not in the functions that it calls. So the cache is keyed by
all compiled sources (and `state.py`) of the function's folder, and by `jit_vectors.py`.

Numba has no public way to do any of this, so its classes are extended. `requirements.txt` holds it to known releases.
"""

import hashlib
import logging
import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching
from platformdirs import user_cache_path

FORMAT = "checksum first"
"""Part of the folder's key, so that no release reads the files of one that writes them differently."""

_ONLY_LOADING = ContextVar("only_loading", default=False)


class NotCachedError(Exception):
    pass


@contextmanager
def cache_only() -> Iterator[None]:
    """In this block, a function that is not in the cache raises `NotCachedError` instead of being compiled."""
    before = _ONLY_LOADING.set(True)
    try:
        yield
    finally:
        _ONLY_LOADING.reset(before)


def cache_root() -> Path:
    return Path(os.environ.get("RONDO_CACHE_DIR") or user_cache_path("rondo", appauthor=False))


def cache_is_writable() -> bool:
    try:
        cache_root().mkdir(parents=True, exist_ok=True)
        (cache_root() / "writable").write_bytes(b"yes")
    except OSError:
        return False
    return True


@cache
def cache_folder(sources: Path) -> Path:
    """Where the compiled code of the folder `sources` is kept."""
    digest = hashlib.sha256(f"{numba.__version__} {FORMAT}".encode())
    digest.update(Path(__file__).with_name("jit_vectors.py").read_bytes())
    for path in sorted(sources.glob("*.py")):
        if b"from engine.jit import" in (text := path.read_bytes()) or path.name == "state.py":
            digest.update(text)
    return cache_root() / f"{sources.name}-{digest.hexdigest()[:12]}"


class _Locator(caching.UserProvidedCacheLocator):
    """It never asks whether the folder can be written to. Numba asks with `tempfile`, which on Windows before
    Python 3.13 takes a refusal for a clash of names, and tries two billion others (python/cpython#66305).
    """

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> "_Locator":
        return cls(py_func, py_file)

    def get_cache_path(self) -> str:
        return str(cache_folder(Path(self._py_file).parent) / self.get_suitable_cache_subpath(self._py_file))

    def ensure_cache_path(self) -> None:
        os.makedirs(self.get_cache_path(), exist_ok=True)


class _Results(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class _CheckedFiles(caching.IndexDataCacheFile):
    """A function's index (.nbi) and its code for each signature (.nbc). A damaged file counts as missing, and so is
    written again. Each has a checksum, as damaged machine code would load without complaint and crash later.
    """

    def save(self, key: object, data: object) -> None:
        super().save(key, (self._source_stamp, key, data))

    def load(self, key: object) -> object:
        """A new index gives the old files' names out again, so each file says what it was compiled for."""
        stamp, saved_key, data = super().load(key) or (None, None, None)
        return data if (stamp, saved_key) == (self._source_stamp, key) else None

    def _load_index(self) -> dict[object, str]:
        stamp, names = self._load_data(self._index_name) or (None, {})
        return names if stamp == self._source_stamp else {}

    def _save_index(self, overloads: dict[object, str]) -> None:
        self._save_data(self._index_name, (self._source_stamp, overloads))

    def _load_data(self, name: str) -> Any:
        try:
            checksum, _, content = Path(self._data_path(name)).read_bytes().partition(b"\n")
            return pickle.loads(content) if checksum == _checksum(content) else None
        except (OSError, ImportError, AttributeError):  # the last two: it names a class that has moved since
            return None

    def _save_data(self, name: str, data: object) -> None:
        content = self._dump(data)
        with self._open_for_write(self._data_path(name)) as file:
            file.write(_checksum(content) + b"\n" + content)


class FunctionCache(caching.FunctionCache):
    _impl_class = _Results

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, sig: object, target_context: object) -> object:
        code = super().load_overload(sig, target_context)
        if code is None and _ONLY_LOADING.get():
            raise NotCachedError
        return code

    def save_overload(self, sig: object, data: object) -> None:
        try:
            self._save_overload(sig, data)
        except OSError as error:
            _warn_once(cache_root(), error.strerror)


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()


@cache
def _warn_once(folder: Path, cause: str | None) -> None:
    logging.getLogger(__name__).warning(
        f"The compiled solvers cannot be saved in {folder} ({cause}), so the next start will compile them again. "
        "To avoid that, set RONDO_CACHE_DIR to a folder that has room and can be written to."
    )
