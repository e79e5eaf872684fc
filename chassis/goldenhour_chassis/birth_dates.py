"""Which birth dates can be true."""

from datetime import date

from goldenhour_chassis.errors import FieldFault

EARLIEST_BIRTH = date(1880, 1, 1)


def birth_date_faults(born: date | None, today: date) -> list[FieldFault]:
    """`today` is the site's."""
    if born and born > today:
        return [FieldFault(field="patient.birth_date", code="in-the-future", detail="It is in the future.")]
    if born and born < EARLIEST_BIRTH:
        return [FieldFault(field="patient.birth_date", code="too-early", detail="Nobody is that old.")]
    return []
