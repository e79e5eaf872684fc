"""Each service's passwords and keys, and the variables that carry them."""

import hmac
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import urlsplit

from goldenhour import catalogue
from goldenhour.data_folder import Secrets
from goldenhour.isolation.subjects import STREAM_KEEPER, permissions
from goldenhour_chassis.names import schema_of

OPERATOR = "goldenhour"
"""The user who may do everything, in NATS and in PostgreSQL. No service has its passwords."""


def password_of(service: str, operators_password: str) -> str:
    """Derived, so that a service of a later release has one without any change to the stored secrets."""
    return hmac.new(operators_password.encode(), service.encode(), "sha256").hexdigest()[:48]


def issuer_key(operators_password: str) -> str:
    return password_of("issuer of subscribers", operators_password)


def role_of(service: str) -> str:
    return f"goldenhour_{schema_of(service)}"


def nats_users(operators_password: str) -> list[dict[str, Any]]:
    services = [
        {"user": name, "password": password_of(name, operators_password), "permissions": permissions(name)}
        for name in catalogue.NAMES
    ]
    return [{"user": OPERATOR, "password": operators_password}, *services]


def settings_of(service: str, secrets: Secrets, nats_urls: Sequence[str], database_url: str) -> dict[str, str]:
    """All that it needs, by the names of its variables without `GOLDENHOUR_`. Several services' can be merged."""
    own, nats_password = schema_of(service), password_of(service, secrets.nats_password)
    settings = {
        f"{own}_nats_url": ",".join(_signed_in(url, service, nats_password) for url in nats_urls),
        "stream_keeper": STREAM_KEEPER,
        "verify_key": secrets.verify_key,
    }
    if service in catalogue.WITH_DATABASE:
        password = password_of(service, secrets.postgres_password)
        settings[f"{own}_database_url"] = _signed_in(database_url, role_of(service), password)
    if service in catalogue.WITH_DESTINATIONS:
        settings["secret_keys"] = secrets.secret_keys
    if service == "admin":
        settings["signing_key"] = secrets.signing_key
        settings["nats_issuer_key"] = issuer_key(secrets.nats_password)
    return settings


def as_variables(settings: Mapping[str, str]) -> dict[str, str]:
    return {f"GOLDENHOUR_{name.upper()}": value for name, value in settings.items()}


def _signed_in(url: str, user: str, password: str) -> str:
    parts = urlsplit(url)
    return parts._replace(netloc=f"{user}:{password}@{parts.netloc.rpartition('@')[2]}").geturl()
