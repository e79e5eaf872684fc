"""Takes one patient from the call to the bed and out again, with each role's account, and checks every step."""

import asyncio
import time
from collections.abc import Awaitable, Callable

from goldenhour_sandbox.central import Central
from goldenhour_sandbox.demo import central_receipt, fiction, gateway_receipt, hospital_receipt, region_fiction
from goldenhour_sandbox.demo import centre_fiction as centre
from goldenhour_sandbox.demo.api import PATIENCE_SECONDS, Api, DemoError, Finding, Say, together, until
from goldenhour_sandbox.demo.centre import DISPATCH
from goldenhour_sandbox.demo.journey import RECEIVING, REGION, Journey, Json, Team, ready_beds
from goldenhour_sandbox.demo.seeding import TRIAGE
from goldenhour_sandbox.gateway import Gateway
from goldenhour_sandbox.hospital import CHANNELS, Hospital

LEAST_ECG_SECONDS = 5
SHOWN_VITALS = {"heart_rate", "systolic", "diastolic", "spo2", "respiratory_rate", "temperature"}
INTERVALS = ("call_to_scene", "scene_to_door", "handover", "door_to_triage", "door_to_bed")
DESTINATIONS = ("central", *CHANNELS, "hislive")


class Walk:
    def __init__(self, api: Api, hospital: Hospital, central: Central, gateway: Gateway, say: Say) -> None:
        self._api, self._hospital, self._central, self._gateway, self._say = api, hospital, central, gateway, say
        self._all_well = True

    async def go(self, timeout: float) -> bool:
        """`timeout` is how long the outside systems may take."""
        cards_before, items_before = set(self._central.cards), set(self._gateway.arrivals)
        await self._take_the_call()
        await self._choose_the_hospital()
        card = await self._triage(await self._hand_over())
        stay = await self._stay(card)

        async def of_call() -> list[str]:
            return central_receipt.faults(self._central, cards_before)

        async def of_stay() -> list[str]:
            return gateway_receipt.faults([each for each in self._gateway.arrivals if each not in items_before], stay)

        async def receipt(name: str, look: Callable[[], Awaitable[list[str]]], well: str) -> list[Finding]:
            return [Finding(name, await until(look, timeout), well)]

        for findings in await together(
            receipt("Central EMS database", of_call, central_receipt.RECEIVED),
            hospital_receipt.findings(self._api, self._team.nurse, self._hospital, card, timeout),
            receipt("HIS Live gateway", of_stay, gateway_receipt.RECEIVED),
        ):
            for finding in findings:
                self._note(*finding)
        faults = await until(self._faults_of_the_page, PATIENCE_SECONDS)
        self._note("Journey", faults, f"all {len(INTERVALS)} intervals, at #/journeys/{self._journey.key}")
        return self._all_well

    def _note(self, name: str, faults: list[str], well: str) -> None:
        self._all_well &= not faults
        self._say(f"✗ {name:<20}  {'; '.join(faults)}" if faults else f"✓ {name:<20}  {well}")

    async def _take_the_call(self) -> None:
        accounts = [(centre.SITE_ID, "dispatcher"), (centre.SITE_ID, "crew")]
        accounts += [(fiction.SITE_ID, "nurse"), (fiction.SITE_ID, "city-ward")]
        team = Team(*await together(*(self._api.sign_in(*account, fiction.PASSWORD) for account in accounts)))
        crews = (await self._api.json(team.dispatcher, "GET", f"{DISPATCH}/board"))["crews"]
        if not (free := [crew["id"] for crew in crews if crew["status"] == "free"]):
            raise DemoError("No crew of the dispatch centre is free to take the demo's call")
        crew_id = centre.OWN_CREW if centre.OWN_CREW in free else free[0]
        # For any other crew the dispatcher enters what she hears on the radio.
        self._team = team if crew_id == centre.OWN_CREW else team._replace(crew=team.dispatcher)
        self._journey = Journey(self._api, self._team)
        call = await self._journey.send_crew(centre.CALL, crew_id)
        await self._journey.tap("acknowledged", "set_out", "on_scene")
        await self._journey.write_record(centre.RECORD)
        name = f"{centre.PATIENT['given_name']} {centre.PATIENT['family_name']}"
        self._say(f"Call {call['number']}: crew {crew_id} reached {name} (fictional) and wrote the medical record")

    async def _choose_the_hospital(self) -> None:
        advice = await self._journey.advice(centre.CASUALTY)
        # Only this hospital has triage and wards, wherever today's loads rank it.
        rank = next((each for each in advice["ranks"] if each["id"] == region_fiction.LINKED_HOSPITAL), None)
        if rank is None:
            raise DemoError("The advice lacks the demo's hospital")
        reservation = (await self._journey.reserve())["id"]
        await self._journey.tap("transporting")
        self._say(f"The crew chose {rank['short_name']}, ranked {rank['rank']} of {advice['total']}")

        board = (await self._api.call(self._team.nurse, "GET", f"{RECEIVING}/inbound")).text
        await self._api.call(self._team.nurse, "POST", f"{RECEIVING}/inbound/{reservation}/acknowledge", {})
        await self._journey.tap("at_hospital")

        async def faults() -> list[str]:
            [held] = (await self._journey.run())["reservations"]
            return _unmet(
                {
                    "the board lacks the patient": reservation in board and centre.DIAGNOSIS["text"] in board,
                    "the run lacks the acknowledgement": held["acknowledged_at"],
                    "arrival did not end the reservation": held["end"] == "arrived",
                }
            )

        well = "the nurse saw and acknowledged him, and arrival ended the reservation"
        self._note("Inbound board", await until(faults, PATIENCE_SECONDS), well)

    async def _hand_over(self) -> Json:
        card: Json = (await self._journey.take_over())["card"]
        await self._journey.tap("returning", "finished")
        self._note(
            "Takeover",
            faults_of_the_takeover(card, self._journey.national_id),
            "the card holds the crew's identity, history and vitals",
        )
        return card

    async def _triage(self, from_crew: Json) -> Json:
        measured = await self._measure()
        card = await self._journey.save_card(from_crew | fiction.FINDINGS | measured)
        vitals = card["vitals"]
        self._say(
            f"Ticket {card['ticket']}, ESI level {card['level']}. From the simulated monitor: "
            f"heart rate {vitals['heart_rate']}, pressure {vitals['systolic']}/{vitals['diastolic']}, "
            f"SpO2 {vitals['spo2']}%, {_seconds(measured['ecg']):.0f} s of ECG"
        )
        return card

    async def _measure(self) -> Json:
        """The monitor's part of a card, once it has given its vitals and an ECG."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            path = f"{TRIAGE}/monitors/{fiction.MONITOR_NAME}/snapshot"
            snapshot = await self._api.json(self._team.nurse, "POST", path, {})
            vitals = {name: reading["value"] for name, reading in snapshot["state"]["readings"].items()}
            if snapshot["ecg"] and _seconds(snapshot["ecg"]) >= LEAST_ECG_SECONDS and vitals.keys() >= SHOWN_VITALS:
                source = {"monitor": fiction.MONITOR_NAME, "fields": list(vitals), "simulated": True}
                return {"vitals": vitals, "ecg": snapshot["ecg"], "measured": source}
            await asyncio.sleep(0.2)
        raise DemoError(f"The simulated monitor gave no full set of vitals and ECG within {PATIENCE_SECONDS} s")

    async def _stay(self, card: Json) -> Json:
        ready = await ready_beds(self._api, self._team.ward)
        if len(ready) < 2:
            raise DemoError("The hospital has no two beds ready for the demo's patient")
        faults = await until(self._faults_of_the_capacity, PATIENCE_SECONDS)
        await self._journey.admit(card, ready[0], diagnoses=[{"diagnosis": fiction.DIAGNOSIS}])
        faults = faults or await until(self._faults_of_the_capacity, PATIENCE_SECONDS)
        self._note("Capacity", faults, f"with him in bed {ready[0]}, the region sees one free bed fewer")
        await self._journey.examine({"pulse_rate": gateway_receipt.PULSE, "systolic": 120, "diastolic": 80})
        await self._journey.step("start_transfer", bed_id=ready[-1])
        await self._journey.step("arrive")
        stay = await self._journey.step("discharge", condition="recovered")
        self._say(f"The ward examined him, moved him to bed {ready[-1]} and discharged him")
        return stay

    async def _faults_of_the_capacity(self) -> list[str]:
        hospitals = (await self._api.json(self._team.dispatcher, "GET", f"{REGION}/hospitals"))["hospitals"]
        reports = {each["hospital"]["id"]: each["report"] for each in hospitals}
        report = reports[region_fiction.LINKED_HOSPITAL] or {}
        counted = sum(report.get(kind) or 0 for kind in ("free_emergency_beds", "free_ward_beds"))
        free = len(await ready_beds(self._api, self._team.ward))
        return [] if counted == free else [f"the region sees {counted} free beds, and the hospital has {free}"]

    async def _faults_of_the_page(self) -> list[str]:
        page = await self._journey.page()
        faults = [f"it lacks the interval {name}" for name in INTERVALS if page["intervals"][name] is None]
        if not self._all_well:  # What did not arrive has been said, and is not waited for again.
            return faults
        shown = {(report["destination"], report["state"]) for report in page["reports"]}
        for name in DESTINATIONS:
            states = {state for destination, state in shown if destination == name}
            if states - {"replaced"} != {"delivered"}:  # A report is replaced when there is nothing left to send.
                faults.append(f"it shows {name} as {', '.join(sorted(states)) or 'nothing'}")
        return faults


def faults_of_the_takeover(card: Json, national_id: str) -> list[str]:
    written = {
        "patient": {name: centre.PATIENT[name] for name in ("family_name", "sex", "birth_date")}
        | {"given_names": [centre.PATIENT["given_name"]], "national_id": national_id},
        "history": centre.RECORD["history"],
        "vitals": centre.RECORD["vitals"],
    }
    faults = [
        f"{part}.{name} is not what the crew wrote"
        for part, fields in written.items()
        for name, value in fields.items()
        if card[part].get(name) != value
    ]
    unmarked = {name for fields in written.values() for name in fields} - set(card["from_crew"]["fields"])
    return faults + [f"{name} is not marked as the crew's" for name in sorted(unmarked)]


def _unmet(checks: dict[str, object]) -> list[str]:
    return [fault for fault, held in checks.items() if not held]


def _seconds(ecg: Json) -> float:
    return len(ecg["samples"]) / float(ecg["sample_rate"])
