"""What outside systems answer. An answer that raised would be sent again and again."""

import base64
import math
import uuid
from datetime import UTC, datetime

import httpx

from goldenhour_chassis.central_session import seconds_to_use
from goldenhour_chassis.courier.channel import Delivered
from goldenhour_chassis.courier.http import Reply, retry_after
from goldenhour_chassis.courier.http_transport import text_of
from goldenhour_contracts.handovers import CallHandedOver
from goldenhour_dispatch.maps import nominatim
from goldenhour_formats.ems import refusals
from goldenhour_formats.soap import wsdl
from goldenhour_formats.soap.endpoint import WsdlError
from goldenhour_formats.standards import fhir_replies
from goldenhour_heartbeat import cards, replies
from goldenhour_his_exporter.soap.faults import find_fault
from goldenhour_his_exporter.ssh import offer
from goldenhour_hislive_sync.sending.replies import judge
from goldenhour_hospital_finder.advice import travel
from tests.ems.test_heartbeat_rules import CARD
from tests.exports.test_soap_reading import CLIENT_FAULT, WRAPPED, described
from tests.fuzz.harness import fuzz, storable, text

NOW = datetime(2026, 3, 2, 12, tzinfo=UTC)


def test_soap_faults():
    def read(data):
        if fault := find_fault(data):
            assert storable(fault.code, fault.words)

    fuzz(read, [CLIENT_FAULT, b"Warning: in line 3\n" + CLIENT_FAULT])


def test_wsdls():
    def read(data):
        assert wsdl.read_uploaded(text(data), "send").operation

    wrapped = described(
        schema=f'<s:element name="send">{WRAPPED}</s:element>', part='name="p" element="h:send"', style="document"
    )
    fuzz(read, [described(), wrapped], refuses=WsdlError, cases=150)


def test_an_ssh_servers_offer():
    def read(data):
        assert all(name.isprintable() for names in offer.read_offer(data).values() for name in names)

    names = b"curve25519-sha256,ext-info-s"
    fuzz(read, [bytes(17) + (len(names).to_bytes(4) + names) * 10], cases=200)


def test_fhir_answers():
    def read(data):
        said = fhir_replies.read_reply(data)
        assert said.failed or not said.passing
        assert not said.failed or said.words
        assert fhir_replies.unfit(data) or b"CapabilityStatement" in data

    issue = {"severity": "error", "code": "timeout", "details": {"text": "No"}, "expression": ["Patient"]}
    outcome = {"resourceType": "OperationOutcome", "issue": [issue]}
    bundle = {"resourceType": "Bundle", "entry": [{"response": {"status": "409 Conflict", "outcome": outcome}}]}
    fuzz(read, [outcome, bundle, {"resourceType": "CapabilityStatement", "fhirVersion": "4.0.1"}])


def test_the_central_databases_refusals():
    def read(data):
        for kind in refusals.OURS:
            found = refusals.read(kind, text(data))
            assert found
            # They are shown in a JSON answer, and searched for.
            assert all(refusal.words and storable(refusal.words) for refusal in found)

    said = {"patient": {"age": ["Bad age: 200"]}, "non_field_errors": ["mis_id is required"]}
    fuzz(read, [said, [{}, {"mkx": ["MKX does not exist"]}]], cases=300)
    assert refusals.read("crew", "x" * 1_000_000)  # Would take hours if each letter began the search anew.


def test_a_heartbeats_reply_and_the_calls_in_it():
    def read(data):
        for status in (200, 400):
            finding = replies.judge(status, data, service_code="10", sent_at=NOW, took=0.1)
            assert storable(finding.answered_as)
            assert math.isfinite(finding.clock_difference or 0)
        for item in replies.intercalls(data):
            event = cards.handed_over(item, uuid.UUID(int=1), "central", NOW)
            assert CallHandedOver.model_validate_json(event.model_dump_json()) == event

    beat = [{"mis_id": 10, "timestamp": "2026-03-02T14:00:00"}]
    fuzz(read, [{"Heartbeat": beat, "Intercall": {"mis_from": 9, "CallCard": CARD}}, ["too old: 61"]], cases=300)


def test_only_the_gateways_id_for_our_item_counts_as_delivered():
    def read(data):
        for status in (200, 400):
            verdict = judge(Reply(status, httpx.Headers(), data, text(data)), "ab", NOW)
            if isinstance(verdict.outcome, Delivered):
                assert (status, verdict.result.local_id.lower(), verdict.result.is_error) == (200, "ab", False)
                assert verdict.result.composition_uid
            if verdict.result:
                assert "\\u0000" not in verdict.result.model_dump_json().replace("\\\\", "")

    item = {
        "LocalId": "AB",
        "IsError": False,
        "StatusCode": 200,
        "CompositionUid": "c",
        "ErrorMessage": "",
        "RecordVersion": 1,
    }
    fuzz(read, [{"result": {"data": {"Result": [item]}}, "status": {"statusCode": 200, "message": "ok"}}])


def test_a_routing_servers_table():
    def read(data):
        seconds = travel._seconds(data, 2, outward=True)
        assert len(seconds) == 2
        assert all(each is None or 0 <= each <= travel.LONGEST_SECONDS for each in seconds)

    ends = [{"distance": 4.5}, {"distance": 2500}]
    fuzz(
        read,
        [{"code": "Ok", "durations": [[61.5, None]], "sources": ends[:1], "destinations": ends}],
        refuses=ValueError,
    )


def test_a_geocoders_places():
    def read(data):
        for address in nominatim.addresses(data):
            assert abs(address.point.latitude) <= 90
            assert address.model_dump_json()

    place = {
        "lat": "50.45",
        "lon": "30.52",
        "display_name": "Київ",
        "address": {"road": "Хрещатик", "postcode": "01001"},
    }
    fuzz(read, [[place]], refuses=(ValueError, RecursionError))


def test_retry_after():
    def read(data):
        assert (retry_after(text(data), NOW) or 0) >= 0

    fuzz(read, ["120", "Mon, 02 Mar 2026 12:02:00 GMT", "Monday, 02-Mar-26 12:02:00 +0100", "Mon Mar  2 12:02:00 2026"])


def test_an_answer_is_text_whatever_character_set_it_names():
    def read(data):
        response = httpx.Response(200, headers=[(b"content-type", data)])
        assert isinstance(text_of(b"OK \xff", response), str)

    fuzz(
        read,
        [f"text/xml; charset={name}" for name in ("windows-1250", '"UTF-8"', "undefined", "base64", "idna")],
        cases=200,
    )


def test_an_outside_tokens_life():
    def read(data):
        assert 0 <= seconds_to_use(f"head.{base64.urlsafe_b64encode(data).decode()}.signature", 1000) <= 3600
        assert 0 <= seconds_to_use(text(data), 1000) <= 3600

    fuzz(read, [{"exp": 1600}], cases=200)
