"""PINs. Each belongs to one user on one device, and ends after a few wrong guesses."""

import hashlib
import hmac
from datetime import datetime
from itertools import pairwise
from uuid import UUID

from goldenhour_chassis.database import Database
from goldenhour_chassis.errors import Unauthorized

GUESSES = 5


def is_obvious(pin: str) -> bool:
    """One digit repeated, or a run up or down: what a stranger tries first."""
    return {(int(after) - int(before)) % 10 for before, after in pairwise(pin)} in ({0}, {1}, {9})


def _device_digest(device: UUID) -> str:
    return hashlib.sha256(device.bytes).hexdigest()


def _pin_digest(device: UUID, pin: str) -> str:
    return hmac.new(device.bytes, pin.encode(), "sha256").hexdigest()


async def add(db: Database, device: UUID, user_id: UUID, pin: str, expires_at: datetime) -> None:
    async with db.transaction() as tx:
        await tx.execute("delete from pins where expires_at < now()")
        await tx.execute(
            "insert into pins (device_digest, user_id, pin_digest, expires_at) values ($1, $2, $3, $4)",
            *(_device_digest(device), user_id, _pin_digest(device, pin), expires_at),
        )


async def check(db: Database, device: UUID, pin: str) -> None:
    """One statement compares and counts, so that parallel guesses gain nothing."""
    misses = await db.fetchval(
        """update pins set misses = case when pin_digest = $2 then 0 else misses + 1 end
           where device_digest = $1 and misses < $3 returning misses""",
        *(_device_digest(device), _pin_digest(device, pin), GUESSES),
    )
    if misses is None or misses >= GUESSES:
        raise Unauthorized("pin-ended", "This PIN no longer works. Sign in with the password.")
    if misses:
        raise Unauthorized("wrong-pin", "The PIN is wrong.")


async def bind(db: Database, device: UUID, used_on: UUID) -> UUID:
    """Where the PIN of a token that names no tablet belongs: where it was first used."""
    bound: UUID | None = await db.fetchval(
        "update pins set device = coalesce(device, $2) where device_digest = $1 returning device",
        *(_device_digest(device), used_on),
    )
    return bound or used_on


async def remove(db: Database, device: UUID) -> None:
    await db.execute("delete from pins where device_digest = $1", _device_digest(device))
