"""The security headers of every answer. One that a route has set itself stays."""

from collections.abc import Iterable

from starlette.types import Scope

Header = tuple[bytes, bytes]

EVERY_ANSWER: tuple[Header, ...] = (
    (b"cache-control", b"no-store"),
    (b"content-security-policy", b"default-src 'none'; frame-ancestors 'self'"),
    (b"cross-origin-resource-policy", b"same-origin"),
    (b"permissions-policy", b"geolocation=(self), screen-wake-lock=(self), camera=(), microphone=(), usb=()"),
    (b"referrer-policy", b"no-referrer"),
    (b"x-content-type-options", b"nosniff"),
    (b"x-frame-options", b"SAMEORIGIN"),
)
_OVER_HTTPS = (*EVERY_ANSWER, (b"strict-transport-security", b"max-age=31536000"))


def secured(scope: Scope, headers: Iterable[Header]) -> list[Header]:
    own = list(headers)
    named = {name for name, _ in own}
    # Anyone may claim the second: a browser ignores HSTS that reaches it by plain HTTP.
    https = scope["scheme"] == "https" or (b"x-forwarded-proto", b"https") in scope["headers"]
    usual = _OVER_HTTPS if https and not _asks_for_localhost(scope) else EVERY_ANSWER
    return own + [header for header in usual if header[0] not in named]


def _asks_for_localhost(scope: Scope) -> bool:
    """HSTS binds a name on every port, so it would shut a browser out of all else that runs on its own machine."""
    return any(name == b"host" and value.partition(b":")[0] == b"localhost" for name, value in scope["headers"])
