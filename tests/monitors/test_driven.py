"""Monitors that Goldenhour opens or calls: on pseudo-terminals and real sockets."""

import os
import random
import subprocess
from contextlib import contextmanager

from goldenhour.local.ports import free_port
from goldenhour_contracts.monitors import CommandCuff, CuffAnswer, CuffStart
from goldenhour_contracts.settings import Monitor
from goldenhour_monitor_reader.service import SERVICE
from goldenhour_sandbox.monitor import SimulatedPm6750, SimulatedS5, WaitingMonitor
from tests.support.install import COMMAND
from tests.support.waiting import eventually


async def state_with(ward, check):
    async def found():
        state = (await ward.snapshot()).state
        return check(state) and state

    return await eventually(found, timeout=60, every=0.1)


async def with_ecg(ward):
    async def found():
        snapshot = await ward.snapshot()
        return snapshot.ecg and "heart_rate" in snapshot.state.readings and snapshot

    return await eventually(found, timeout=60, every=0.1)


async def command(ward, start=None):
    subject = CommandCuff.subject.format(site="city", monitor="bay")
    return (await ward.ask(subject, CommandCuff(start=start), CuffAnswer)).refused


@contextmanager
def running(*arguments, **settings):
    """The command as a process of its own, with no other setting than these."""
    others = {name: value for name, value in os.environ.items() if not name.startswith("GOLDENHOUR_")}
    given = {f"GOLDENHOUR_{name.upper()}": str(value) for name, value in settings.items()}
    with subprocess.Popen([*COMMAND, *map(str, arguments)], env=others | given) as process:
        try:
            yield process
        finally:
            process.kill()


async def test_an_s5_is_asked_again_after_a_restart_and_a_pulled_cable_and_told_to_stop(ward, tmp_path):
    async with SimulatedS5(tmp_path / "s5", last_cuff_seconds_ago=400) as monitor:
        await ward.put(protocol="ge-s5", device="s5")
        snapshot = await with_ecg(ward)
        assert set(snapshot.state.readings) == {"heart_rate", "pulse_rate", "spo2", "respiratory_rate", "temperature"}
        assert (snapshot.ecg.sample_rate, snapshot.ecg.calibrated, snapshot.state.cuff) == (300, True, None)
        await eventually(lambda: "systolic" in ward.states[-1].readings)
        assert ward.states[-1].readings["systolic"].age >= 399

        monitor.restart()
        await eventually(lambda: monitor.sends_ecg)

        monitor.pull_out()
        monitor.restart()
        await state_with(ward, lambda state: state.fault == "cannot-open" and not state.signal)
        monitor.plug_in()
        assert (await with_ecg(ward)).state.fault is None

        ward.monitors.clear()
        await ward.reload()
        await eventually(lambda: not monitor.sends_ecg and not monitor.intervals)


async def test_a_pm6750_inflates_once_for_one_command_through_noise_and_a_pulled_cable(ward, tmp_path):
    async with SimulatedPm6750(tmp_path / "berry", cuff_seconds=1) as monitor:
        await ward.put(protocol="berry-pm6750", device="berry")
        await with_ecg(ward)
        monitor.send(random.Random(1).randbytes(300) + b"\x55\xaa\xf0")
        await eventually(lambda: ward.metric("messages_total", outcome="unreadable"))
        snapshot = await with_ecg(ward)
        assert (snapshot.ecg.calibrated, "systolic" in snapshot.state.readings) == (False, False)

        start = CuffStart(mode="newborn", permit=snapshot.state.cuff.permit)
        assert await command(ward, start) is None
        state = await state_with(ward, lambda state: "systolic" in state.readings)
        assert state.readings["systolic"].value > state.readings["mean"].value > state.readings["diastolic"].value
        assert await command(ward, start) == "cuff-permit-spent"

        monitor.pull_out()
        await state_with(ward, lambda state: not state.signal)
        monitor.restart()
        monitor.plug_in()
        assert "systolic" not in (await with_ecg(ward)).state.readings
        assert await command(ward, CuffStart(mode="adult", permit=state.cuff.permit)) == "cuff-permit-spent"
        assert monitor.inflations == ["newborn"]


async def test_a_link_to_anything_but_a_serial_device_is_never_opened(ward, tmp_path):
    (tmp_path / "notes").write_text("unchanged")
    await ward.put(protocol="berry-pm6750", device="notes")
    await state_with(ward, lambda state: state.fault == "cannot-open")
    assert (tmp_path / "notes").read_text() == "unchanged"


async def test_one_replica_calls_a_monitor_again_after_a_silence_and_another_takes_over(ward):
    async with WaitingMonitor("127.0.0.1") as monitor:
        second = await ward.run(SERVICE)
        await ward.put(protocol="hl7-client", port=monitor.port, silent_after_seconds=5)
        await state_with(ward, lambda state: len(state.readings) == 6)
        await eventually(lambda: len(monitor.heard) >= 4 and len(monitor.callers) == 1)
        assert b"MSA|AA|" in monitor.heard[0]

        monitor.mute, calls = True, monitor.calls
        await eventually(lambda: monitor.calls > calls)
        monitor.mute = False
        await state_with(ward, lambda state: state.signal)

        await second.stop()
        await ward.run(SERVICE)
        await ward.reader.stop()
        monitor.heard.clear()
        await eventually(lambda: len(monitor.heard) >= 2 and len(monitor.callers) == 1)


async def test_a_pds_monitor_is_kept_awake_queried_never_acknowledged_and_its_old_pressure_left(ward):
    async with WaitingMonitor("127.0.0.1", pds=True) as monitor:
        await ward.put(protocol="mindray-pds", port=monitor.port)
        state = await state_with(ward, lambda state: state.signal)
        assert set(state.readings) == {"heart_rate", "spo2", "pulse_rate"}
        assert {message.split(b"|")[8] for message in monitor.heard} == {b"ORU^R01", b"QRY^R02"}
        monitor.hang_up()
        await eventually(lambda: sum(b"QRY" in message for message in monitor.heard) == 2)


async def test_a_bedside_computer_needs_only_nats_and_starts_from_memory_while_admin_is_away(ward, tmp_path):
    bedside = tmp_path / "bedside"
    settings = {
        "nats_url": ward.url_of("monitor-reader"),
        "reader": "city/cart-1",
        "reader_memory": tmp_path / "monitors.json",
        "serial_folder": bedside,
        "port": 0,
    }
    ward.monitors["other"] = Monitor(port=free_port())
    await ward.put(protocol="berry-pm6750", device="berry", reader="cart-1")
    assert await ward.metric("silent") == 1

    async def heard():
        return await ward.metric("silent") == 0

    with running("monitor", "simulate", "--protocol", "berry-pm6750", "--device", bedside / "berry"):
        with running("run", "monitor-reader", **settings):
            await eventually(heard, timeout=120)
            first = (await with_ecg(ward)).state.replica
        assert '"other"' not in settings["reader_memory"].read_text()

        ward.admin_is_there = False
        with running("run", "monitor-reader", **settings):
            await eventually(lambda: any(state.signal and state.replica != first for state in ward.states), timeout=120)
            assert await command(ward) is None
