"""Signed tokens. Only `admin` holds the key that makes them; every service checks them by itself."""

import base64
import time
from functools import lru_cache
from typing import Literal
from uuid import UUID, uuid4

import jwt
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from goldenhour_chassis.config import ConfigError
from goldenhour_chassis.errors import Unauthorized
from goldenhour_contracts.base import WHOLE_INSTALL
from goldenhour_contracts.people import Author, Clinician, Role

Purpose = Literal["cards:hand-in", "crew:hand-in", "session:unlock", "device:check"]


class Claims(BaseModel):
    model_config = ConfigDict(frozen=True)

    jti: UUID = Field(default_factory=uuid4)
    site: str
    roles: list[Role]
    author: Author
    exp: int | None = None
    credential_version: int = 0
    sends_for: str | None = None
    """The one device whose positions a tracker's token may send."""
    only: Purpose | None = None
    """A token that a device keeps beyond the session has this one permission, whatever its roles."""
    device: UUID | None = None
    """The tablet or browser that it was issued to. Revoking that ends it."""


def api_token_claims(
    name: str, role: Role, site: str | None, clinician: Clinician | None = None, expires: int | None = None
) -> Claims:
    """A token signs its records with its name, unless it stands for a clinician."""
    token_id = uuid4()
    author = Author(id=f"token:{token_id}", **(clinician or Clinician(family_name=name)).model_dump())
    return Claims(jti=token_id, site=site or WHOLE_INSTALL, roles=[role], author=author, exp=expires)


def generate_keys() -> tuple[str, str]:
    """A new signing key and its verify key."""
    key = Ed25519PrivateKey.generate()
    return _text(key.private_bytes_raw()), _text(key.public_key().public_bytes_raw())


def _text(raw: bytes) -> str:
    return base64.urlsafe_b64encode(raw).decode()


def key_bytes(key: str, setting: str) -> bytes:
    if not key:
        raise ConfigError(setting)
    try:
        raw = base64.urlsafe_b64decode(key)
    except ValueError:
        raw = b""
    if len(raw) != 32:
        raise ConfigError(setting, "is not 32 bytes in base64")
    return raw


def sign(claims: Claims, signing_key: str) -> str:
    key = Ed25519PrivateKey.from_private_bytes(key_bytes(signing_key, "signing_key"))
    return jwt.encode(claims.model_dump(mode="json", exclude_none=True), key, algorithm="EdDSA")


@lru_cache(maxsize=4096)
def _signed_claims(token: str, verify_key: str) -> Claims:
    key = Ed25519PublicKey.from_public_bytes(key_bytes(verify_key, "verify_key"))
    return Claims.model_validate(jwt.decode(token, key, algorithms=["EdDSA"], options={"verify_exp": False}))


def verify(token: str, verify_key: str) -> Claims:
    try:
        claims = _signed_claims(token, verify_key)
    except (jwt.InvalidTokenError, ValidationError):
        raise Unauthorized("token-invalid", "The token was not issued by this install.") from None
    check_expiry(claims)
    return claims


def check_expiry(claims: Claims) -> None:
    if claims.exp is not None and claims.exp <= time.time():
        raise Unauthorized("token-expired", "The token has expired. Sign in again.")
