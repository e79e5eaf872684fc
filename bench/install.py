"""An install as every benchmark runs it: durable, with sign-in, and exporting a tenth of its traces."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from bench.sink import sink
from goldenhour_chassis.outbox import ANNOUNCE_SECONDS
from tests.support.install import Install
from tests.support.waiting import eventually

SAMPLED = 0.1


@asynccontextmanager
async def measured_install(data: Path | None = None, *, split: bool = False) -> AsyncIterator[Install]:
    async with sink(len) as collector:
        tracing = {
            "OTEL_EXPORTER_OTLP_ENDPOINT": collector,
            "OTEL_TRACES_SAMPLER": "parentbased_traceidratio",
            "OTEL_TRACES_SAMPLER_ARG": str(SAMPLED),
        }
        async with Install(data, split=split, env=tracing) as install:
            yield install


async def gauge(install: Install, name: str) -> float:
    """The highest of its series."""
    lines = (await install.owner.get("/metrics")).text.splitlines()
    return max(float(line.rpartition(" ")[2]) for line in lines if line.startswith(name + "{"))


async def consumers_catch_up(install: Install) -> bool:
    """Waits for every consumer, such as the audit trail, and says whether none had fallen behind."""
    kept_up = await gauge(install, "goldenhour_consumer_lag_seconds") <= ANNOUNCE_SECONDS + 2

    async def caught_up() -> bool:
        return await gauge(install, "goldenhour_consumer_behind") == 0

    await eventually(caught_up, timeout=300, every=0.5)
    return kept_up
