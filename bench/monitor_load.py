"""Monitors that send on a schedule, and tablets' streams that note when each value comes."""

import asyncio
import math
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from random import Random
from urllib.parse import urlsplit

from pydantic_core import from_json

from goldenhour_formats.hl7.mllp import frame
from goldenhour_sandbox.monitor.patient import Drift, Patient
from goldenhour_sandbox.monitor.pcd01 import vitals_message, wave_message

ECG_RATE, ECG_BLOCK_SECONDS = 256, 0.25
RESTING = 30
"""The last heart rate of a script, which stays on show until the next script begins."""
_MICROVOLTS = [round(900 * math.sin(n * math.pi / 125) ** 64) - 40 for n in range(round(ECG_RATE * ECG_BLOCK_SECONDS))]


@dataclass
class Script:
    """What one monitor sends. Its heart rate counts the reports, so that each can be told on a screen."""

    frames: list[tuple[float, bytes]] = field(default_factory=list)
    reports: list[tuple[float, int]] = field(default_factory=list)
    """When each is due, and its heart rate."""
    blocks: list[float] = field(default_factory=list)
    """When each block of ECG is due."""

    def waits(self, shown: list[tuple[float, int]]) -> list[float]:
        """Until each report, or one that replaced it, was shown. Raises if one never was, or a wrong value was."""
        waits: list[float] = []
        for at, value in shown:
            if not waits and value == RESTING:
                continue
            place = max(0, len(waits) - 1)
            while place < len(self.reports) and self.reports[place][1] != value:
                place += 1
            if place == len(self.reports) or self.reports[place][0] > at + 0.001:  # A browser's clock counts in ms.
                raise RuntimeError("A heart rate was shown that had not been sent.")
            waits += [at - due for due, _ in self.reports[len(waits) : place + 1]]
        if len(waits) < len(self.reports):
            raise RuntimeError("The last heart rate was never shown.")
        return waits


def script(start: float, seconds: float, every: float, *, ecg: bool) -> Script:
    made, patient = Script(), Patient(Random(1))
    cuff = patient.measure_cuff(datetime.fromtimestamp(start, UTC))
    count = int(seconds / every)
    for number in range(count):
        due, heart_rate = start + number * every, RESTING if number == count - 1 else 40 + number % 200
        patient.heart_rate = Drift(heart_rate, 0, 1)
        made.reports.append((due, heart_rate))
        made.frames.append((due, frame(vitals_message(patient, cuff, datetime.fromtimestamp(due, UTC), number))))
    millivolts: list[float | None] = [sample / 1000 for sample in _MICROVOLTS]
    for number in range(int(seconds / ECG_BLOCK_SECONDS) if ecg else 0):
        due = start + number * ECG_BLOCK_SECONDS
        began, ended = (datetime.fromtimestamp(at, UTC) for at in (due - ECG_BLOCK_SECONDS, due))
        made.blocks.append(due)
        made.frames.append((due, frame(wave_message("II", ECG_RATE, millivolts, began, ended, number))))
    made.frames.sort(key=lambda each: each[0])
    return made


async def play(port: int, played: Script) -> None:
    """Never waits for an answer, but every message must get one."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    try:
        for due, data in played.frames:
            await asyncio.sleep(due - time.time())
            writer.write(data)
        for _ in played.frames:
            if b"\rMSA|CA|" not in await reader.readuntil(b"\x1c\r"):
                raise RuntimeError("A message was not taken.")
    finally:
        writer.close()


@dataclass
class Seen:
    heart_rates: list[tuple[float, int]] = field(default_factory=list)
    blocks: list[float] = field(default_factory=list)


async def _note(reader: asyncio.StreamReader, seen: Seen) -> None:
    async for line in reader:
        if line.startswith(b"data: "):
            at, event = time.time(), from_json(line[6:])
            if "ecg" in event:
                if event["ecg"]["samples"] != _MICROVOLTS:
                    raise RuntimeError("The ECG is not the one that was sent.")
                seen.blocks.append(at)
            elif reading := event["readings"].get("heart_rate"):
                seen.heart_rates.append((at, reading["value"]))


@asynccontextmanager
async def watching(url: str, token: str) -> AsyncIterator[Seen]:
    parts, seen = urlsplit(url), Seen()
    reader, writer = await asyncio.open_connection(parts.hostname, parts.port)
    try:
        writer.write(
            f"GET {parts.path} HTTP/1.1\r\nHost: {parts.netloc}\r\nAuthorization: Bearer {token}\r\n\r\n".encode()
        )
        if not (await reader.readline()).startswith(b"HTTP/1.1 200"):
            raise RuntimeError("The stream was refused.")
        await reader.readuntil(b": open\n")
        noting = asyncio.create_task(_note(reader, seen))
        yield seen
        if not noting.cancel():
            noting.result()
            raise RuntimeError("The stream has ended.")
    finally:
        writer.close()
