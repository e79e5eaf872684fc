"""What each of the hospital's systems must get of the walk's card."""

import asyncio
from contextlib import suppress
from datetime import datetime
from typing import Any

from goldenhour_sandbox.demo import fiction
from goldenhour_sandbox.demo.api import Api, Finding
from goldenhour_sandbox.demo.comparison import expected_values, faults
from goldenhour_sandbox.hospital import CHANNELS, STANDARD_CHANNELS, Arrival, Hospital

NAMES = {"csv": "CSV", "xml": "XML", "soap": "SOAP", "rest": "REST", "warehouse": "Warehouse", "queue": "Queue"}
NAMES |= {"hl7v2": "HL7 v2", "fhir": "FHIR"}


async def findings(api: Api, nurse: str, hospital: Hospital, card: dict[str, Any], timeout: float) -> list[Finding]:
    arrivals = await asyncio.gather(*(_await_card(hospital, channel, card["id"], timeout) for channel in CHANNELS))
    pdf = ecg = b""
    if any(arrival and arrival.values.get("ksm_pdf") for arrival in arrivals):
        documents = f"/api/documents/{fiction.SITE_ID}/cards/{card['id']}/revisions/{card['revision']}"
        pdf, ecg = [(await api.call(nurse, "GET", f"{documents}/{name}")).content for name in ("card.pdf", "ecg.png")]
    expected = expected_values(card, fiction.SITE, pdf, ecg)
    saved = datetime.fromisoformat(card["saved_at"]).timestamp()
    return [
        Finding(
            NAMES[channel],
            faults(arrival, expected, card["triaged_at"]),
            f"{_describe(arrival)}, after {arrival.at - saved:.2f} s",
        )
        if arrival
        else Finding(NAMES[channel], [f"nothing arrived in {timeout:g} s"], "")
        for channel, arrival in zip(CHANNELS, arrivals, strict=True)
    ]


async def _await_card(hospital: Hospital, channel: str, card_id: str, timeout: float) -> Arrival | None:
    with suppress(TimeoutError):
        return await hospital.wait_for_card(channel, card_id, timeout)
    return None


def _describe(arrival: Arrival) -> str:
    if arrival.channel == "queue":
        return f"level {arrival.fields['level']} for ticket {arrival.fields['ticket']}"
    if arrival.channel in STANDARD_CHANNELS:
        shape = "an ORU^R01" if arrival.channel == "hl7v2" else f"a transaction of {len(arrival.fields)} resources"
        return f"{shape} as saved, with the PDF ({len(arrival.raw) / 1000:.0f} kB)"
    return f"{len(arrival.fields)} fields as saved, with the PDF and the ECG ({len(arrival.raw) / 1000:.0f} kB)"
