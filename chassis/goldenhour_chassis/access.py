"""Who is calling, and whether they may."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, get_args
from uuid import UUID

from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import Forbidden, NotFound, Unauthorized
from goldenhour_chassis.tokens import Claims, Purpose
from goldenhour_contracts.base import SLUG_PATTERN, WHOLE_INSTALL
from goldenhour_contracts.people import Author, Clinician, Role
from goldenhour_contracts.settings import Site, SiteChanged, TokenRevoked, User, UserChanged

Permission = Literal[
    "signed-in",
    "session:unlock",
    "device:check",
    "cards:read",
    "cards:write",
    "cards:hand-in",
    "visits:list",
    "visits:announce",
    "visits:register",
    "visits:move",
    "board:read",
    "monitors:read",
    "deliveries:read",
    "deliveries:manage",
    "settings:manage",
    "status:read",
    "clinical:read",
    "audit:read",
    "calls:read",
    "calls:write",
    "crew:work",
    "crew:hand-in",
    "registers:read",
    "registers:write",
    "dispatch:look-up",
    "beds:wall",
    "beds:read",
    "beds:write",
    "wards:manage",
    "codes:read",
    "hospitals:read",
    "hospitals:manage",
    "capacity:report",
    "runs:read",
    "runs:write",
    "positions:send",
    "inbound:read",
    "journeys:read",
    "privacy:read",
    "privacy:write",
]

_DESK: frozenset[Permission] = frozenset(
    {"signed-in", "visits:list", "visits:announce", "visits:register", "visits:move", "board:read"}
)

_REGISTERS: frozenset[Permission] = frozenset({"registers:read", "registers:write", "dispatch:look-up"})

_WARDS: frozenset[Permission] = frozenset({"beds:wall", "wards:manage", "codes:read"})
_BEDS: frozenset[Permission] = frozenset({"beds:wall", "beds:read", "beds:write", "codes:read", "journeys:read"})
_RUNS: frozenset[Permission] = frozenset({"hospitals:read", "runs:read", "runs:write", "positions:send"})
_HOSPITALS: frozenset[Permission] = frozenset({"hospitals:read", "hospitals:manage", "capacity:report"})
_RECEIVING: frozenset[Permission] = frozenset({"hospitals:read", "capacity:report", "inbound:read"})

PERMISSIONS: Mapping[Role, frozenset[Permission]] = {
    "owner": frozenset(get_args(Permission)),
    "admin": _REGISTERS
    | _WARDS
    | _HOSPITALS
    | {"signed-in", "settings:manage", "deliveries:read", "deliveries:manage", "status:read", "audit:read"},
    "nurse": _RECEIVING
    | _DESK
    | _BEDS
    | {"cards:read", "cards:write", "monitors:read", "deliveries:read", "clinical:read"},
    "reception": _DESK,
    "display": frozenset({"signed-in", "board:read", "beds:wall"}),
    "clinical": frozenset({"signed-in", "clinical:read"}),
    "dispatcher": _RUNS
    | _RECEIVING
    | _REGISTERS
    | {"signed-in", "calls:read", "calls:write", "crew:work", "journeys:read"},
    "crew": _RUNS | {"signed-in", "crew:work", "dispatch:look-up"},
    "ward": _BEDS | _WARDS | {"signed-in"},
    "hospital": _RECEIVING | {"signed-in"},
    "tracker": frozenset({"positions:send"}),
    "privacy": frozenset({"signed-in", "privacy:read", "privacy:write"}),
}

_PART_OF: Mapping[Permission, Permission] = {
    "cards:hand-in": "cards:write",
    "crew:hand-in": "crew:work",
    "session:unlock": "signed-in",
    "device:check": "signed-in",
}

HANDING_IN: tuple[Purpose, ...] = ("cards:hand-in", "crew:hand-in")
"""One kept token serves for each of these that its user's roles allow."""


def allows(roles: Iterable[Role], permission: Permission) -> bool:
    return any(_PART_OF.get(permission, permission) in PERMISSIONS[role] for role in roles)


