"""A process's settings, from `GOLDENHOUR_*` variables."""

import os
from collections.abc import Mapping
from pathlib import Path

from pydantic import Field, SecretStr, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

CREDENTIALS = ("database_url", "nats_url")
"""The settings that a service may have of its own: `GOLDENHOUR_TRIAGE_NATS_URL` overrides `GOLDENHOUR_NATS_URL`."""


def own_credentials(settings: Mapping[str, str]) -> dict[str, SecretStr]:
    endings = tuple(f"_{name}" for name in CREDENTIALS)
    return {name: SecretStr(value) for name, value in settings.items() if name.endswith(endings) and value}


def _own_credentials_in_environment() -> dict[str, SecretStr]:
    ours = {name.lower(): value for name, value in os.environ.items() if name.upper().startswith("GOLDENHOUR_")}
    return own_credentials({name.removeprefix("goldenhour_"): value for name, value in ours.items()})


class Config(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="GOLDENHOUR_", frozen=True, hide_input_in_errors=True)

    database_url: SecretStr = SecretStr("")
    database_connections: int = 6
    """The most that one service opens."""
    requests_per_second: int = Field(default=10_000, ge=0)
    """The most that one service takes from one credential. 0 is no limit."""
    open_requests_per_second: int = Field(default=200, ge=0)
    """The same from one address, for what needs no credential."""
    nats_url: SecretStr = SecretStr("")
    """With its credentials. Separate a cluster's addresses by commas."""
    per_service: Mapping[str, SecretStr] = Field(default_factory=_own_credentials_in_environment)
    """By names such as `triage_nats_url`."""
    stream_keeper: str = ""
    """The one service whose NATS user may create the stream. Without it, whoever misses the stream creates it."""
    nats_replicas: int = 1
    nats_ca_file: Path | None = None
    nats_issuer_key: SecretStr = SecretStr("")
    """Signs `admin`'s word to NATS that a subscriber may connect. Without it there are no subscriptions."""
    verify_key: str = ""
    """Checks tokens."""
    signing_key: SecretStr = SecretStr("")
    """Signs tokens. Only `admin` needs it."""
    secret_keys: SecretStr = SecretStr("")
    """Encrypt destinations' secrets. Separated by commas, newest first."""
    host: str = "127.0.0.1"
    port: int = 8080
    tls_cert: Path | None = None
    tls_key: Path | None = None
    log_level: str = "INFO"
    data_folder: Path | None = None
    """A folder on the database's disk, whose room is watched. `up` gives its own, which also tells of backups."""
    disk_floor_mb: int | None = Field(default=None, ge=1)
    """With less room saves are refused. By default it follows the disk's size."""
    backup_max_hours: float | None = Field(default=None, ge=0, le=100_000)
    """How old the last backup may be. By default it follows the schedule; 0 is any age."""
    trace_url: str = ""
    """Where a browser finds a trace, with `{trace_id}` in it."""
    reader: str = Field(default="", pattern=r"^([a-z0-9-]+/[a-z0-9-]+)?$")
    """`site/name`: makes `monitor-reader` a bedside computer, which reads only the monitors assigned to it."""
    reader_memory: Path | None = None
    """A file in which `monitor-reader` keeps its list of monitors."""
    serial_folder: Path = Path("/dev/goldenhour")
    """Links to the further serial devices that a monitor's setting may name."""
    monitor_tls_folder: Path = Path("/etc/goldenhour/monitor-tls")
    """A folder for each site, with the certificates and keys that its monitors' settings may name."""

    @field_validator("trace_url")
    @classmethod
    def _links_to_a_trace(cls, template: str) -> str:
        if template and not (template.startswith(("http://", "https://")) and "{trace_id}" in template):
            raise ValueError("it must start with http:// or https:// and hold {trace_id}")
        return template

    def for_service(self, service: str) -> "Config":
        prefix = f"{service.replace('-', '_')}_"
        own = {name: self.per_service[prefix + name] for name in CREDENTIALS if prefix + name in self.per_service}
        return self.model_copy(update={**own, "per_service": {}})


class ConfigError(Exception):
    """Says in one sentence which variable is missing or wrong."""

    def __init__(self, setting: str, fault: str = "is not set") -> None:
        super().__init__(f"GOLDENHOUR_{setting.upper()} {fault}.")
