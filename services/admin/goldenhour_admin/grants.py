"""Who may open patient data to whom. Whatever does is marked in the audit trail."""

from collections.abc import Iterable

from goldenhour_chassis import audit
from goldenhour_chassis.access import Caller, Permission, allows
from goldenhour_chassis.errors import Forbidden, Invalid
from goldenhour_contracts.people import Role
from goldenhour_contracts.settings import User

_OVER_PATIENTS: tuple[Permission, ...] = (
    "clinical:read",
    "visits:list",
    "calls:read",
    "crew:work",
    "beds:read",
    "runs:read",
    "inbound:read",
    "privacy:read",
)


def sees_patients(roles: Iterable[Role]) -> bool:
    return any(allows([role], permission) for role in roles for permission in _OVER_PATIENTS)


def check_user_change(admin: Caller, before: User | None, after: User, *, new_password: bool) -> None:
    added = set(after.roles) - set(before.roles if before else ())
    if "tracker" in added:
        raise Invalid("token-only", "The role tracker is for a device's token, not for a user.", field="roles")
    if admin.author.id == f"user:{after.id}" and sees_patients(added) and "owner" not in admin.roles:
        raise Forbidden("own-roles", "Someone else must give you a role that shows patient data.", field="roles")
    facts = [*after.roles, *["new-password"] * new_password, *["disabled"] * after.disabled]
    audit.note(**{f"user:{after.username}": " ".join(facts)})
    # Whoever sets a nurse's password can sign in as her.
    reopened = new_password or (before is not None and before.disabled)
    if not after.disabled and sees_patients(after.roles if reopened else added):
        audit.grant()