@dataclass(frozen=True)
class Caller:
    claims: Claims
    roles: list[Role]
    author: Author
    site_id: str
    """The site in the route's path; without one, the credential's own."""
    known_site: Site | None
    username: str | None = None
    """Of the account, if it is one of this site's."""

    @property
    def site(self) -> Site:
        if self.known_site is None:
            raise NotFound("site-unknown", "There is no such site.", field="site")
        return self.known_site

    def may(self, permission: Permission) -> bool:
        """For what a route shows only to some of its callers, such as `clinical:read` for a remote's own words."""
        return allows(self.roles, permission)


def author_of(user: User) -> Author:
    return Author(id=f"user:{user.id}", **user.model_dump(include=set(Clinician.model_fields)))


# Only the parsing is kept. What is stored is read for each request, so a change holds at once.
@lru_cache(maxsize=1024)
def _user(stored: str) -> tuple[User, Author]:
    user = UserChanged.model_validate_json(stored).value
    return user, author_of(user)


@lru_cache(maxsize=256)
def _site(stored: str) -> Site:
    return SiteChanged.model_validate_json(stored).value


SettingKey = tuple[str, str, str]
"""A type, a site and a name."""


DEVICE_PREFIX = "device:"
_DEVICE_REVOKED = "device-revoked"


def device_setting(device: UUID | None) -> str:
    """The name of its `TokenRevoked`, which belongs to the whole install: users of several sites may share it."""
    return f"{DEVICE_PREFIX}{device}"


def device_revoked() -> Unauthorized:
    return Unauthorized("device-revoked", "An administrator has revoked this device. Sign in again with a password.")


def _known_as(kind: str, name: str) -> str:
    return _DEVICE_REVOKED if name.startswith(DEVICE_PREFIX) else kind


def settings_about(claims: Claims, site_id: str | None) -> tuple[SettingKey, SettingKey, SettingKey, SettingKey]:
    site_id = site_id or claims.site
    site_id = site_id if re.fullmatch(SLUG_PATTERN, site_id) else ""
    return (
        ("token-revoked", claims.site, str(claims.jti)),
        ("user-changed", claims.site, claims.author.id.removeprefix("user:")),
        ("site-changed", site_id, site_id),
        ("token-revoked", WHOLE_INSTALL, device_setting(claims.device)),
    )


async def read_for_many(db: Queries, requests: Sequence[Sequence[SettingKey]]) -> list[dict[str, str]]:
    """What `decide` needs for each of several requests, in one query."""
    # Hidden from the planner, the arrays' lengths cannot make it plan each read anew.
    rows = await db.fetch(
        """select type, site, name, (select event from settings s
                                     where (s.type, s.site, s.name) = (k.type, k.site, k.name))
           from unnest((select $1::text[]), (select $2::text[]), (select $3::text[])) k (type, site, name)""",
        *zip(*{key for keys in requests for key in keys}, strict=True),
    )
    stored = {(row[0], row[1], row[2]): row[3] for row in rows if row[3] is not None}
    return [{_known_as(key[0], key[2]): stored[key] for key in keys if key in stored} for keys in requests]


def decide(known: Mapping[str, str], claims: Claims, permission: Permission, site_id: str | None) -> Caller:
    """`known` has the stored `settings_about` the token, by type."""
    site_id = site_id or claims.site
    if _DEVICE_REVOKED in known:
        raise device_revoked()
    if TokenRevoked.type_name() in known:
        raise Unauthorized("token-revoked", "The token was revoked.")

    roles, author, username = claims.roles, claims.author, None
    if stored := known.get(UserChanged.type_name()):
        user, known_as = _user(stored)
        username = user.username if claims.site == site_id else None
        if user.credential_version > claims.credential_version:
            raise Unauthorized("token-revoked", "The account has changed. Sign in again.")
        if user.credential_version == claims.credential_version:  # Otherwise the token is newer than this copy.
            roles, author = list(user.roles), known_as

    if claims.site not in (site_id, WHOLE_INSTALL):
        raise Forbidden("other-site", "This credential belongs to another site.")
    if claims.only not in (None, permission) and not {claims.only, permission} <= set(HANDING_IN):
        raise Forbidden("other-purpose", "This token was issued for something else.")
    if not allows(roles, permission):
        raise Forbidden("role-not-allowed", "This role may not do that.")
    site = known.get(SiteChanged.type_name())
    return Caller(claims, roles, author, site_id, _site(site) if site else None, username)
