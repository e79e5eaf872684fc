"""Runs the benchmarks. Each part is a module of this package with `async def run(options)`."""

import argparse
import importlib
import os
import platform
from pathlib import Path

import uvloop

from bench import cpu

PARTS = (
    *("forwarding", "documents", "cards", "drain", "monitors", "hl7", "start", "fresh", "page", "scale"),
    *("dispatch", "console", "adt", "board", "hislive", "advice", "positions", "simulation"),
)
ONLY_BY_NAME = ("soak",)


async def main(options: argparse.Namespace) -> None:
    machine = f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}"
    print(f"{machine}; {options.seconds:g} s a row")
    print("Servers, services, load and the receiving systems share the machine.")
    for name in options.only or PARTS:
        print(f"\n{name} (yardstick: {cpu.yardstick_ms():.0f} ms)", flush=True)
        await importlib.import_module(f"bench.{name}").run(options)


parser = argparse.ArgumentParser(prog="python -m bench")
parser.add_argument("--seconds", type=float, default=10, help="how long each row is measured")
parser.add_argument("--only", choices=PARTS + ONLY_BY_NAME, nargs="+", metavar="PART", help="%(choices)s")
parser.add_argument("--call-rate", type=float, default=200, help="call updates a second")
parser.add_argument("--change-rate", type=float, default=50, help="changes a second that the console shows")
parser.add_argument("--beds", type=int, default=2000, help="on the bed board")
parser.add_argument("--runs", type=int, default=150_000, help="for positions, past runs with 80 positions each")
parser.add_argument("--cards", type=int, default=1_000_000, help="for scale, in the larger install")
parser.add_argument("--waiting", type=int, default=50_000, help="for drain, the deliveries that wait")
parser.add_argument("--minutes", type=float, default=60, help="for soak")
parser.add_argument("--central", action="store_true", help="for dispatch, report to a simulated central database")
parser.add_argument("--split", action="store_true", help="give each service its own process")
parser.add_argument("--plot", type=Path, help="for simulation, the SVG file to write")
uvloop.run(main(parser.parse_args()))
