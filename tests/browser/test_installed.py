"""Rondo as users install it, run outside the checkout. The libraries are borrowed, so no network is needed."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect
from serving import ROOT, listening
from visitor import go_to, metric, visit, wait_until

from pages.shared.navigation import PAGES

pytestmark = pytest.mark.install
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation"]


def build(source, folder):
    subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, source], check=True)
    (wheel,) = folder.glob("rondo_scheduler-*.whl")
    return wheel


def names(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return set(archive.namelist())


def snapshot(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    return build(ROOT, tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="module")
def program(wheel, tmp_path_factory):
    """The command `rondo` of a read-only environment. Permissions do not bind root, so changes are looked for too."""
    home = tmp_path_factory.mktemp("installed")
    venv.create(home, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": home, "platbase": home})
    subprocess.run([*PIP, "--python", home, "install", *OFFLINE, wheel], check=True)
    Path(paths["purelib"], "libraries.pth").write_text(sysconfig.get_path("purelib"))
    modes = {path: path.stat().st_mode for path in (home, *home.rglob("*")) if not path.is_symlink()}
    for path, mode in modes.items():
        path.chmod(mode & ~0o222)
    before = snapshot(home)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RONDO_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        patch.delenv("PYTHONPATH", raising=False)
        yield shutil.which("rondo", path=paths["scripts"])
    after = snapshot(home)
    for path, mode in modes.items():
        path.chmod(mode)
    assert after == before


def test_the_wheel_adds_one_package_and_lacks_no_file(wheel):
    held = names(wheel)
    assert {name.split("/")[0] for name in held if ".dist-info/" not in name} == {"engine"}
    for folder, place in ("engine", ""), ("pages", "engine/dashboard/"), ("data", "engine/"):
        files = [path for path in (ROOT / folder).rglob("*") if path.is_file() and "__pycache__" not in path.parts]
        assert {place + path.relative_to(ROOT).as_posix() for path in files} <= held
    assert not any("__pycache__" in name for name in held)


@pytest.mark.skipif(not shutil.which("git") or not (ROOT / ".git").exists(), reason="this is no git checkout")
def test_a_git_address_gives_the_dashboard_its_settings_and_the_examples(tmp_path):
    wanted = "dashboard/app.py", "dashboard/pages/shop.py", "dashboard/.streamlit/config.toml", "data/examples.toml"
    assert {f"engine/{name}" for name in wanted} <= names(build(f"git+{ROOT.as_uri()}", tmp_path))


def test_rondo_solve(program, tmp_path):
    subprocess.run([program, "examples", "--copy-to", "."], cwd=tmp_path, check=True)
    command = [program, "solve", "heights.json", "--height", "2", "--json", "--html", "report.html"]
    assert json.loads(subprocess.check_output(command, cwd=tmp_path))["value_exact"] == "26/3"
    assert (tmp_path / "report.html").stat().st_size


def test_rondo_opens_every_page_privately_and_beside_another_app(program, tab, tmp_path):
    subprocess.run([program, "prepare"], cwd=tmp_path, check=True)
    (tmp_path / "pages").mkdir()
    (tmp_path / "pages" / "__init__.py").write_text("raise SystemExit('not ours')")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([program, f"--server.port={port}", "--server.headless=true"], cwd=tmp_path) as server:
        try:
            wait_until(tab, lambda: server.poll() is not None or listening(port))
            sockets = psutil.Process(server.pid).net_connections()
            assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} <= {"127.0.0.1", "::1"}
            outside = []
            tab.route(
                re.compile(r"^https?://(?!127\.0\.0\.1:)"), lambda it: outside.append(it.request.url) or it.abort()
            )
            visit(tab, f"http://127.0.0.1:{port}")
            expect(metric(tab, "Cycle time")).to_be_visible()
            for title, _ in PAGES.values():
                go_to(tab, title)
            assert outside == []
        finally:
            server.kill()
