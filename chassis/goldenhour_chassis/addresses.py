"""Which addresses patient data may be sent to."""

from urllib.parse import urlsplit

import httpx

from goldenhour_chassis.errors import Invalid
from goldenhour_chassis.names import is_loopback


def check_url(url: str, *, field: str, allow_plain_http: bool, proxy: str | None = None) -> None:
    try:
        parts = urlsplit(url)
        host = (parts.hostname or "").encode("idna").decode()
        well_formed = host and parts.port != 0 and url.isprintable() and " " not in url
        httpx.URL(url).host  # noqa: B018 - httpx, which will send to it, refuses some that urlsplit takes.
    except (ValueError, httpx.InvalidURL):
        well_formed = False
    if not well_formed or parts.scheme not in ("http", "https"):
        raise Invalid("not-a-url", "It must be a whole address that starts with https:// or http://.", field=field)
    if parts.username is not None:
        raise Invalid("credentials-in-url", "Give the login in `username` and `password` instead.", field=field)
    stays_here = is_loopback(host) and (not proxy or is_loopback(urlsplit(proxy).hostname or ""))
    if parts.scheme == "http" and not (allow_plain_http or stays_here):
        detail = "http:// is unencrypted. Use https://, or set `allow_plain_http` for a network that you trust."
        raise Invalid("plain-http", detail, field=field)
