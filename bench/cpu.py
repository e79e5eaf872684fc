"""The processor time that an install and its load have used."""

import time
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress

import psutil

from tests.support.install import Install

PARTS = ("services", "PostgreSQL", "NATS", "load")


def cpu_seconds(install: Install) -> Counter[str]:
    used: Counter[str] = Counter(load=time.process_time())
    for process in install.processes():
        with suppress(psutil.NoSuchProcess):
            times = process.cpu_times()
            part = {"postgres": "PostgreSQL", "nats-server": "NATS"}.get(process.name(), "services")
            used[part] += times.user + times.system
            if part == "PostgreSQL":  # Connections that have ended.
                used[part] += times.children_user + times.children_system
    return used


def show(what: str, milliseconds: Mapping[str, float]) -> None:
    print(f"  CPU for {what}: " + ", ".join(f"{part} {milliseconds.get(part, 0):.2f} ms" for part in PARTS))
