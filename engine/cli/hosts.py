"""The host names under which the dashboard answers.

`.streamlit/config.toml` allows this machine's local names only, which would turn a class away. So whatever the user
has told Streamlit about serving others, in an option, a variable or a file, is turned into further names.
"""

import tomllib
from collections.abc import Iterable, Mapping
from ipaddress import ip_address
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

ANY = "*"


def allowed_hosts(options: Mapping[str, Any], files: Iterable[Path]) -> list[str]:
    """`options` has the options and variables, under keys like `server_address`. Of `files`, the last counts most."""
    sources = [*map(_settings_in, files), options]

    def values(key: str) -> list[str]:
        given = [source[key] for source in sources if source.get(key) is not None]
        return [each for value in given for each in ([value] if isinstance(value, str) else value)]

    address, named = ["", *values("server_address")][-1], values("server_allowedHosts")
    if not _is_local(address) and all(map(_is_local, named)) and not options.get("server_allowedHosts"):
        return [ANY]  # a machine cannot know all the names by which a network reaches it
    public = values("browser_serverAddress") + values("server_corsAllowedOrigins")  # as set for a reverse proxy
    return list(dict.fromkeys(filter(None, [*named, address, *map(_host_of, public)])))


def _settings_in(file: Path) -> dict[str, Any]:
    try:
        tables = tomllib.loads(file.read_text(encoding="utf-8"))
    except (OSError, ValueError):  # Streamlit reports a faulty file
        return {}
    return {f"{table}_{key}": value for table in ("server", "browser") for key, value in tables.get(table, {}).items()}


def _is_local(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _host_of(address: str) -> str | None:
    try:
        return urlsplit(address if "//" in address else f"//{address}").hostname
    except ValueError:
        return None
