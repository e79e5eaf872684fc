"""The install's sign-in settings, and where they are kept."""

from dataclasses import dataclass
from typing import Annotated
from uuid import UUID

from pydantic import Field

from goldenhour_chassis import api
from goldenhour_chassis.database import Queries
from goldenhour_contracts.base import FilledLine, Line, Message, Storable
from goldenhour_contracts.people import Role

Url = Annotated[str, Field(min_length=1, max_length=500), Storable]


class GroupRule(Message):
    group: FilledLine
    """Exactly as the claim spells it."""
    role: Role
    site: Annotated[str, Field(pattern=api.SITE_OR_INSTALL)]
    """`_` is the whole install."""


class OpenIdProvider(Message):
    issuer: Url
    client_id: FilledLine
    redirect_uri: Url
    """The web app's address, as it is registered with the provider."""
    scopes: Line = "openid profile"
    groups_claim: FilledLine = "groups"
    """A claim's name, or a path such as `realm_access.roles`."""
    rules: list[GroupRule] = Field(min_length=1, max_length=500)
    fresh_login: bool = True
    """The provider must ask who she is each time. Otherwise its cookie opens a locked tablet to anyone."""
    ca_certificate: Annotated[str, Field(max_length=100_000), Storable] = ""
    """In PEM, where the machine does not trust the provider's authority."""


class SignInSettings(Message):
    provider: OpenIdProvider | None = None
    require_single_sign_on: bool = False
    """Then only emergency accounts sign in with a password."""
    emergency_accounts: list[UUID] = Field(default_factory=list, max_length=200)
    require_second_factor: bool = False
    """Of owners and admins who sign in with a password."""


@dataclass(frozen=True)
class Stored:
    value: SignInSettings
    sealed_secrets: str


async def read(db: Queries) -> Stored:
    (row,) = await db.fetch("select value, sealed_secrets from sign_in_settings")
    return Stored(SignInSettings.model_validate_json(row["value"]), row["sealed_secrets"])


async def write(db: Queries, stored: Stored) -> None:
    await db.execute(
        "update sign_in_settings set value = $1, sealed_secrets = $2",
        *(stored.value.model_dump_json(), stored.sealed_secrets),
    )
