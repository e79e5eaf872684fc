"""An install as every benchmark runs it: durable, with sign-in, and exporting a tenth of its traces."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from bench.sink import sink
from tests.support.install import Install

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
