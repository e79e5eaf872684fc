"""The processes of an install, its NATS, and what its services say of themselves."""

import asyncio
import shlex
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import httpx
import nats
import psutil

from goldenhour.data_folder import DataFolder
from goldenhour.doctor.findings import Finding
from goldenhour.front_door.https import trusting_only
from goldenhour_chassis.stream import STREAM

ASK_SECONDS = 8
LACKS = {"started": "Not started", "nats": "Without NATS", "database": "Without PostgreSQL"}
OUTPUT = "Read the output of `goldenhour up`."


def _state_of(pid: int) -> str:
    try:
        status = psutil.Process(pid).status()
    except psutil.NoSuchProcess:
        return "gone"
    return "gone" if status == psutil.STATUS_ZOMBIE else "frozen" if status == psutil.STATUS_STOPPED else "alive"


def check_processes(folder: DataFolder, *, held: bool, run: Mapping[str, Any] | None) -> Iterator[Finding]:
    start = f"Run `goldenhour up --data {shlex.quote(str(folder.path))}` with its usual flags."
    if not held and (folder.path / "run.json").exists():
        yield Finding("fault", "killed", "The install is not running, and did not stop cleanly.", start)
    elif not held:
        yield Finding("warning", "stopped", "The install is stopped.", start)
    elif run is None:
        yield Finding("fault", "not-ready", "The install is starting or stopping.", f"If that lasts: {OUTPUT}")
    else:
        names: dict[int, str] = {}
        for name, pid in run["pids"].items():
            names.setdefault(pid, name)
        states = {pid: _state_of(pid) for pid in names}
        for pid, state in states.items():
            if state == "gone":
                yield Finding("fault", "process-gone", f"{names[pid]} has ended and is not back.", OUTPUT)
            elif state == "frozen":
                yield Finding("fault", "process-frozen", f"{names[pid]} is suspended.", f"Run: kill -CONT {pid}")
        if set(states.values()) == {"alive"}:
            yield Finding("ok", "processes", f"All {len(states)} processes run.")


async def _keep_quiet(_: Exception) -> None:
    """The client would log a traceback."""


async def check_nats(folder: DataFolder, run: Mapping[str, Any]) -> list[Finding]:
    log = f"Read {folder.path / 'nats.log'}."
    try:
        async with asyncio.timeout(ASK_SECONDS):
            client = await nats.connect(
                run["nats_url"],
                allow_reconnect=False,
                max_reconnect_attempts=1,
                reconnect_time_wait=0,
                error_cb=_keep_quiet,
            )
    except (OSError, nats.errors.Error):
        return [Finding("fault", "nats-down", "NATS does not answer: records are saved but not delivered.", log)]
    try:
        stream = await client.jetstream(timeout=ASK_SECONDS).stream_info(STREAM)
    except (OSError, nats.errors.Error):
        text = "NATS answers, but its event stream does not, so records travel slowly."
        return [Finding("fault", "jetstream-down", text, f"{log} End nats-server, and `up` starts it again.")]
    finally:
        with suppress(OSError, nats.errors.Error):
            await client.close()
    return [Finding("ok", "nats", f"NATS answers, and its stream holds {stream.state.messages:,} events.")]


async def check_services(run: Mapping[str, Any]) -> list[Finding]:
    try:
        trust = trusting_only(Path(run["certificate"]) if "certificate" in run else None)
        async with httpx.AsyncClient(verify=trust, timeout=ASK_SECONDS, trust_env=False) as client:
            services = (await client.get(f"{run['url']}/healthz")).json()["services"]
    except (httpx.HTTPError, OSError, ValueError, KeyError):
        text = f"{run['url']} does not answer, or its certificate is not accepted."
        return [Finding("fault", "front-door-down", text, OUTPUT)]
    findings = []
    for check, lack in LACKS.items():
        if names := [name for name, checks in services.items() if checks.get(check) is False]:
            who = "every service" if len(names) == len(services) else ", ".join(names)
            findings.append(Finding("fault", "service-not-ready", f"{lack}: {who}.", OUTPUT))
    return findings or [Finding("ok", "services", f"All {len(services)} services are ready at {run['url']}.")]
