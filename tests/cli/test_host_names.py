"""The host names under which the dashboard answers.

No test sends an Origin header or starts a server on all interfaces: either can make Streamlit ask the internet for
this machine's public address.
"""

import http.client
import socket
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
LOCAL = ["localhost", "127.0.0.1", "::1"]
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "A" * 22 + "==",
}


def status_for(host, port):
    """Of the request with which a page connects to its server. None while there is no server."""
    with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
        try:
            connection.request("GET", "/_stcore/stream", headers=UPGRADE | {"Host": f"{host}:{port}"})
        except ConnectionRefusedError:
            return None
        return connection.getresponse().status


@pytest.mark.parametrize(
    ("command", "named"),
    [("streamlit run app.py", []), ("engine dashboard --server.allowedHosts shop.example", ["shop.example"])],
)
def test_a_server_refuses_a_foreign_host_name(eventually, command, named):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    options = [f"--server.port={port}", "--server.headless=true", "--server.address=127.0.0.1"]
    with subprocess.Popen([sys.executable, "-m", *command.split(), *options], cwd=ROOT) as server:
        try:
            eventually(lambda: server.poll() is not None or status_for("localhost", port))
            assert {status_for(host, port) for host in ["localhost", "127.0.0.1", "[::1]", *named]} == {101}
            assert status_for("foreign.example", port) == 403
        finally:
            server.kill()


@pytest.fixture
def hosts_of(rondo, monkeypatch):
    """The names that `rondo` tells Streamlit to allow. No server is started."""

    def run(options=""):
        calls = []
        monkeypatch.setattr("streamlit.web.cli._main_run", lambda *_, flag_options: calls.append(flag_options))
        monkeypatch.setattr(sys, "path", sys.path.copy())
        status, _, err = rondo(options)
        hosts = set(calls[0]["server_allowedHosts"])
        assert status == 0 and ("no log-in" in err) == ("*" in hosts)
        return hosts

    return run


@pytest.mark.parametrize(
    ("options", "hosts"),
    [
        ("", LOCAL),
        ("--server.address 127.0.0.2", [*LOCAL, "127.0.0.2"]),
        ("--server.address 0.0.0.0 --server.port 8501 --server.headless true", ["*"]),
        ("dashboard --server.address=192.0.2.7", ["*"]),
        ("--server.address 192.0.2.7 --server.allowedHosts shop.example", [*LOCAL, "192.0.2.7", "shop.example"]),
        ("--browser.serverAddress shop.example", [*LOCAL, "shop.example"]),
        ("--server.corsAllowedOrigins https://shop.example:8443", [*LOCAL, "shop.example"]),
    ],
)
def test_options_that_serve_others_let_them_in(hosts_of, options, hosts):
    assert hosts_of(options) == set(hosts)


def test_streamlits_variables_count_as_its_options_do(hosts_of, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_ADDRESS", "192.0.2.7")
    assert hosts_of() == {"*"}
    monkeypatch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", "shop.example")
    assert hosts_of() == {*LOCAL, "192.0.2.7", "shop.example"}


def test_names_in_the_users_own_settings_are_kept(hosts_of, tmp_path):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "config.toml").write_text('[server]\nallowedHosts = ["shop.example"]')
    assert hosts_of("--server.address 192.0.2.7") == {*LOCAL, "192.0.2.7", "shop.example"}
