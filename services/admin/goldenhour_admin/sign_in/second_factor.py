"""Codes from an authenticator app (TOTP, RFC 6238), and recovery codes. Each is accepted once, at any replica."""

import hashlib
import hmac
import secrets
import time
import unicodedata
from uuid import UUID

import pyotp
from cryptography.fernet import InvalidToken

from goldenhour_admin import publishing
from goldenhour_chassis import audit, settings
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.errors import Conflict, NotFound
from goldenhour_chassis.sealing import Seal
from goldenhour_contracts.settings import User, UserChanged

STEP_SECONDS = 30
RECOVERY_CODES = 10
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"


def _plain(code: str) -> str:
    """Without spaces or hyphens, and with any script's digits as ours."""
    return "".join(str(unicodedata.decimal(each, each)) for each in code.lower() if each.isalnum())


def step_of(secret: str, code: str, now: float) -> int | None:
    """A phone's clock may be one step off either way."""
    present, typed = int(now // STEP_SECONDS), _plain(code).encode()
    steps = (present + 1, present, present - 1)
    return next((step for step in steps if hmac.compare_digest(pyotp.HOTP(secret).at(step).encode(), typed)), None)


def _recovery_code() -> str:
    """79 bits, so that a quick digest is enough."""
    return "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(4))


def _digest(user_id: UUID, code: str) -> str:
    return hashlib.sha256(user_id.bytes + _plain(code).encode()).hexdigest()


def _step(seal: Seal, sealed: str | None, code: str) -> int | None:
    try:
        return step_of(seal.open(sealed)["totp"], code, time.time()) if sealed else None
    except InvalidToken:  # The install's key was lost. Recovery codes need none.
        return None


async def is_enrolled(db: Queries, user: User) -> bool:
    return bool(await db.fetchval("select last_step is not null from second_factors where user_id = $1", user.id))


async def begin(db: Queries, seal: Seal, user: User) -> str:
    """A new secret, which counts for nothing until `confirm`."""
    secret = pyotp.random_base32()
    stored = await db.fetchval(
        """insert into second_factors (user_id, sealed_secret) values ($1, $2)
           on conflict (user_id) do update set sealed_secret = $2 where second_factors.last_step is null
           returning true""",
        *(user.id, seal.close({"totp": secret})),
    )
    if not stored:
        raise Conflict("second-factor-exists", "This account has a second factor. An owner can reset it.")
    return secret


async def _publish(tx: Transaction, site: str, user_id: UUID, *, enrolled: bool) -> User:
    """Ends her sessions and PINs, as a new password does. The caller holds the site's lock."""
    known = await settings.one(tx, UserChanged, site, str(user_id))
    if known is None:
        raise NotFound("user-unknown", "There is no such user.", field="username")
    version = known.value.credential_version + 1
    user = known.value.model_copy(update={"second_factor": enrolled, "credential_version": version})
    await publishing.publish(tx, site, UserChanged(name=str(user.id), value=user))
    return user


async def confirm(tx: Transaction, seal: Seal, site: str, user: User, code: str) -> tuple[User, list[str]] | None:
    """Gives the recovery codes, or None for a wrong code."""
    await publishing.lock(tx, site)
    query = "select sealed_secret from second_factors where user_id = $1 and last_step is null for update"
    if (step := _step(seal, await tx.fetchval(query, user.id), code)) is None:
        return None
    codes = [_recovery_code() for _ in range(RECOVERY_CODES)]
    await tx.execute(
        "update second_factors set last_step = $2, recovery_digests = $3 where user_id = $1",
        *(user.id, step, [_digest(user.id, each) for each in codes]),
    )
    return await _publish(tx, site, user.id, enrolled=True), codes


async def spend(db: Queries, seal: Seal, user: User, code: str) -> bool:
    sealed = await db.fetchval("select sealed_secret from second_factors where user_id = $1", user.id)
    if (step := _step(seal, sealed, code)) is not None:
        query = "update second_factors set last_step = $2 where user_id = $1 and last_step < $2 returning true"
        return bool(await db.fetchval(query, user.id, step))
    left = await db.fetchval(
        """update second_factors set recovery_digests = array_remove(recovery_digests, $2)
           where user_id = $1 and $2 = any(recovery_digests) returning cardinality(recovery_digests)""",
        *(user.id, _digest(user.id, code)),
    )
    if left is not None:
        audit.note(recovery_codes_left=left)
    return left is not None


async def reset(tx: Transaction, site: str, username: str) -> UUID:
    await publishing.lock(tx, site)
    user_id: UUID | None = await tx.fetchval(
        "select id from accounts where (site, username) = ($1, $2)", site, username
    )
    if user_id is None:
        raise NotFound("user-unknown", "There is no such user.", field="username")
    if not await tx.fetchval("delete from second_factors where user_id = $1 returning last_step is not null", user_id):
        raise Conflict("no-second-factor", "This account has no second factor.")
    await _publish(tx, site, user_id, enrolled=False)
    return user_id


def counted_as(user_id: UUID) -> str:
    """Apart from passwords, so that giving the right password does not clear wrong codes."""
    return f"second factor of {user_id}"
