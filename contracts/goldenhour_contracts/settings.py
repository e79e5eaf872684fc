"""Settings, and the events by which `admin` hands them to every service."""

from ipaddress import ip_network
from typing import Annotated, ClassVar, Literal
from uuid import UUID

from pydantic import AfterValidator, Field, model_validator
from pydantic_core import PydanticCustomError

from goldenhour_contracts.advice import Edition
from goldenhour_contracts.base import Event, FilledLine, Line, Message, Moment, Slug
from goldenhour_contracts.destinations import Address, Certificates, Destination
from goldenhour_contracts.people import Clinician, Role
from goldenhour_contracts.places import Point
from goldenhour_contracts.vitals import VitalName

Language = Literal["en", "pl", "uk", "zh-TW", "fa"]


def _network(text: str) -> str:
    try:
        ip_network(text)
    except ValueError:
        raise PydanticCustomError("not-a-network", "Give an IP address, or a network such as 10.1.2.0/24") from None
    return text


Networks = list[Annotated[FilledLine, AfterValidator(_network)]]
Hl7Field = Annotated[str, Field(pattern=r"^([A-Z][A-Z0-9]{2}-[1-9][0-9]?(\.[1-9][0-9]?)?)?$")]
"""As in `PV1-19` or `PID-3.1`. Empty for none."""


class AdtFeed(Message):
    """Where `bed-status` listens for the hospital's HL7 v2 ADT messages."""

    host: FilledLine = "127.0.0.1"
    port: int = Field(ge=1, le=65535)
    encoding: FilledLine = "iso-8859-1"
    """For messages that declare no usable character set and are not UTF-8."""
    allowed_senders: Networks = Field(default_factory=list, max_length=100)
    """The addresses and networks that may connect. Empty lets anyone."""
    tls_certificate: Slug | None = None
    """Takes only TLS, with the certificate and key in `<site>/<this>.pem` in the TLS folder."""
    tls_client_ca: Certificates | None = None
    """In PEM. With it, a sender must show a certificate from one of these authorities."""
    national_id_field: Hl7Field = "PID-19"
    """Read when PID-3 has no identifier of a national type."""
    ticket_field: Hl7Field = ""
    main_book_field: Hl7Field = "PV1-19"
    ward_book_field: Hl7Field = "PV1-50"


class Site(Message):
    """A hospital, a dispatch centre or both."""

    name: FilledLine
    timezone: FilledLine = "UTC"
    """An IANA name, such as `Europe/Warsaw`."""
    language: Language = "en"
    unit_id: Line = ""
    """The hospital's number in the national project's partner list."""
    address: Line = ""
    department: Line = ""
    city: Line = ""
    postcode: Line = ""
    national_id_scheme: Literal["pesel", "iran", "none"] = "pesel"
    """How a patient's `national_id` is checked."""
    esi_edition: Edition = 4
    """The edition of the Emergency Severity Index that advice follows."""
    ecg_seconds: int = Field(default=10, ge=1, le=60)
    idle_lock_minutes: int = Field(default=5, ge=0, le=720)
    """How long a tablet may lie untouched before it locks; 0 for never."""
    export_unregistered: bool = True
    """Whether hospital systems get a card before the visit is registered."""
    wait_limits_minutes: list[Annotated[int, Field(ge=0, le=1440)]] = Field(
        default=[0, 10, 60, 120, 240], min_length=5, max_length=5
    )
    """For levels 1 to 5, the longest wait from the visit's first card to the first contact with a doctor."""
    retriage_minutes: int = Field(default=90, ge=1, le=1440)
    """How long after the latest card a waiting patient is due for another."""
    ticket_prefix: str = Field(default="A", pattern=r"^[A-Z]{1,3}$")
    """Starts the tickets issued here. Choose one that the queue system does not use."""
    map_centre: Point | None = None
    """Where maps open while they have nothing to show."""
    tile_url: Address | None = None
    """A tile server, as in `https://tiles.example.org/{z}/{x}/{y}.png`. Maps work without one."""
    tile_credit: Line = ""
    geocoder_url: Address | None = None
    """The base of a server that speaks Nominatim's API. It is sent the addresses that dispatchers look up."""
    acknowledge_seconds: int = Field(default=60, ge=1, le=3600)
    """How long a crew may take to acknowledge a job before dispatchers are alarmed."""
    overdue_minutes: list[Annotated[int, Field(ge=1, le=1440)]] = Field(
        default=[3, 20, 45, 45, 45], min_length=5, max_length=5
    )
    """How long a crew may be assigned, on its way, on scene, transporting and at hospital before it is overdue."""
    calendar: Literal["gregorian", "jalali"] = "gregorian"
    """In which the bed screens show and read dates."""
    strict_triage_prompts: bool = False
    """Shows the HIS Live guide's stricter and obstetric triage rules as prompts. Advice still follows published ESI."""
    adt_feed: AdtFeed | None = None
    regions: list[Slug] = Field(default_factory=list, max_length=50)
    """The dispatch sites that may link a hospital to this site: they get its counts, and it gets their patients."""
    osrm_url: Address | None = None
    """The base of an OSRM-compatible server. It is sent ambulances' and hospitals' positions."""
    capacity_stale_minutes: int = Field(default=60, ge=1, le=10_080)
    """How old a hospital's report may be before it is shown as stale."""
    emoc_code_shapes: bool = False
    """`GET /emoc/ePCR/{id}` and `POST /emoc/devices/` answer as the original's code does, not as its document says."""
    emoc_local_times: bool = False
    """`/emoc/` reads and writes a time's digits in the site's zone, in spite of the `Z`."""


