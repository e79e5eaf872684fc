"""Every service that the command can run. A new service adds its name here."""

import gc
import importlib
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from goldenhour.refusal import Refusal

if TYPE_CHECKING:
    from goldenhour_chassis.service import Service

NAMES = (
    "admin",
    "triage",
    "monitor-reader",
    "pdf-render",
    "his-exporter",
    "warehouse-exporter",
    "dispatch",
    "ems-sync",
    "heartbeat",
    "bed-status",
    "hislive-sync",
    "hospital-finder",
)
WITH_DATABASE = tuple(name for name in NAMES if name != "monitor-reader")
DELIVERING = ("his-exporter", "warehouse-exporter", "ems-sync", "hislive-sync")
"""They run a courier."""
WITH_DESTINATIONS = ("admin", "heartbeat", *DELIVERING)
"""They get the keys to destinations' secrets."""
CALLING_OUT = (*WITH_DESTINATIONS, "dispatch", "hospital-finder")
"""They reach outside systems: `admin` for alerts, `dispatch` for tiles and the geocoder, `hospital-finder`
for travel times."""


def chosen(names: Iterable[str]) -> list[str]:
    wanted = set(names)
    if unknown := sorted(wanted - {*NAMES, "all"}):
        raise Refusal(f"There is no service {unknown[0]!r}: choose from {', '.join(NAMES)}, or all.")
    return [name for name in NAMES if name in wanted or "all" in wanted]


def _leave_out_extras() -> None:
    """structlog's coloured tracebacks and httpx's command line, which load wherever `rich` is installed: 4 MB."""
    modules: dict[str, Any] = sys.modules  # None in a module's place makes its import fail.
    modules.setdefault("httpx._main", None)
    if "rich" not in modules and "structlog" not in modules:
        modules["rich"] = None
        try:
            importlib.import_module("structlog")
        finally:
            del modules["rich"]


@contextmanager
def importing() -> Iterator[None]:
    """Importing makes little garbage, and looking for it takes a good part of the start."""
    gc.disable()
    try:
        _leave_out_extras()
        yield
    finally:
        gc.freeze()
        gc.set_threshold(20_000)  # At the usual 700, a busy service keeps walking requests that are still in flight.
        gc.enable()
        # After each system call the event loop waits this long for a thread that draws a PDF. The usual is 5 ms.
        sys.setswitchinterval(0.0003)


def load(names: Iterable[str] = NAMES) -> list["Service"]:
    with importing():
        return [importlib.import_module(f"goldenhour_{name.replace('-', '_')}.service").SERVICE for name in names]
