"""Emergency accounts: one must always be able to undo the settings, and each use is told."""

from goldenhour_admin.alerts import notices
from goldenhour_admin.alerts.sender import Sender
from goldenhour_admin.alerts.store import Alert
from goldenhour_admin.sign_in.options import SignInSettings
from goldenhour_chassis import audit, settings
from goldenhour_chassis.access import allows
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import Conflict
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import WHOLE_INSTALL
from goldenhour_contracts.settings import User, UserChanged


async def require_way_back(db: Queries, wanted: SignInSettings, field: str) -> None:
    """The caller holds the whole install's lock."""
    if not wanted.require_single_sign_on:
        return
    users = (event.value for event in await settings.every(db, UserChanged, WHOLE_INSTALL))
    if not any(
        user.id in wanted.emergency_accounts and not user.disabled and allows(user.roles, "settings:manage")
        for user in users
    ):
        detail = "Requiring single sign-on needs an emergency account that is an owner or admin of the whole install."
        raise Conflict("emergency-account-needed", detail, field=field)


async def tell_of_use(here: Runtime, wanted: SignInSettings, user: User, site: str) -> None:
    """Before the session opens, so that none opens untold. The alert has no end."""
    if user.id not in wanted.emergency_accounts:
        return
    audit.note(emergency_account=user.username)
    async with here.db.transaction() as tx:
        for each in await settings.site_ids(tx) if site == WHOLE_INSTALL else [site]:
            (row,) = await tx.fetch(
                """insert into alerts (site, topic, name, cause, since, ended_at)
                   values ($1, 'emergency', $2, 'emergency', now(), now()) returning *""",
                *(each, user.username),
            )
            await notices.queue(tx, Alert(**row), "began")
        tx.after_commit(here.get(Sender).wake)
