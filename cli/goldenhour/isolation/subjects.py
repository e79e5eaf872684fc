"""Each service's NATS permissions. Events follow from `flow.SOURCES`; only requests and live messages are listed."""

from collections.abc import Mapping
from dataclasses import dataclass

from goldenhour import catalogue
from goldenhour_contracts import exports
from goldenhour_contracts.flow import SOURCES, consumers_of

STREAM = "GOLDENHOUR"
STREAM_KEEPER = "admin"
"""Whoever creates the stream can have it copy every event elsewhere. `admin` signs tokens, so it gains nothing."""


@dataclass(frozen=True)
class Talk:
    asks: tuple[str, ...] = ()
    """Below `goldenhour.ask.`, so each starts with the service that answers."""
    tells: tuple[str, ...] = ()
    """Below `goldenhour.live.`, as are the next."""
    hears: tuple[str, ...] = ()


TALK: Mapping[str, Talk] = {
    "admin": Talk(
        asks=(
            "monitor-reader.reload",
            "heartbeat.links",
            *(f"{service}.{ask}" for service in consumers_of("admin") for ask in ("standings", "ended")),
            *(f"{service}.disclose.*" for service in SOURCES["admin"] if service != "heartbeat"),
            *(f"{service}.{ask}" for service in catalogue.DELIVERING for ask in ("check-destination", "links")),
        ),
        hears=("*.monitor.*.state",),
    ),
    "triage": Talk(
        asks=(
            "monitor-reader.snapshot.*.*",
            "monitor-reader.cuff.*.*",
        ),
        hears=("*.monitor.*.*",),
    ),
    "dispatch": Talk(tells=("*.changed.dispatch",), hears=("*.changed.dispatch",)),
    "bed-status": Talk(tells=("*.changed.bed-status",), hears=("*.changed.bed-status",)),
    "hospital-finder": Talk(tells=("*.changed.hospital-finder",), hears=("*.changed.hospital-finder",)),
    "monitor-reader": Talk(
        asks=("admin.monitors",), tells=("*.monitor.*.*",), hears=("*.monitor.*.state", "*.monitor.*.driver")
    ),
}


_SERVING_SUBSCRIBERS = (
    exports.CardExport.subject.format(site="*", subscription="*"),
    *(f"$JS.API.STREAM.{action}.{exports.STREAM}" for action in ("INFO", "CREATE", "PURGE", "MSG.GET", "MSG.DELETE")),
    *(f"$JS.API.CONSUMER.{action}.{exports.STREAM}.>" for action in ("CREATE", "DELETE")),
    f"$JS.API.CONSUMER.LIST.{exports.STREAM}",
    "$SYS._INBOX.>",  # answers to the auth callout
)


def _asks(service: str) -> list[str]:
    return [
        *(f"{source}.refill" for source in SOURCES.get(service, ())),
        *(f"{consumer}.announce.{service}" for consumer in consumers_of(service)),
        *TALK.get(service, Talk()).asks,
    ]


def _consumer_subjects(service: str, source: str) -> list[str]:
    consumer = f"{STREAM}.{service}_from_{source}"
    return [
        # The server refuses a consumer whose filter is not the one in this subject.
        f"$JS.API.CONSUMER.CREATE.{consumer}.goldenhour.v1.*.{source}.*",
        *(f"$JS.API.CONSUMER.{action}.{consumer}" for action in ("INFO", "DELETE", "MSG.NEXT")),
        f"$JS.ACK.{consumer}.>",
        f"$JS.ACK._.*.{consumer}.>",  # the form of newer servers; a wildcard for `_` would match others' consumers
    ]


def permissions(service: str) -> dict[str, dict[str, list[str]]]:
    talk = TALK.get(service, Talk())
    askers = [other for other in catalogue.NAMES if any(ask.startswith(f"{service}.") for ask in _asks(other))]
    publish = [
        *(f"goldenhour.ask.{subject}" for subject in _asks(service)),
        *(f"goldenhour.live.{subject}" for subject in (f"_.replica.{service}", *talk.tells)),
        # Not `allow_responses`: with it, a message to oneself grants whatever subject it names for its reply.
        *(f"_INBOX.{asker}.*.*" for asker in askers),
        *(subject for source in SOURCES.get(service, ()) for subject in _consumer_subjects(service, source)),
    ]
    subscribe = [
        f"goldenhour.ask.{service}.>",
        f"_INBOX.{service}.>",
        *(f"goldenhour.live.{subject}" for subject in talk.hears),
    ]
    if service in catalogue.WITH_DATABASE:
        publish += [f"goldenhour.v1.*.{service}.*", f"$JS.API.STREAM.INFO.{STREAM}"]
        subscribe += ["goldenhour.live._.replica.*"]
    if service == STREAM_KEEPER:
        publish += [f"$JS.API.STREAM.CREATE.{STREAM}"]
    if service == "admin":
        publish += [*_SERVING_SUBSCRIBERS, f"$JS.API.STREAM.PURGE.{STREAM}"]  # The last is for an erasure.
        subscribe += ["$SYS.REQ.USER.AUTH"]
    return {"publish": {"allow": publish}, "subscribe": {"allow": subscribe}}
