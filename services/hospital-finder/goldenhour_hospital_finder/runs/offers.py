"""What a linked hospital's own site is told when a run changes. Pure rules."""

from typing import NamedTuple

from goldenhour_contracts.runs import OFFERED_AFTER_ARRIVAL, PatientOffered, PatientWithdrawn, Reservation, Run
from goldenhour_hospital_finder.runs import following


class Offers(NamedTuple):
    events: list[tuple[str, PatientOffered | PatientWithdrawn]]
    """Each with the site that it is for."""
    offered_to: str | None
    """The site that has been told of the patient, and not told to forget her."""


def _offer(region: str, run: Run, told_json: str | None) -> PatientOffered:
    told = following.Told.model_validate_json(told_json or "{}")
    return PatientOffered(
        region=region,
        run_key=run.key,
        reservation=run.reservations[-1],
        call_sign=run.call_sign or run.device_id[:32],
        casualty=run.casualty,
        complaint=run.complaint,
        vitals=run.vitals,
        vitals_at=run.vitals_at,
        patient=following.identity(told),
        history=told.record.history,
    )


def _sent(run: Run | None) -> Reservation | None:
    """The reservation by which she is on her way to the run's hospital, or has reached it."""
    last = run.reservations[-1] if run and run.reservations else None
    return last if run and last and last.end in (None, "arrived") and last.hospital_id == run.hospital_id else None


def offers(
    region: str,
    before: Run | None,
    run: Run,
    offered_to: str | None,
    linked_site: str | None,
    told: tuple[str | None, str | None] = (None, None),
) -> Offers:
    """`linked_site` is that of the run's hospital, if the link is in force. `told` is dispatch's word, then and now.

    Crews often write their record at the hospital, so news follows for some hours after arrival.
    """
    was, sent = _sent(before), _sent(run)
    site = linked_site if sent else None
    goes_on = bool(was and sent and was.hospital_id == sent.hospital_id and site == offered_to)
    events: list[tuple[str, PatientOffered | PatientWithdrawn]] = []
    if was and offered_to and not goes_on:
        events.append((offered_to, PatientWithdrawn(region=region, run_key=run.key, reservation_id=was.id)))
    if sent and sent.ended_at and run.saved_at - sent.ended_at > OFFERED_AFTER_ARRIVAL and not (was and not was.end):
        return Offers(events, offered_to if goes_on else None)
    if site:
        offer = _offer(region, run, told[1])
        if not (before and goes_on and offer == _offer(region, before, told[0])):
            events.append((site, offer))
    return Offers(events, site)
