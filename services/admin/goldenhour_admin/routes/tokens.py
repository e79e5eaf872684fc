"""API tokens. One is shown once, when it is made."""

from datetime import UTC, datetime
from uuid import UUID

from fastapi import Response

from goldenhour_admin import changes, grants, history, publishing
from goldenhour_admin.routes.parameters import Anyone, Keeper, SiteOrInstall, require_may_grant
from goldenhour_chassis import api, audit, tokens
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import Invalid, NotFound
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import FilledLine, Message, Moment
from goldenhour_contracts.hospitals import OpaqueId
from goldenhour_contracts.people import Clinician, Role
from goldenhour_contracts.settings import Revocation, TokenRevoked

routes = api.router("admin", "/api/admin")


class TokenBody(Message):
    name: FilledLine
    role: Role
    clinician: Clinician | None = None
    """Who signs the records that it writes. Without one, its name stands as the family name."""
    expires_at: Moment | None = None
    device_id: OpaqueId | None = None
    """The one device whose positions it may send. Without one, it may send for any of its site."""


class NewToken(Message):
    id: UUID
    token: str


class ListedToken(Message):
    id: UUID
    name: str
    role: Role
    created_at: datetime
    created_by: str
    expires_at: datetime | None
    revoked: bool


class Tokens(Message):
    tokens: list[ListedToken]


async def _record(db: Queries, claims: tokens.Claims, name: str, by: str) -> None:
    is_new = await db.fetchval(
        """insert into tokens (id, site, name, role, created_by, expires_at)
           values ($1, $2, $3, $4, $5, to_timestamp($6)) on conflict do nothing returning true""",
        *(claims.jti, claims.site, name, claims.roles[0], by, claims.exp),
    )
    expires_at = datetime.fromtimestamp(claims.exp, UTC) if claims.exp else None
    made = TokenBody(name=name, role=claims.roles[0], expires_at=expires_at)
    if is_new and (change := changes.compare("token", name, None, made, {})):
        await history.record(db, claims.site, change)


async def revoke(here: Runtime, response: Response, site: str, token_id: UUID) -> publishing.Confirmation:
    async with here.db.transaction() as tx:
        await publishing.publish(tx, site, TokenRevoked(name=str(token_id), value=Revocation(at=datetime.now(UTC))))
    return publishing.Confirmation(behind=await publishing.confirm(here, response))


@routes.post("/sites/{site}/tokens", status_code=201)
async def make_token(site: SiteOrInstall, body: TokenBody, admin: Keeper, here: api.Here) -> NewToken:
    require_may_grant(admin, [body.role])
    if body.expires_at and body.expires_at <= datetime.now(UTC):
        raise Invalid("in-the-past", "It is in the past.", field="expires_at")
    expires = int(body.expires_at.timestamp()) if body.expires_at else None
    claims = tokens.api_token_claims(body.name, body.role, site, body.clinician, expires)
    claims = claims.model_copy(update={"sends_for": body.device_id})
    audit.note(token_id=claims.jti, name=body.name, roles=body.role)
    if grants.sees_patients([body.role]):
        audit.grant()
    async with here.db.transaction() as tx:
        await _record(tx, claims, body.name, admin.author.id)
    return NewToken(id=claims.jti, token=tokens.sign(claims, here.config.signing_key.get_secret_value()))


@routes.post("/tokens/self", status_code=204)
async def list_own_token(caller: Anyone, here: api.Here) -> None:
    """Puts the calling token, made on the command line, on its site's list, where it can be revoked."""
    if caller.author.id.startswith("token:"):
        history.actor.set(None)
        async with here.db.transaction() as tx:
            await _record(tx, caller.claims, caller.author.family_name or "API", "command line")


@routes.get("/sites/{site}/tokens")
async def list_tokens(site: SiteOrInstall, _: Keeper, here: api.Here) -> Tokens:
    rows = await here.db.fetch(
        """select *, exists (select from settings where (type, site, name) = ($2, $1, tokens.id::text)) as revoked
           from tokens where site = $1 order by created_at""",
        site,
        TokenRevoked.type_name(),
    )
    return Tokens(tokens=[ListedToken(**row) for row in rows])


@routes.delete("/sites/{site}/tokens/{token_id}", responses=publishing.NOT_CONFIRMED)
async def revoke_token(
    site: SiteOrInstall, token_id: UUID, admin: Keeper, here: api.Here, response: Response
) -> publishing.Confirmation:
    role = await here.db.fetchval("select role from tokens where (site, id) = ($1, $2)", site, token_id)
    if role is None:
        raise NotFound("token-unknown", "This site has no such token.")
    require_may_grant(admin, [role])
    return await revoke(here, response, site, token_id)
