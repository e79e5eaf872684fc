"""Whether this machine's clock can be trusted, as far as the machine itself can tell."""

import ctypes
import sys
from collections.abc import Iterator
from datetime import datetime

from goldenhour.data_folder import DataFolder
from goldenhour.doctor.findings import Finding, span

TOLERANCE_SECONDS = 120
TIME_ERROR = 5
"""What `adjtimex` answers while no time service steers the clock."""
REMEDY = "Switch a time service on, as with `timedatectl set-ntp true`."


def _is_synchronised() -> bool | None:
    if sys.platform != "linux":
        return None
    state = ctypes.CDLL(None).adjtimex(ctypes.create_string_buffer(512))  # All zeros asks, and sets nothing.
    return None if state < 0 else bool(state != TIME_ERROR)


def check_clock(folder: DataFolder, now: datetime) -> Iterator[Finding]:
    files = (folder.postgres / "global" / "pg_control", folder.path / "kind")
    ahead = max((file.stat().st_mtime for file in files if file.exists()), default=0) - now.timestamp()
    if ahead > TOLERANCE_SECONDS:
        text = f"The clock is {span(ahead)} behind the install's last write, so it is wrong now or was then."
        yield Finding("fault", "clock-behind", text, REMEDY)
    elif (synchronised := _is_synchronised()) is None:
        yield Finding("skipped", "clock", "This system does not say whether its clock is synchronised.")
    elif synchronised:
        yield Finding("ok", "clock", "A time service keeps the clock.")
    else:
        yield Finding("warning", "clock-unsynchronised", "The kernel knows of no time service.", REMEDY)
