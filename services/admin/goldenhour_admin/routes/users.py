"""Users. One is never removed, only disabled, since records name them."""

from typing import Annotated
from uuid import uuid4

from fastapi import Path, Response
from pydantic import Field

from goldenhour_admin import grants, publishing
from goldenhour_admin.changes import Change, SecretChange
from goldenhour_admin.passwords import Passwords
from goldenhour_admin.routes.parameters import Keeper, OnlyNew, SiteOrInstall, require_may_grant, require_new
from goldenhour_admin.settings_file import USERNAME_PATTERN
from goldenhour_admin.sign_in import emergency, options
from goldenhour_chassis import api, settings
from goldenhour_chassis.access import Caller, allows
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.errors import Conflict, Invalid
from goldenhour_contracts.base import WHOLE_INSTALL, FilledLine, Message
from goldenhour_contracts.people import Clinician, Role
from goldenhour_contracts.settings import User, UserChanged

routes = api.router("admin", "/api/admin")

Username = Annotated[str, Path(pattern=USERNAME_PATTERN, max_length=64)]


class UserBody(Clinician):
    family_name: FilledLine
    roles: list[Role] = Field(min_length=1, max_length=20)
    password: str | None = Field(default=None, min_length=10, max_length=1024)
    """Needed for a new user. A new one ends the user's sessions."""
    disabled: bool = False


class SavedUser(User, publishing.Confirmation):
    pass


class Users(Message):
    users: list[User]


@routes.get("/sites/{site}/users")
async def list_users(site: SiteOrInstall, _: Keeper, here: api.Here) -> Users:
    users = [event.value for event in await settings.every(here.db, UserChanged, site)]
    return Users(users=sorted(users, key=lambda user: user.username))


async def store_password(tx: Transaction, site: str, user: User, password_hash: str) -> None:
    await tx.execute(
        """insert into accounts (site, username, id, password_hash) values ($1, $2, $3, $4)
           on conflict (username, site) do update set password_hash = $4""",
        *(site, user.username, user.id, password_hash),
    )


def _require_access_kept(admin: Caller, user: User) -> None:
    if admin.author.id == f"user:{user.id}" and (user.disabled or not allows(user.roles, "settings:manage")):
        detail = "This would lock you out. Another admin can do it."
        raise Conflict("own-access", detail, field="disabled" if user.disabled else "roles")


async def store_user(
    tx: Transaction,
    admin: Caller,
    username: str,
    body: UserBody,
    password_hash: str | None,
    *,
    only_new: str | None = None,
    known_password: bool = True,
) -> tuple[User, Change | None]:
    """The caller holds the site's lock."""
    site = admin.site_id
    user_id = await tx.fetchval("select id from accounts where (site, username) = ($1, $2)", site, username)
    before = await settings.one(tx, UserChanged, site, str(user_id))
    require_new(only_new, exists=before is not None)
    require_may_grant(admin, [*body.roles, *(before.value.roles if before else [])])
    if before is None and password_hash is None:
        raise Invalid("missing", "A new user needs a password.", field="password")
    if before and before.value.single_sign_on and password_hash:
        raise Conflict("sso-account", "This account belongs to single sign-on, and has no password.", field="password")
    version = before.value.credential_version if before else 0
    user = User(
        id=user_id or uuid4(),
        username=username,
        credential_version=version + 1 if password_hash or body.disabled else version,
        **(before.value.model_dump(include={"single_sign_on", "second_factor"}) if before else {}),
        **body.model_dump(exclude={"password"}),
    )
    _require_access_kept(admin, user)
    new_password = known_password and password_hash is not None
    grants.check_user_change(admin, before.value if before else None, user, new_password=new_password)
    secrets: dict[str, SecretChange] = {}
    if password_hash:
        await store_password(tx, site, user, password_hash)
        if known_password:
            secrets["password"] = "replaced" if before else "set"
    change = await publishing.publish(tx, site, UserChanged(name=str(user.id), value=user), secrets)
    if site == WHOLE_INSTALL:
        await emergency.require_way_back(tx, (await options.read(tx)).value, "disabled" if user.disabled else "roles")
    return user, change


@routes.put("/sites/{site}/users/{username}", responses=publishing.NOT_CONFIRMED)
async def save_user(
    site: SiteOrInstall,
    username: Username,
    body: UserBody,
    admin: Keeper,
    here: api.Here,
    response: Response,
    only_new: OnlyNew = None,
) -> SavedUser:
    """Changed roles apply to open sessions too, and disabling a user ends them. Nobody can lock herself out."""
    require_may_grant(admin, body.roles)
    passwords = here.get(Passwords)
    password_hash = await passwords.hash(body.password) if body.password else None
    async with here.db.transaction() as tx:
        await publishing.lock(tx, site)
        user, _ = await store_user(tx, admin, username, body, password_hash, only_new=only_new)
    if password_hash:
        await passwords.forgive(f"{site}/{username}")
    return SavedUser(**dict(user), behind=await publishing.confirm(here, response))
