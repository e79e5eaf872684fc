"""Reads an outside system's HTTP answer up to a limit. httpx would unpack each compressed piece whole."""

import zlib
from collections.abc import AsyncIterator

import httpx

_GZIP_OR_ZLIB, _BARE_DEFLATE = zlib.MAX_WBITS | 32, -zlib.MAX_WBITS


async def start_of_body(response: httpx.Response, limit: int) -> bytes:
    return await start_of(response.aiter_raw(), response.headers.get("content-encoding", ""), limit)


async def start_of(chunks: AsyncIterator[bytes], content_encoding: str, limit: int) -> bytes:
    """At most `limit` bytes of a streamed answer. Only one layer of gzip or deflate is unpacked."""
    if content_encoding.strip().lower() in ("gzip", "deflate"):
        chunks = _unpacked(chunks, limit + 1)
    body = bytearray()
    async for chunk in chunks:
        body += chunk
        if len(body) > limit:
            break
    return bytes(body[:limit])


async def _unpacked(chunks: AsyncIterator[bytes], most: int) -> AsyncIterator[bytes]:
    unpacker = None
    async for chunk in chunks:
        # Some servers send "deflate" without zlib's header.
        unpacker = unpacker or zlib.decompressobj(_GZIP_OR_ZLIB if chunk[0] & 15 in (8, 15) else _BARE_DEFLATE)
        try:
            yield unpacker.decompress(chunk, most)
        except zlib.error:
            raise httpx.DecodingError("The answer cannot be unpacked.") from None
        if unpacker.unused_data:  # It would keep all that follows the end.
            return
