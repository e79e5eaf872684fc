"""Durable accept-and-forward of the sample card with no PDF: Goldenhour, a bare loop and OpenHIM, one after another."""

import argparse
import asyncio
import subprocess
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager
from functools import partial

from bench import cpu, report
from bench.card_traffic import CardTraffic
from bench.install import consumers_catch_up, measured_install
from bench.peers import openhim
from bench.peers.bare_loop import bare_loop
from bench.rest_site import rest_site
from bench.sink import sink
from bench.sustained import sustained


async def _peer(start: Callable[[str], AbstractAsyncContextManager[str]], seconds: float, warm_up: float) -> float:
    traffic = CardTraffic()
    async with sink(traffic.take) as sink_url, start(sink_url) as url, traffic.aim_at(url, "none"):
        return (await sustained(traffic, seconds, at_once=32, warm_up=warm_up)).rate


async def run(options: argparse.Namespace) -> None:
    async with measured_install(split=options.split) as install, rest_site(install, documents=False) as (_, traffic):
        watch = {"cpu": partial(cpu.cpu_seconds, install), "catch_up": partial(consumers_catch_up, install)}
        ours = await sustained(traffic, options.seconds, at_once=100, **watch)
    report.figure("Goldenhour", ours.rate, "cards/s")
    cpu.show("a card", ours.cpu_ms)

    bare = await _peer(bare_loop, options.seconds, warm_up=1)
    report.figure("bare loop: validate, commit, POST", bare, "cards/s")
    report.at_least("Goldenhour against the bare loop", ours.rate / bare, "times", 0.5)

    try:
        installed = await asyncio.to_thread(openhim.install)
    except subprocess.CalledProcessError as error:
        print(f"  OpenHIM is left out, as it could not be installed:\n{error.stderr.decode()[-500:]}")
        return
    engine = await _peer(partial(openhim.openhim, installed), options.seconds, warm_up=12)
    report.figure(f"OpenHIM {openhim.VERSION}, an old version, with {openhim.WORKERS} workers", engine, "cards/s")
    report.at_least("Goldenhour against OpenHIM", ours.rate / engine, "times", 4)
