"""Oversized input to an install whose memory is capped. The cap on time is the client's time-out of 60 s."""

import asyncio
import io
import json
import resource
import uuid
import zipfile

import openpyxl
import psutil
import pytest

from goldenhour.local.ports import free_port
from tests.support.adt import connected, message, set_feed
from tests.support.install import Install
from tests.support.waiting import eventually

pytestmark = pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux, to cap another process")

MIB = 2**20
SPARE_MEMORY = 512 * MIB
RATES = {"GOLDENHOUR_REQUESTS_PER_SECOND": "10", "GOLDENHOUR_OPEN_REQUESTS_PER_SECOND": "5"}


@pytest.fixture(scope="module")
async def capped():
    async with Install(env=RATES) as install:
        site = await install.new_site()
        cap = psutil.Process(install.process.pid).memory_info().data + SPARE_MEMORY
        resource.prlimit(install.process.pid, resource.RLIMIT_DATA, (cap, cap))
        yield install, site
        await site.save_card()
        assert "MemoryError" not in install.log_text()


@pytest.fixture
def api(capped):
    install, site = capped
    client = install.client(install.token("owner"))
    client.card = f"/api/triage/{site.id}/cards/{uuid.uuid4()}"
    client.gazetteer = f"/api/dispatch/{site.id}/imports/gazetteer/preview"
    return client


def refusal(answer):
    return answer.status_code, answer.json().get("code")


async def answer_while_sending(install, head: str, piece: bytes) -> bytes:
    """Sends `piece` again and again until an answer comes."""
    reader, writer = await asyncio.open_connection("127.0.0.1", install.port)
    writer.write(head.encode())
    answer = asyncio.create_task(reader.readuntil(b"}"))
    async with asyncio.timeout(60):
        while not answer.done():
            if writer.transport.get_write_buffer_size() < MIB:
                writer.write(piece)
            await asyncio.sleep(0.001)
    writer.transport.abort()
    return answer.result()


async def test_a_chunked_body_without_an_end_is_refused(capped, api):
    install, _ = capped
    for start in (f"PUT {api.card}", f"POST {api.gazetteer}", "POST /api/admin/session"):
        head = f"{start} HTTP/1.1\r\nAuthorization: Bearer {install.owner_token}\r\nTransfer-Encoding: chunked\r\n\r\n"
        answer = await answer_while_sending(install, head, b"80000\r\n" + b" " * 0x80000 + b"\r\n")
        assert answer.startswith(b"HTTP/1.1 413")
        assert b"body-too-large" in answer


async def test_a_body_that_says_it_is_too_large_is_refused_unread(capped, api):
    install, _ = capped
    head = f"PUT {api.card} HTTP/1.1\r\nAuthorization: Bearer {install.owner_token}\r\nContent-Length: {2**40}\r\n\r\n"
    assert (await answer_while_sending(install, head, b"")).startswith(b"HTTP/1.1 413")


@pytest.mark.parametrize(
    "level",
    ["[" * 500_000, "[" * 65 + "]" * 65, "9" * 1_000_000, "9" * 4000, "1e999999999", "NaN", '"\\ud800"'],
    ids=lambda level: f"{level[:8]}-{len(level)}",
)
async def test_deep_json_and_huge_numbers_are_refused_and_save_nothing(api, level):
    answer = await api.put(api.card, content=f'{{"visit_id": "1", "ticket": null, "level": {level}}}')

    assert answer.status_code == 422
    assert ("nested at most 64" in answer.text) == level.startswith("[")
    assert (await api.get(api.card)).status_code == 404


async def test_brackets_in_text_are_no_nesting(api):
    symptoms = '\\" [{' * 200
    answer = await api.put(api.card, json={"visit_id": "1", "level": 3, "history": {"symptoms": symptoms}})
    assert answer.json()["history"]["symptoms"] == symptoms


async def test_a_trackers_number_of_a_million_digits_is_refused(capped, api):
    answer = await api.post(f"/api/finder/{capped[1].id}/osmand", content=f"id=1&timestamp={'1' * 1_000_000}x")
    assert refusal(answer) == (422, "not-a-time")


def workbook(*pieces: bytes, method: int = zipfile.ZIP_DEFLATED) -> bytes:
    """With these pieces of XML under its heading."""
    book, saved, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append(["street"])
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(changed, "w", method, compresslevel=1) as target:
        for name in source.namelist():
            before, end, after = source.read(name).partition(b"</sheetData>")
            with target.open(name, "w") as part:
                part.writelines([before, *(pieces if end else ()), end, after])
    return changed.getvalue()


FILES = {
    "unpacks to 200 MiB": (lambda: workbook(*[b" " * MIB] * 200), "file-unpacks-too-large"),
    "one endless XLSX row": (lambda: workbook(b"<row>", b" " * 9 * MIB, b"</row>"), "file-unpacks-too-large"),
    "packed with bzip2": (lambda: workbook(method=zipfile.ZIP_BZIP2), "file-damaged"),
    "one endless CSV row": (lambda: b"street;city\n" + b"ab;" * 10_000_000, "file-holds-too-much"),
    "too many columns": (lambda: b"street;city\n" + b"a;" * 201, "file-too-many-columns"),
    "too many rows": (lambda: b"street\n" + b"a\n" * 15_000_000, "file-too-many-rows"),
    "too many cells": (lambda: b"street;city\n" + (b"a;" * 199 + b"\n") * 80_000, "file-holds-too-much"),
    "GeoJSON of numbers": (lambda: b'{"features": [' + b"1," * 15_000_000 + b"1]}", "file-holds-too-much"),
}


@pytest.mark.parametrize("name", FILES)
async def test_a_file_that_holds_too_much_is_refused(api, name):
    make, code = FILES[name]
    assert refusal(await api.post(api.gazetteer, content=make())) == (422, code)


async def test_an_mllp_frame_without_an_end_is_refused_and_the_next_message_is_taken(capped):
    _, site = capped
    port = free_port()
    await set_feed(site, {"port": port})
    await eventually(
        lambda: any(it.laddr.port == port for it in psutil.Process(capped[0].process.pid).net_connections())
    )

    async with connected(port) as sender:
        sender.writer.write(b"\x0b" + message("A01"))
        for _ in range(SPARE_MEMORY // MIB // 8):
            sender.writer.write(b"x" * MIB)
            await sender.writer.drain()
        assert await sender.answer() == "AE"
        assert await sender.send(message("A04", "P2")) == "AA"


async def until_refused(send):
    for _ in range(100):
        for answer in await asyncio.gather(*(send() for _ in range(20))):
            if answer.status_code == 429:
                return answer
    raise AssertionError("2,000 requests were all taken")


async def test_a_credential_past_its_rate_waits_and_holds_up_no_other(capped, api):
    _, site = capped
    card = json.dumps({"visit_id": "1", "level": 3})

    refused = await until_refused(lambda: api.get(api.card))
    await site.save_card()
    assert refused.json()["code"] == "too-many-requests"
    await asyncio.sleep(int(refused.headers["Retry-After"]))
    assert (await api.put(api.card, content=card)).is_success


@pytest.mark.parametrize("path", ["/api/admin/setup", "/asyncapi.json"])
async def test_an_address_past_its_rate_still_gets_the_probes_and_what_it_has_a_credential_for(capped, path):
    install, site = capped
    anyone = install.client()

    refused = await until_refused(lambda: anyone.get(path) if "admin" in path else anyone.head(path))
    assert refused.headers["Retry-After"] == "1"
    assert (await anyone.get("/healthz")).status_code == 200
    await site.save_card()
