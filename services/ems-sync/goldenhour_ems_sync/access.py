"""Who may read a record's report. It holds the central database's words, which may quote the record."""

from goldenhour_chassis.access import Caller, Permission
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import Forbidden
from goldenhour_ems_sync import store
from goldenhour_ems_sync.models import Kind
from goldenhour_ems_sync.parcels import CardParcel, EntryParcel, MedicalParcel

_NEEDS: dict[Kind, Permission] = {"call": "calls:read", "medical-record": "crew:work"}


async def may_read(db: Queries, caller: Caller, kind: Kind, record_id: str) -> bool:
    """Raises `Forbidden`. False for a crew while the record has yet to come, so that its crews are not known."""
    if not caller.may(_NEEDS.get(kind, "registers:read")):
        raise Forbidden("role-not-allowed", "This role may not do that.")
    if kind != "medical-record" or caller.may("calls:read"):
        return True
    found = await store.newest(db, caller.site_id, kind, [record_id])
    if not found or not isinstance(parcel := found[0], MedicalParcel):
        return False
    if (caller.username or "").lower() not in await _accounts_on_call(db, caller.site_id, parcel):
        raise Forbidden("other-crew", "Your crew is not on this record's call.")
    return True


async def _accounts_on_call(db: Queries, site: str, parcel: MedicalParcel) -> set[str]:
    """Those of the members and vehicles of the record's own crew, and of the crews on the call's cards."""
    cards = await store.newest(db, site, "call", [str(parcel.call_id)])
    crew_ids = [parcel.record.job.crew_id, *(it.crew.crew_id for it in cards if isinstance(it, CardParcel) and it.crew)]
    crews = [it.crew for it in (await store.crews(db, site, crew_ids)).values()]
    staff = await store.newest(db, site, "staff", [member.staff_id for crew in crews for member in crew.members])
    vehicles = await store.newest(db, site, "vehicle", [crew.vehicle_id for crew in crews if crew.vehicle_id])
    names = (it.value.get("username") for it in (*staff, *vehicles) if isinstance(it, EntryParcel))
    return {name.lower() for name in names if name}
