"""From a monitor's socket to triage's API, in a running install."""

import asyncio
import json

from goldenhour.local.ports import free_port
from goldenhour_sandbox.monitor import SimulatedMonitor
from tests.monitors.messages import HEART_RATE, SYSTOLIC, message, obx
from tests.monitors.wire import connected
from tests.support.outside import shared_file
from tests.support.waiting import eventually


async def add_monitor(site, **settings):
    port = free_port()
    answer = await site.api.put(f"/api/admin/sites/{site.id}/monitors/bay-1", json={"port": port, **settings})
    assert answer.status_code in (200, 202), answer.text
    return port


async def snapshot(site, **body):
    answer = await site.api.post(f"/api/triage/{site.id}/monitors/bay-1/snapshot", json=body)
    assert answer.status_code == 200, answer.text
    return answer.json()


def values(state):
    return {name: reading["value"] for name, reading in state["readings"].items()}


async def test_the_tablet_sees_made_up_values_live_but_a_real_monitors_card_gets_none(site):
    async with SimulatedMonitor("127.0.0.1", await add_monitor(site)), asyncio.timeout(60):
        latest = {}
        async with site.api.stream("GET", f"/api/triage/{site.id}/monitors/bay-1/live") as stream:
            async for line in stream.aiter_lines():
                label, _, text = line.partition(":")
                if label == "event":
                    event = text.strip()
                elif label == "data":
                    latest[event] = json.loads(text)
                if "wave" in latest and latest.get("state", {}).get("readings"):
                    break
        taken = await snapshot(site)

    assert (len(latest["state"]["readings"]), latest["state"]["demo"]) == (8, True)
    assert latest["wave"]["ecg"]["sample_rate"] == 250
    assert (taken["state"]["demo"], taken["state"]["readings"], taken["ecg"]) == (True, {}, None)


async def test_a_replayed_capture_and_a_real_ecg_reach_the_snapshot(site):
    ecg, replay = shared_file("ecg/mitdb-100-60s.csv"), shared_file("hl7/oru-icu-gateway-1.hl7")
    recorded = ",".join(str(round(float(line.split(",")[1]) * 1000)) for line in ecg.read_text().splitlines()[1:])

    async def with_a_second_of_ecg():
        taken = await snapshot(site)
        return taken["ecg"] and len(taken["ecg"]["samples"]) >= 360 and taken

    async with SimulatedMonitor("127.0.0.1", await add_monitor(site, simulator=True), ecg_file=ecg, replay=replay):
        taken = await eventually(with_a_second_of_ecg)

    assert values(taken["state"]) == {"spo2": 100, "heart_rate": 68, "pulse_rate": 71, "respiratory_rate": 14}
    assert ",".join(str(sample) for sample in taken["ecg"]["samples"][-90:]) in recorded


async def test_the_last_patients_pressure_is_not_offered_and_nobody_is_named_in_the_log(install, site):
    async with connected(await add_monitor(site)) as wire:
        await wire.send(message("PID|||ZX81QL||Vexley", obx(HEART_RATE, 61), obx(SYSTOLIC, 120, at="20260115102000")))

        async def offered(present_for):
            return values((await snapshot(site, present_for=present_for))["state"])

        assert await eventually(lambda: offered(900)) == {"heart_rate": 61, "systolic": 120}
        assert await offered(300) == {"heart_rate": 61}
    assert "Vexley" not in install.log_text()
    assert "ZX81QL" not in install.log_text()


async def test_the_strip_is_as_long_as_the_sites_setting(install):
    site = await install.new_site(ecg_seconds=2)
    strips = set()

    async def three_different_full_strips():
        if ecg := (await snapshot(site))["ecg"]:
            assert len(ecg["samples"]) <= 500
            if len(ecg["samples"]) == 500:
                strips.add(tuple(ecg["samples"]))
        return len(strips) == 3

    async with SimulatedMonitor("127.0.0.1", await add_monitor(site, simulator=True)):
        await eventually(three_different_full_strips, timeout=60, every=0.3)
