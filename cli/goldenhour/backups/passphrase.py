"""Where a backup's passphrase comes from. Never from an argument, which other users of the machine can read."""

import os
from pathlib import Path

from goldenhour.refusal import Refusal

VARIABLE = "GOLDENHOUR_BACKUP_PASSPHRASE"
SHORTEST = 12


def read_passphrase(file: Path | None, *, for_writing: bool) -> bytes | None:
    """An empty one is refused for writing: a secret that failed to load must not give an unencrypted backup."""
    passphrase = file.read_bytes().rstrip(b"\r\n") if file else os.environb.get(VARIABLE.encode())
    if for_writing and passphrase is not None and len(passphrase) < SHORTEST:
        raise Refusal(f"The passphrase in {file or VARIABLE} is too short: it needs {SHORTEST} characters or more.")
    return passphrase
