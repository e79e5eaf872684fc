"""A monitor's end of a real MLLP connection."""

import asyncio
from contextlib import asynccontextmanager

import hl7

from goldenhour_formats.hl7.mllp import frame
from tests.support.waiting import eventually


class Wire:
    def __init__(self, reader, writer):
        self.reader, self.writer = reader, writer

    async def write(self, *packets):
        for packet in packets:
            self.writer.write(packet)
            await self.writer.drain()
            # Not a wait for anything: it keeps the packets from being read as one.
            await asyncio.sleep(0.02)

    async def answer(self, encoding="utf-8"):
        """The next acknowledgement, as python-hl7 reads it."""
        framed = await asyncio.wait_for(self.reader.readuntil(b"\x1c\r"), 30)
        assert framed[:1] == b"\x0b"
        return hl7.parse(framed[1:-2].decode(encoding))

    async def verdict(self):
        answer = (await self.answer()).segment("MSA")
        return str(answer[1]), str(answer[2])

    async def send(self, message):
        await self.write(frame(message))
        return await self.verdict()


@asynccontextmanager
async def connected(port):
    async def connect():
        try:
            return await asyncio.open_connection("127.0.0.1", port)
        except ConnectionRefusedError:
            return None

    reader, writer = await eventually(connect)
    try:
        yield Wire(reader, writer)
    finally:
        writer.close()
