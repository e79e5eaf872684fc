"""What callers send: bodies, trackers' reports, identifiers, cursors, conditions and tokens."""

import json
import math
from contextlib import contextmanager
from datetime import UTC, datetime
from urllib.parse import parse_qsl
from uuid import UUID
from zoneinfo import ZoneInfo

import httpx
from pydantic import ValidationError

from goldenhour_chassis import bodies, setup_code, tokens
from goldenhour_chassis.addresses import check_url
from goldenhour_chassis.conditions import Conditions
from goldenhour_chassis.courier.search import DeliverySearch, Matching
from goldenhour_chassis.errors import BadRequest, Invalid, PreconditionFailed, Problem, Unauthorized
from goldenhour_chassis.names import is_loopback
from goldenhour_contracts.cards import CardContent, Patient
from goldenhour_contracts.people import Author
from goldenhour_contracts.settings import Site
from goldenhour_hospital_finder.emoc import paging, reading, spelling
from goldenhour_hospital_finder.positions import osmand, pages
from goldenhour_triage import checks
from tests.fuzz.harness import fuzz, storable, text

NOW = datetime(2026, 3, 2, 12, tzinfo=UTC)
SIGNING_KEY = "A" * 43 + "="


@contextmanager
def answerable():
    """A refusal that cannot be written would be a 500 after all."""
    try:
        yield
    except Problem as refusal:
        assert 400 <= refusal.response().status_code < 500
        raise


def test_a_body_that_is_taken_can_be_stored_and_read_back():
    @answerable()
    def read(data):
        card = bodies.parse(CardContent, data)
        assert "\\u0000" not in card.model_dump_json().replace("\\\\", "")
        assert CardContent.model_validate_json(card.model_dump_json()) == card

    patient = {"given_names": ["Adam"], "family_name": "Nowak", "birth_date": "2020-01-01", "national_id": None}
    card = {"visit_id": "v", "level": 2, "triaged_at": "2020-06-19T11:14:38Z", "patient": patient, "history": None}
    fuzz(
        read,
        [card | {"vitals": {"spo2": 97, "temperature": 36.6}, "registration": {"main_book_no": 1}}],
        refuses=Invalid,
    )


def check_fix(fix):
    assert abs(fix.latitude) <= 90
    assert abs(fix.longitude) <= 180
    assert storable(fix.device_id)
    assert fix.at.astimezone(UTC)
    assert all(0 <= (each or 0) < math.inf for each in (fix.speed_kmh, fix.heading, fix.accuracy_metres))


def test_osmand_parameters():
    read = answerable()(lambda data: check_fix(osmand.from_parameters(dict(parse_qsl(text(data))), NOW)))
    samples = [
        "id=7&lat=22.6&lon=120.3&timestamp=1772452800&speed=12.5&bearing=90&accuracy=5",
        "deviceid=a&location=22.6,120.3&timestamp=2026-03-02T20:00:00+08:00&valid=false",
    ]
    fuzz(read, samples, refuses=Invalid)


def test_osmand_bodies():
    @answerable()
    def read(data):
        for fix in osmand.from_body(data, None, NOW):
            check_fix(fix)

    location = {"timestamp": "2026-03-02T12:00:00.000Z", "coords": {"latitude": 22.6, "longitude": 120.3, "speed": 3}}
    fuzz(read, [{"device_id": "7", "location": location}, {"device_id": 7, "location": [location]}], refuses=Invalid)


def test_emoc_bodies():
    @answerable()
    def read(data):
        document = reading.parse(data)
        assert storable(json.dumps(document, ensure_ascii=False, allow_nan=False))
        for value in document.values():
            if moment := spelling.read_time(value, ZoneInfo("Asia/Taipei")):
                assert spelling.read_time(spelling.write_time(moment, UTC), UTC) == moment.replace(microsecond=0)
            if place := spelling.read_place(value):
                assert abs(place.latitude) <= 90
            youngest, oldest = spelling.read_ages(value)
            assert youngest is None or 0 <= youngest <= oldest <= spelling.OLDEST
            assert spelling.read_sex(value) in (None, "male", "female", "unknown")
            assert spelling.read_critical(value) in (None, True, False)

    sent = {"a": "20180502T220000Z", "b": "2018-05-03T06:00:00.5+08:00", "c": "22.6,120.3", "d": "18-64", "e": "男"}
    fuzz(read, [sent], refuses=BadRequest)


def test_a_national_id_from_a_feed_never_stops_a_patient():
    sites = [Site(name="H", national_id_scheme=scheme) for scheme in ("pesel", "iran")]

    def read(data):
        for site in sites:
            patient = checks.acceptable(Patient(national_id=text(data)), site, NOW)
            assert not checks.patient_faults(patient, site, NOW)
            if patient.national_id and not patient.national_id_unverified:
                assert patient.national_id.isascii()
                assert len(patient.national_id) == (11 if site.national_id_scheme == "pesel" else 10)

    fuzz(read, ["44051401359", "049-937089-9", "۰۴۹۹۳۷۰۸۹۹"], refuses=ValidationError)


def test_cursors_give_only_what_the_database_takes():
    def of_emoc(data):
        assert storable(paging._read(text(data))[1])

    def of_positions(data):
        assert 0 <= pages._read(text(data))[2] < 2**31

    def of_deliveries(data):
        matching = Matching("city", wanted := DeliverySearch(before=text(data)), clinical=False)
        matching.past("<", wanted.before)
        assert 0 <= matching.arguments[2] < 2**63

    fuzz(of_emoc, [paging._cursor("n", "2026|高雄")], refuses=BadRequest, cases=200)
    fuzz(of_positions, ["n1772452800000000_12", "p-1_0"], refuses=Invalid, cases=200)
    fuzz(of_deliveries, [f"{1772452800000000:018}.{7:018}.{'a1' * 16}"], refuses=ValidationError, cases=200)


def test_a_condition_is_met_only_by_its_own_revision():
    def read(data):
        assert Conditions(if_match=text(data)).is_news(12, "new", [], differs=True)
        assert b'"12"' in data or b"*" in data

    fuzz(read, ['"12"', '"11", W/"12"'], refuses=PreconditionFailed, cases=200)


def test_a_damaged_token_never_says_anything_else():
    signing_key, verify_key = SIGNING_KEY, "O2onvM62pC1io6jQKm8Nc2UyFXcd4kOmOsBIoYtZ2ik="
    claims = tokens.Claims(jti=UUID(int=1), site="city", roles=["nurse"], author=Author(id="token:1", family_name="T"))
    code = setup_code.make(signing_key, 1000)

    def read(data):
        assert tokens.verify(data.decode("latin-1"), verify_key) == claims

    def read_code(data):
        assert setup_code.is_good(text(data), signing_key, 1000) == (text(data) == code)

    fuzz(read, [tokens.sign(claims, signing_key)], refuses=Unauthorized, cases=300)
    fuzz(read_code, [code], cases=200)


def test_an_address_that_passes_is_encrypted_or_stays_on_this_machine():
    def read(data):
        check_url(text(data), field="url", allow_plain_http=False)
        url = httpx.URL(text(data))
        assert url.scheme == "https" or is_loopback(url.host)

    fuzz(read, ["https://his.test:8443/a?b=1", "http://127.0.0.1:80/", "http://[::1]/"], refuses=Invalid)
