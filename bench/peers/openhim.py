"""OpenHIM with one channel that stores each request and answer. 4.0.5 is an old version, and the only one on npm."""

import asyncio
import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from urllib.parse import urlsplit

from bench.peers.running import listening
from goldenhour.local.cache import cache_folder
from goldenhour.local.ports import free_port

VERSION = "4.0.5"
WORKERS = 2


def install() -> Path:
    """Into Goldenhour's cache, outside the repository. Raises `CalledProcessError`."""
    folder = cache_folder() / f"openhim-{VERSION}"
    if not (folder / "installed").exists():
        folder.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            for command in (
                [sys.executable, "-m", "goldenhour.local.conda", "mongodb=4.2", str(folder / "mongodb"), scratch],
                [
                    "npm",
                    "install",
                    "--prefix",
                    str(folder),
                    "--ignore-scripts",
                    "--no-audit",
                    f"openhim-core@{VERSION}",
                ],
            ):
                subprocess.run(command, check=True, capture_output=True)
        (folder / "installed").touch()
    # Without this file it tries to download a list of certificate authorities at every start.
    authorities = folder / "node_modules" / "ssl-root-cas"
    shutil.copy(authorities / "ssl-root-cas.js", authorities / "ssl-root-cas-latest.js")
    return folder


def _settings(port: int, mongo_port: int) -> dict[str, object]:
    mongo = f"mongodb://127.0.0.1:{mongo_port}/openhim"
    return {
        "bindAddress": "127.0.0.1",
        "mongo": {"url": mongo, "atnaUrl": mongo},
        "router": {"httpPort": port, "httpsPort": free_port()},
        "rerun": {"httpPort": free_port(), "host": "127.0.0.1"},
        "tcpAdapter": {"httpReceiver": {"host": "127.0.0.1", "httpPort": free_port()}},
        "api": {"enabled": False},
        "polling": {"enabled": False},
        "alerts": {"enableAlerts": False},
        "reports": {"enableReports": False},
        "logger": {"level": "error", "logToDB": False},
    }


def _channel(sink_url: str) -> dict[str, object]:
    route = {"name": "sink", "host": "127.0.0.1", "port": urlsplit(sink_url).port, "primary": True, "type": "http"}
    return {
        "name": "cards",
        "urlPattern": "^/cards/.*$",
        "type": "http",
        "authType": "public",
        "status": "enabled",
        "methods": ["PUT"],
        "requestBody": True,
        "responseBody": True,
        "autoRetryEnabled": True,
        "routes": [route],
    }


@asynccontextmanager
async def openhim(installed: Path, sink_url: str) -> AsyncIterator[str]:
    """Gives the URL of its cards."""
    port, mongo_port, mongo = free_port(), free_port(), installed / "mongodb" / "bin"
    with tempfile.TemporaryDirectory(prefix="goldenhour-bench-") as folder:
        local = ("--bind_ip", "127.0.0.1", "--port", mongo_port, "--nounixsocket", "--enableFreeMonitoring", "off")
        async with listening(mongo_port, mongo / "mongod", "--dbpath", folder, *local):
            insert = f"db.channels.insertOne({json.dumps(_channel(sink_url))})"
            shell = [str(mongo / "mongo"), f"127.0.0.1:{mongo_port}/openhim", "--norc", "--eval", insert]
            await asyncio.to_thread(subprocess.run, shell, check=True, capture_output=True)
            settings = Path(folder) / "openhim.json"
            settings.write_text(json.dumps(_settings(port, mongo_port)))
            command = ("node", "lib/server.js", f"--conf={settings}", f"--cluster={WORKERS}")
            async with listening(port, *command, cwd=installed / "node_modules" / "openhim-core"):
                yield f"http://127.0.0.1:{port}/cards"
