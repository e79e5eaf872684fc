"""The JetStream stream that carries events, and the durable consumers that read it."""

import asyncio
from contextlib import suppress

from nats.js import JetStreamContext
from nats.js.api import AckPolicy, ClusterInfo, ConsumerConfig, ConsumerInfo, DeliverPolicy, StreamConfig
from nats.js.errors import NotFoundError
from prometheus_client import Gauge

STREAM = "GOLDENHOUR"
KEEP_SECONDS = 7 * 24 * 3600
PULL_SECONDS = 0.5
"""Consumers get this long to pull what is about to be purged. One that misses it asks the source, which is slower."""

COPIES_MISSING = Gauge(
    "goldenhour_stream_copies_missing", "Copies of the event stream that are not current.", ["service"]
)


def event_subject(site: str, source: str, event_type: str) -> str:
    return f"goldenhour.v1.{site}.{source}.{event_type}"


async def ensure_stream(jetstream: JetStreamContext, replicas: int | None) -> None:
    """Without `replicas` the stream is another service's to create, and this waits a few seconds for that."""
    if replicas is None:
        async with asyncio.timeout(5):
            while True:
                with suppress(NotFoundError):
                    await jetstream.stream_info(STREAM)
                    return
                await asyncio.sleep(0.1)
    try:
        await jetstream.stream_info(STREAM)
    except NotFoundError:
        await jetstream.add_stream(
            StreamConfig(name=STREAM, subjects=["goldenhour.v1.>"], max_age=KEEP_SECONDS, num_replicas=replicas)
        )


def current_copies(cluster: ClusterInfo | None) -> int:
    if cluster is None or not cluster.replicas:
        return 1
    return 1 + sum(bool(peer.current) for peer in cluster.replicas) if cluster.leader else 0


async def keep_stream(jetstream: JetStreamContext, keeper: str, replicas: int) -> None:
    """Creates the stream if it is gone, and counts its copies. While JetStream does not answer, all are missing.

    It never deletes one that lacks a copy: with a node away, that would trade a working stream for none.
    """
    missing = replicas
    try:
        info = await jetstream.stream_info(STREAM)
        missing = max((info.config.num_replicas or 1) - current_copies(info.cluster), 0)
    except NotFoundError:
        await ensure_stream(jetstream, replicas)
    finally:
        COPIES_MISSING.labels(keeper).set(missing)


async def purge_sites(jetstream: JetStreamContext, sites: set[str]) -> None:
    """All of a site's events go, as only reading each would tell them apart. Outboxes have any that is needed."""
    with suppress(NotFoundError):
        last = (await jetstream.stream_info(STREAM)).state.last_seq
        await asyncio.sleep(PULL_SECONDS)
        for site in sites:
            await jetstream.purge_stream(STREAM, seq=last + 1, subject=event_subject(site, "*", "*"))


async def ensure_consumer(
    jetstream: JetStreamContext, consumer: str, source: str, *, afresh: bool = False
) -> ConsumerInfo:
    """A new one starts at the stream's end: what came before is refilled from the source.

    So is what one replica loses after another has acknowledged a later event, and with it all before.
    """
    name = f"{consumer}_from_{source}"
    if afresh:
        with suppress(NotFoundError):
            await jetstream.delete_consumer(STREAM, name)
    try:
        info: ConsumerInfo = await jetstream.consumer_info(STREAM, name)
    except NotFoundError:
        config = ConsumerConfig(
            name=name,
            durable_name=name,
            filter_subject=event_subject("*", source, "*"),
            deliver_policy=DeliverPolicy.NEW,
            ack_policy=AckPolicy.ALL,
            ack_wait=10,
        )
        info = await jetstream.add_consumer(STREAM, config)
    return info