MonitorProtocol = Literal["hl7", "hl7-client", "mindray-pds", "ge-s5", "berry-pm6750"]
SERIAL_PROTOCOLS = ("ge-s5", "berry-pm6750")
SERIAL_DEVICE_PATTERN = r"^(/dev/serial/by-(id|path)/[A-Za-z0-9][A-Za-z0-9_.:+@#=-]*|/dev/rfcomm[0-9]+|[a-z0-9-]+)$"
"""No `ttyUSB0`: such numbers change as adapters are plugged in, which would swap two beds."""
_USUAL_PORTS = {"hl7-client": 7998, "mindray-pds": 4601}


class Monitor(Message):
    """A patient monitor. One monitor is one bed."""

    label: Line = ""
    protocol: MonitorProtocol = "hl7"
    """With `hl7` the monitor connects to us; with `hl7-client` and `mindray-pds` we call it; the rest are serial."""
    reader: Slug | None = None
    """The bedside computer that reads it. Without one, the install's own `monitor-reader` does."""
    host: FilledLine = "127.0.0.1"
    """The address to listen on, or to call."""
    port: int | None = Field(default=None, ge=1, le=65535)
    """Needed for `hl7`."""
    device: Annotated[str, Field(pattern=SERIAL_DEVICE_PATTERN, max_length=255)] | None = None
    """Under `/dev/serial/by-id` or `by-path`, a `/dev/rfcomm`, or the name of a link in the reader's serial folder."""
    baud: Literal[9600, 19200, 38400, 57600, 115200] | None = None
    """In place of the protocol's usual speed."""
    interface_level: int = Field(default=0, ge=0, le=11)
    """Sent in requests to a GE S/5."""
    ecg_steps_per_mv: float | None = Field(default=None, ge=1, le=100_000)
    """The scale of an ECG that comes without one. Until it is set, that ECG is marked as uncalibrated."""
    encoding: FilledLine = "iso-8859-1"
    """For messages that declare no usable character set and are not UTF-8."""
    acknowledge: Literal["as-asked", "original", "never"] = "as-asked"
    codes: dict[FilledLine, VitalName] = Field(default_factory=dict, max_length=100)
    """Further OBX-3 codes of this monitor."""
    silent_after_seconds: float = Field(default=150, ge=1, le=3600)
    """On a serial line, 15 unless it is given."""
    simulator: bool = False
    """Lets values flagged `DEMO` or `TEST` go on a card."""
    allowed_senders: Networks = Field(default_factory=list, max_length=100)
    """For `hl7`: the addresses and networks that may connect. Empty lets anyone."""
    tls_certificate: Slug | None = None
    """For `hl7`: takes only TLS, with the certificate and key in `<site>/<this>.pem` in the reader's TLS folder."""
    tls_client_ca: Certificates | None = None
    """In PEM. With it, a monitor must show a certificate from one of these authorities."""

    @model_validator(mode="before")
    @classmethod
    def _usual_for_the_protocol(cls, given: object) -> object:
        if not isinstance(given, dict) or not isinstance(protocol := given.get("protocol"), str):
            return given
        if protocol in SERIAL_PROTOCOLS:
            return {"silent_after_seconds": 15, **given}
        return {"port": _USUAL_PORTS.get(protocol), **given}


