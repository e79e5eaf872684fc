"""`kill -9` in the middle of a stream of cards, on a real install with a process for each service."""

import asyncio
import uuid
from collections import defaultdict

import httpx
import pytest

from goldenhour_sandbox.hospital import CARD_CHANNELS, CHANNELS, STANDARD_CHANNELS
from tests.support.install import Install
from tests.support.waiting import eventually

VICTIMS = ("nats", "postgres", "triage", "pdf-render", "his-exporter", "warehouse-exporter", "admin", "monitor-reader")


@pytest.mark.long
async def test_killing_any_process_mid_stream_loses_no_card_that_was_answered(hospital):
    async with Install(split=True) as install:
        site = await install.new_site()
        for channel in CHANNELS:
            await site.add_destination(channel, hospital.destination(channel))
        answered, done = defaultdict(list), asyncio.Event()

        async def nurse():
            while not done.is_set():
                visit = str(uuid.uuid4())
                for level in (4, 2):
                    card = str(uuid.uuid4())

                    async def saved(card=card, visit=visit, level=level):
                        try:
                            path = f"/api/triage/{site.id}/cards/{card}"
                            return (await site.api.put(path, json={"visit_id": visit, "level": level})).is_success
                        except httpx.TransportError:
                            return False

                    await eventually(saved, timeout=90, every=0.2)
                    answered[visit].append(card)
                    await asyncio.sleep(0.2)

        stream = asyncio.create_task(nurse())
        for victim in VICTIMS:
            visits = len(answered)
            await eventually(lambda visits=visits: len(answered) > visits + 2, timeout=90)
            await install.kill_service(victim)
        done.set()
        await stream

        def everything_arrived():
            for channel in (*CARD_CHANNELS, *STANDARD_CHANNELS):
                first_arrivals = defaultdict(list)
                for visit, card in dict.fromkeys(
                    (it.values["topsor_uuid"], it.values["ksm_uuid"]) for it in hospital.arrivals(channel)
                ):
                    first_arrivals[visit].append(card)
                assert first_arrivals == answered, channel
            levels = {it.fields["visit_id"]: it.fields["level"] for it in hospital.arrivals("queue")}
            assert levels == dict.fromkeys(answered, 2)
            return True

        await eventually(everything_arrived, timeout=120, every=0.5)
        for channel in (*CARD_CHANNELS, *STANDARD_CHANNELS):
            arrivals = hospital.arrivals(channel)
            assert [problem for it in arrivals for problem in it.problems] == []
            assert len({it.file_name or it.idempotency_key for it in arrivals}) == 2 * len(answered)
