"""The cache of compiled code, on a tiny function in a folder of its own."""

import errno
import importlib.util
import pickle
import sys
import tempfile

import pytest
from numba.core import caching

SOURCE = """
from engine.jit import compiled

@compiled
def double(number):
    return 2 * number
"""
DAMAGE = {
    "empty": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "garbage": lambda content: bytes(range(256)),
    "another pickle": lambda content: pickle.dumps("text"),
    "a hole": lambda content: content[: len(content) // 4] + bytes(16) + content[len(content) // 4 + 16 :],
}


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("RONDO_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def start(tmp_path, cache, monkeypatch):
    """Loads the function as a new process would, calls it, and says whether it had to be compiled."""
    (tmp_path / "tiny.py").write_text(SOURCE)

    def run(number=21):
        spec = importlib.util.spec_from_file_location("tiny", tmp_path / "tiny.py")
        monkeypatch.setitem(sys.modules, "tiny", module := importlib.util.module_from_spec(spec))
        spec.loader.exec_module(module)
        assert module.double(number) == 2 * number
        return "compiled" if module.double.stats.cache_misses else "loaded"

    return run


def refuse_writing(monkeypatch, code, ending=""):
    """Permissions do not bind root, and no test fills a disk."""

    def guarded(path, mode):
        if "w" in mode and f"{ending}.tmp" in path:
            raise OSError(code, errno.errorcode[code])
        return open(path, mode)

    monkeypatch.setattr(caching, "open", guarded, raising=False)


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("kind", ["nbi", "nbc"])
def test_a_damaged_file_is_compiled_anew_and_repaired(start, cache, kind, damage):
    start()
    (file,) = cache.rglob(f"*.{kind}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [start(), start()] == ["compiled", "loaded"]


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS, errno.EACCES])
def test_a_cache_that_takes_no_file_costs_only_time_and_says_so_once(start, cache, monkeypatch, caplog, code):
    refuse_writing(monkeypatch, code)
    assert [start(), start()] == ["compiled", "compiled"]
    (message,) = caplog.messages
    assert str(cache) in message and errno.errorcode[code] in message and "RONDO_CACHE_DIR" in message


def test_a_cache_folder_that_cannot_be_made_costs_only_time(start, cache):
    cache.write_text("a file is in the way")
    assert start() == "compiled"


def test_a_cache_that_became_read_only_is_still_read(start, monkeypatch):
    start()
    refuse_writing(monkeypatch, errno.EROFS)
    assert start() == "loaded"


def test_a_new_index_does_not_lead_to_the_code_for_another_type(start, cache, monkeypatch):
    start(21)
    next(cache.rglob("*.nbi")).write_bytes(b"")
    with monkeypatch.context() as patch:
        refuse_writing(patch, errno.ENOSPC, ".nbc")  # the index now names the file for whole numbers
        start(0.25)
    assert [start(0.25), start(0.25)] == ["compiled", "loaded"]


def test_no_folder_is_probed_with_tempfile_which_can_hang_on_windows(start, monkeypatch):
    for name in "TemporaryFile", "NamedTemporaryFile", "mkstemp", "mkdtemp":
        monkeypatch.setattr(tempfile, name, lambda *_, **__: pytest.fail("tempfile was used"))
    assert [start(), start()] == ["compiled", "loaded"]