class User(Clinician):
    id: UUID
    username: Annotated[str, Field(max_length=64)]
    roles: list[Role]
    disabled: bool = False
    credential_version: int = 1
    """Rises with each new password, which ends the sessions before it."""
    single_sign_on: bool = False
    """She has no password here, and her roles come from the provider's groups."""
    second_factor: bool = False


class SettingChanged(Event):
    """Carries the whole setting, so the latest event with a key is all that a service needs."""

    name: str

    @property
    def order_key(self) -> str:
        return f"{self.type_name()}/{self.name}"


class SiteChanged(SettingChanged):
    """A site was created or changed. `name` is its id."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.admin.site-changed"

    value: Site


class Restored(Message):
    """A restore from a backup has paused a destination. This is what it may get twice once it is resumed."""

    backup_at: Moment
    waiting: int
    """Deliveries that had not arrived at the backup."""
    unqueued: int
    """At most this many more come of changes that were saved by then, and not yet queued."""
    in_doubt: int
    """Records that it would make a second time, so a person is asked about each."""
    stops_heartbeat: bool
    was_paused: bool
    """Somebody had paused it before the backup."""


class DestinationChanged(SettingChanged):
    """A destination was set, or removed when `value` is null."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.admin.destination-changed"

    value: Destination | None
    """Without its secrets."""
    sealed_secrets: str = ""
    restored: Restored | None = None
    """From a restore until it is resumed. Nothing goes to it meanwhile, not even a heartbeat."""


class MonitorChanged(SettingChanged):
    """A monitor was set, or removed when `value` is null."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.admin.monitor-changed"

    value: Monitor | None


class UserChanged(SettingChanged):
    """A user was created or changed. `name` is the user's id."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.admin.user-changed"

    value: User


class Revocation(Message):
    at: Moment


class TokenRevoked(SettingChanged):
    """A token or a session is no longer accepted. `name` is its id, or `device:<id>` for all of a device's."""

    subject: ClassVar[str] = "goldenhour.v1.{site}.admin.token-revoked"

    value: Revocation


class SiteMonitor(Message):
    site: str
    timezone: str
    name: str
    monitor: Monitor

    @property
    def reader(self) -> str:
        """A bedside computer belongs to one site, so no other site's settings reach it."""
        return f"{self.site}/{self.monitor.reader}" if self.monitor.reader else ""


class MonitorList(Message):
    monitors: list[SiteMonitor]


class ListMonitors(Message):
    """Asks for every site's monitors, since `monitor-reader` has no database. The answer is a `MonitorList`."""

    subject: ClassVar[str] = "goldenhour.ask.admin.monitors"
    answer: ClassVar[type[Message]] = MonitorList


class ReloadMonitors(Message):
    """Tells `monitor-reader` to ask for the list now. It answers with an empty object once it has."""

    subject: ClassVar[str] = "goldenhour.ask.monitor-reader.reload"
    answer: ClassVar[type[Message]] = Message

    reader: str = ""
    """All reload, but only this one answers: `site/name`, or empty for the install's own."""
