"""How long `make demo` takes from a fresh clone of HEAD, with every cache empty and the machine's own registries."""

import argparse
import asyncio
import json
import os
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import httpx
import psutil

from bench import report
from tests.support.outside import CHECKOUT

PATIENCE_SECONDS = 900
RUN_FILE = "clone/.goldenhour-demo/run.json"
# What `make bench` and an active environment would hand down, and a newcomer's shell does not have.
NOT_INHERITED = ("GOLDENHOUR_", "MAKE", "MFLAGS", "ARGS", "VIRTUAL_ENV", "PYTHONPATH", "npm_config_cache")


class Step(NamedTuple):
    name: str
    leaves: str
    """The file that is there once it is done."""
    after: tuple[str, ...] = ()


STEPS = (
    Step("git clone", "clone/.git/index"),
    Step("a virtual environment with uv", "clone/.venv/bin/uv", ("git clone",)),
    Step("Python packages", "clone/.venv/installed", ("a virtual environment with uv",)),
    Step("npm packages", "clone/web/node_modules/.installed", ("git clone",)),
    Step("the web app's build", "clone/cli/goldenhour/web_files/sw.js", ("npm packages",)),
    Step("bytecode, and up begins", "clone/.goldenhour-demo/up.lock", ("Python packages", "the web app's build")),
    Step("PostgreSQL's download", "cache/goldenhour/postgresql-18/.complete", ("bytecode, and up begins",)),
    Step("NATS's download", "cache/goldenhour/nats-server/.complete", ("bytecode, and up begins",)),
    Step("a new database, migrated", "clone/.goldenhour-demo/kind", ("PostgreSQL's download", "NATS's download")),
    Step("the demo's sites and simulators", RUN_FILE, ("a new database, migrated",)),
)


def _environment(caches: Path) -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items() if not name.startswith(NOT_INHERITED)}
    path = [folder for folder in os.get_exec_path() if not Path(folder).is_relative_to(CHECKOUT)]
    return kept | {
        "PATH": os.pathsep.join(path),
        "XDG_CACHE_HOME": str(caches),
        "PIP_CACHE_DIR": str(caches / "pip"),
        "UV_CACHE_DIR": str(caches / "uv"),
        "NPM_CONFIG_CACHE": str(caches / "npm"),
        "GOLDENHOUR_CACHE": str(caches / "goldenhour"),
    }


async def _watch(make: subprocess.Popen[bytes], scratch: Path, began: float) -> dict[str, float]:
    """When each step ended, in seconds from the beginning."""
    ended: dict[str, float] = {}
    while STEPS[-1].name not in ended:
        if make.poll() is not None or time.monotonic() - began > PATIENCE_SECONDS:
            raise RuntimeError(f"make demo did not get ready:\n{(scratch / 'log').read_text(errors='replace')}")
        await asyncio.sleep(0.05)
        for step in STEPS:
            if step.name not in ended and (scratch / step.leaves).exists():
                ended[step.name] = time.monotonic() - began
    return ended


async def _check(url: str) -> None:
    async with httpx.AsyncClient(base_url=url, trust_env=False, timeout=60) as client:
        for path in ("/readyz", "/", "/demo.json"):
            (await client.get(path)).raise_for_status()


def _stop(make: subprocess.Popen[bytes]) -> None:
    """As Ctrl-C would."""
    with suppress(psutil.NoSuchProcess, ProcessLookupError):
        started = psutil.Process(make.pid).children(recursive=True)
        os.killpg(make.pid, signal.SIGINT)
        make.wait()
        for process in psutil.wait_procs(started, timeout=60)[1]:
            process.kill()


def _launch(scratch: Path) -> subprocess.Popen[bytes]:
    subprocess.run(["git", "clone", "--quiet", "--no-local", CHECKOUT, scratch / "clone"], check=True)
    with (scratch / "log").open("wb") as log:
        return subprocess.Popen(
            ["make", "demo", "ARGS=--port 0"],
            cwd=scratch / "clone",
            env=_environment(scratch / "cache"),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )


async def run(options: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory(prefix="goldenhour-bench-") as folder:
        scratch = Path(folder)
        os.chmod(scratch, 0o755)  # noqa: PTH101 (under root, PostgreSQL's account must reach its programs)
        began = time.monotonic()
        make = _launch(scratch)
        try:
            ended = await _watch(make, scratch, began)
            await _check(json.loads((scratch / RUN_FILE).read_text())["url"])
        finally:
            await asyncio.to_thread(_stop, make)
    report.at_most("make demo from a fresh clone with empty caches, to ready", ended[STEPS[-1].name], "s", 90)
    for step in STEPS:
        if step.name in ended:
            start = max((ended.get(name, 0) for name in step.after), default=0)
            report.figure(f"  {step.name}", ended[step.name] - start, "s", f"done at {ended[step.name]:.1f} s")
        else:
            print(f"    {step.name}: none, as the machine's own was used")
    if found := [program for program in ("postgres", "nats-server") if shutil.which(program)]:
        print(f"  On PATH: {', '.join(found)}. A server whose download is timed above was not taken from there.")
