"""Slow, silent and oversized connections to the real HTTP server, whose patience is shortened."""

import asyncio
import gzip
import tracemalloc
import zlib
from contextlib import asynccontextmanager, suppress

import httpx
import pytest
from starlette.requests import Request
from starlette.responses import Response

from goldenhour.front_door import connections
from goldenhour.front_door.address import listen
from goldenhour.front_door.http_server import serving
from goldenhour.front_door.web_app import WebApp
from goldenhour_chassis import bodies, rates
from goldenhour_chassis.answers import start_of_body
from goldenhour_chassis.errors import Problem, TooManyRequests


@asynccontextmanager
async def server(app):
    with listen("127.0.0.1", 0) as listener:
        async with serving(app, listener):
            yield listener.getsockname()[1]


async def echo(scope, receive, send):
    try:
        answer = Response(await bodies.read_body(Request(scope, receive)))
    except Problem as problem:
        answer = problem.response()
    if scope["path"] == "/slow":
        await asyncio.sleep(0.7)
    await answer(scope, receive, send)


@pytest.fixture
async def port():
    async with server(echo) as port:
        yield port


@pytest.fixture
def impatient(monkeypatch):
    for name, seconds in {"HEAD_SECONDS": 0.3, "UNREAD_SECONDS": 0.3, "SWEEP_SECONDS": 0.02}.items():
        monkeypatch.setattr(connections, name, seconds)
    monkeypatch.setattr(bodies, "SILENT_SECONDS", 0.3)


async def until_closed(port: int, sent: bytes, drip: bytes = b"") -> bytes:
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    writer.write(sent)
    heard = b""
    async with asyncio.timeout(60):
        with suppress(ConnectionError):
            while not reader.at_eof():
                try:
                    heard += await asyncio.wait_for(reader.read(65536), 0.1)
                except TimeoutError:
                    writer.write(drip)
    writer.transport.abort()
    return heard


async def test_silent_and_slow_senders_are_cut_off_but_a_slow_answer_is_not(impatient, port):
    post = b"POST / HTTP/1.1\r\nContent-Length: %d\r\n\r\n"
    silent, head, body, refused, slow = await asyncio.gather(
        until_closed(port, b""),
        until_closed(port, b"GET / HTTP/1.1\r\nX: ", b"a"),
        until_closed(port, post % 100_000, b"a"),
        until_closed(port, post % 2**40, b"a"),
        until_closed(port, b"GET /slow HTTP/1.1\r\n\r\n"),
    )

    assert silent == head == b""
    assert [answer[9:12] for answer in (body, refused, slow)] == [b"408", b"413", b"200"]


async def test_a_client_that_reads_nothing_is_cut_off(impatient):
    left = asyncio.Event()

    async def large(scope, receive, send):
        await send({"type": "http.response.start", "status": 200})
        await send({"type": "http.response.body", "body": bytes(2**25), "more_body": True})
        while (await receive())["type"] != "http.disconnect":
            pass
        left.set()

    async with server(large) as port:
        _, writer = await asyncio.open_connection("127.0.0.1", port)
        writer.write(b"GET / HTTP/1.1\r\n\r\n")
        await asyncio.wait_for(left.wait(), 60)
        writer.transport.abort()


@pytest.mark.parametrize("end", [b"", b"\r\n\r\n"])
async def test_a_head_past_the_limit_is_refused_with_or_without_an_end(port, end):
    answer = await until_closed(port, b"GET / HTTP/1.1\r\nCookie: " + b"a" * 66_000 + end)
    assert answer.startswith(b"HTTP/1.1 431")
    assert b"head-too-large" in answer
    assert b"nosniff" in answer


async def test_large_heads_and_bodies_within_the_limits_do_not_add_up(port):
    async with httpx.AsyncClient(trust_env=False, headers={"Cookie": "a" * 60_000}, timeout=60) as client:
        for size in (0, 0, 2**20, 0):
            assert len((await client.post(f"http://127.0.0.1:{port}", content=bytes(size))).content) == size


async def test_silent_connections_make_way_for_one_that_asks(monkeypatch, port):
    monkeypatch.setattr(connections, "most_connections", lambda: 3)
    monkeypatch.setattr(connections, "HEAD_SECONDS", 600)
    silent = [await asyncio.open_connection("127.0.0.1", port) for _ in range(3)]

    assert (await until_closed(port, b"GET / HTTP/1.0\r\n\r\n")).startswith(b"HTTP/1.1 200")
    assert await asyncio.wait_for(silent[0][0].read(), 60) == b""
    assert not silent[2][0].at_eof()
    for _, writer in silent:
        writer.transport.abort()


async def fetched(content: bytes, encoding: str) -> bytes:
    async with (
        server(Response(content, headers={"Content-Encoding": encoding})) as port,
        httpx.AsyncClient(trust_env=False, timeout=60) as client,
        client.stream("GET", f"http://127.0.0.1:{port}") as answer,
    ):
        tracemalloc.start()
        try:
            body = await start_of_body(answer, 1000)
            assert tracemalloc.get_traced_memory()[1] < 8 * 2**20
        finally:
            tracemalloc.stop()
    return body


async def test_an_outside_systems_answer_is_unpacked_only_up_to_the_limit():
    packed = gzip.compress(bytes(2**25))
    assert await fetched(packed, "gzip") == bytes(1000)
    assert await fetched(zlib.compress(b"fine"), "deflate") == b"fine"
    assert await fetched(zlib.compress(b"fine", wbits=-15), "deflate") == b"fine"
    with pytest.raises(httpx.DecodingError):
        await fetched(b"\x1f not packed", "gzip")


def test_a_steady_rate_is_never_refused_and_a_burst_waits_as_long_as_it_is_told():
    now = 1000.0
    rate = rates.Rate(100, lambda: now)
    for _ in range(5000):
        now += 0.01
        rate.count("steady")
    for _ in range(1000):
        rate.count("burst")
    with pytest.raises(TooManyRequests) as refusal:
        rate.count("burst")
    now += int(refusal.value.headers["Retry-After"])
    for _ in range(100):
        rate.count("burst")


def test_many_addresses_take_bounded_memory(monkeypatch):
    monkeypatch.setattr(rates, "MOST_REMEMBERED", 100)
    rate = rates.Rate(1, lambda: 0.0)
    for address in range(1000):
        rate.count(address)
    assert len(rate._paid_at) <= 100


@pytest.mark.parametrize(
    ("url", "hsts"), [("https://sor.example", True), ("http://sor.example", False), ("https://localhost:8443", False)]
)
async def test_every_answer_has_the_security_headers(url, hsts):
    app = WebApp(Response(status_code=404), None)  # as `run` has it without `--web`
    async with httpx.AsyncClient(transport=httpx.ASGITransport(app)) as client:
        headers = (await client.get(url)).headers

    assert ("strict-transport-security" in headers) == hsts
    assert headers["content-security-policy"].startswith("default-src 'none'")
    assert "geolocation=(self)" in headers["permissions-policy"]
    assert [headers[name] for name in ("cache-control", "x-content-type-options", "x-frame-options")] == [
        *("no-store", "nosniff", "SAMEORIGIN")
    ]


async def test_hsts_is_sent_behind_a_proxy_that_ends_tls():
    async with httpx.AsyncClient(transport=httpx.ASGITransport(WebApp(Response(), None))) as client:
        answer = await client.get("http://sor.example", headers={"X-Forwarded-Proto": "https"})
    assert "strict-transport-security" in answer.headers
