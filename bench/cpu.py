"""The processor time that an install and its load have used."""

import json
import statistics
import time
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress

import psutil

from tests.support.install import Install

PARTS = ("services", "PostgreSQL", "NATS", "load")


def part_of(process: psutil.Process) -> str:
    return {"postgres": "PostgreSQL", "nats-server": "NATS"}.get(process.name(), "services")


def cpu_seconds(install: Install) -> Counter[str]:
    used: Counter[str] = Counter(load=time.process_time())
    for process in install.processes():
        with suppress(psutil.NoSuchProcess):
            times = process.cpu_times()
            part = part_of(process)
            used[part] += times.user + times.system
            if part == "PostgreSQL":  # Connections that have ended.
                used[part] += times.children_user + times.children_system
    return used


def show(what: str, milliseconds: Mapping[str, float]) -> None:
    print(f"  CPU for {what}: " + ", ".join(f"{part} {milliseconds.get(part, 0):.2f} ms" for part in PARTS))


def yardstick_ms() -> float:
    """A fixed piece of Python work that misses the processor's caches. On a shared host its time drifts by half."""
    records = {str(number): [number, {"name": str(number) * 4}] for number in range(20_000)}
    times = []
    for _ in range(9):
        start = time.perf_counter()
        json.loads(json.dumps(records))
        times.append(time.perf_counter() - start)
    return statistics.median(times) * 1000
