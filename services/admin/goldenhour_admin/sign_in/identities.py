"""The accounts of a provider's users. Issuer and subject find one; a name never does."""

from collections.abc import Mapping
from datetime import timedelta
from itertools import count
from uuid import UUID, uuid4

from goldenhour_admin import publishing
from goldenhour_admin.sign_in import claims
from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.people import Role
from goldenhour_contracts.settings import User, UserChanged

NO_PASSWORD = "!"
"""In place of a hash. No password matches it."""


async def _free_name(db: Queries, wish: str, hers: list[UUID]) -> str:
    rows = await db.fetch("select username from accounts where starts_with(username, $1) and id <> all($2)", wish, hers)
    taken = {row["username"] for row in rows}
    return next(name for n in count(1) if (name := wish if n == 1 else f"{wish}-{n}") not in taken)


async def renew(tx: Transaction, about: claims.Claims, roles: Mapping[str, list[Role]]) -> dict[str, User]:
    """All her accounts by site, as they are now. One that no group gives any more loses its roles and credentials."""
    who = (about["iss"], about["sub"])
    await tx.execute("select pg_advisory_xact_lock(hashtext('goldenhour identities'))")
    rows = await tx.fetch("select site, user_id from identities where (issuer, subject) = ($1, $2)", *who)
    ids: dict[str, UUID] = {row["site"]: row["user_id"] for row in rows}
    users = {}
    for site in sorted({*ids, *roles}):
        await publishing.lock(tx, site)
        known = await settings.one(tx, UserChanged, site, str(ids.get(site)))
        if known:
            user = known.value
        else:
            name = await _free_name(tx, claims.username_in(about), list(ids.values()))
            user = User(id=uuid4(), username=name, family_name=name, roles=[], single_sign_on=True)
            ids[site] = user.id
            await tx.execute(
                "insert into accounts (site, username, id, password_hash) values ($1, $2, $3, $4)",
                *(site, name, user.id, NO_PASSWORD),
            )
            await tx.execute(
                "insert into identities (issuer, subject, site, user_id) values ($1, $2, $3, $4)", *who, site, user.id
            )
        version = user.credential_version + (bool(user.roles) and site not in roles)
        news = {**claims.names_in(about), "roles": roles.get(site, []), "credential_version": version}
        users[site] = user = user.model_copy(update=news)
        if known is None or user != known.value:
            await publishing.publish(tx, site, UserChanged(name=str(user.id), value=user))
    return users


async def note_session(db: Queries, user: User, session: UUID) -> None:
    await db.execute("update identities set signed_in_at = now(), session = $2 where user_id = $1", user.id, session)


async def vouched_for(db: Queries, user: User, issuer: str, within: timedelta) -> bool:
    query = "select signed_in_at > now() - $3::interval from identities where (user_id, issuer) = ($1, $2)"
    return bool(await db.fetchval(query, user.id, issuer, within))


async def just_opened(db: Queries, user: User, session: UUID, within: timedelta) -> bool:
    query = "select signed_in_at > now() - $3::interval from identities where (user_id, session) = ($1, $2)"
    return bool(await db.fetchval(query, user.id, session, within))
