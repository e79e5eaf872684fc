from datetime import UTC, datetime
from email import message_from_bytes, policy
from string import Formatter
from typing import get_args
from uuid import uuid4

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from goldenhour_admin.alerts import rules, transports, wording
from goldenhour_admin.alerts.rules import Sight, Silence, Subject, Trouble, Watched
from goldenhour_admin.alerts.store import Alert
from goldenhour_contracts.alerts import BusyLink
from goldenhour_contracts.settings import Language, Site
from goldenhour_triage import dashboard_sheet

WATCHED = Watched(
    destinations={"his": "his-exporter", "queue": "his-exporter"},
    monitors={"bay-1": "monitor-reader", "bay-2": "monitor-reader"},
)
EXPORTER, READER = (Subject("city", "service", name) for name in ("his-exporter", "monitor-reader"))
BAYS = [Subject("city", "monitor", name) for name in WATCHED.monitors]


def link(state, waiting=0, oldest=0, parked=0):
    return BusyLink(
        site="city", destination="his", state=state, waiting=waiting, parked=parked, oldest_waiting_seconds=oldest
    )


def troubles(sight):
    verdicts = rules.judge_site("city", WATCHED, sight)
    return {(subject.topic, subject.name) for subject, verdict in verdicts.items() if isinstance(verdict, Trouble)}


@pytest.mark.parametrize(
    ("seen", "verdict"),
    [
        (None, "fine"),
        (link("ok", 40, 120), "fine"),
        (link("ok", 40, 121), Trouble("waiting", 121, 40)),
        (link("refused", 1, 3), Trouble("refused", 3, 1)),
        (link("down", 5, 119), "unclear"),
        (link("down", 5, 121), Trouble("down", 121, 5)),
        (link("down"), "unclear"),
        (link("untested", 5, 30), "unclear"),
        (link("paused", 5, 30), "unclear"),
        (link("paused", 5, 121), Trouble("paused", 121, 5)),
    ],
)
def test_a_link_fails_when_refused_or_late_and_is_fine_only_on_evidence(seen, verdict):
    assert rules.judge_link(seen, 120) == verdict


def test_a_parked_card_does_not_hide_an_outage():
    sight = Sight(None, {"his-exporter": {("city", "his"): link("down", 3, 500, parked=1)}}, {})

    assert troubles(sight) == {("link", "his"), ("parked", "his")}


def test_a_silent_service_or_bus_is_one_alert_and_ends_none():
    silent = Sight(None, {}, dict.fromkeys([EXPORTER, READER, *BAYS], Silence(5000, 9000)))

    assert troubles(silent) == {("service", "his-exporter"), ("service", "monitor-reader")}
    assert troubles(Sight(5000, {}, {})) == {("bus", "")}
    assert set(rules.judge_site("city", WATCHED, Sight(59, {}, {})).values()) == {"unclear"}


def test_nothing_is_blamed_for_a_time_in_which_we_could_not_hear_it():
    def after_listening(seconds):
        return troubles(Sight(None, {}, {READER: Silence(1, seconds), BAYS[0]: Silence(5000, seconds)}))

    assert (after_listening(900), after_listening(901)) == (set(), {("monitor", "bay-1")})


def test_each_relapse_asks_for_a_longer_proof_up_to_an_hour():
    assert [rules.proof_seconds(60, relapses) for relapses in (0, 1, 2, 3, 900)] == [60, 240, 960, 3600, 3600]


def test_every_language_has_every_message_with_the_same_placeholders():
    def shape(words):
        return {key: {name for _, name, _, _ in Formatter().parse(text) if name} for key, text in words.items()}

    for words in (wording.WORDS, dashboard_sheet.WORDS):
        assert [language for language in get_args(Language) if shape(words[language]) != shape(words["en"])] == []


def test_a_notice_is_in_the_sites_language_and_time():
    since = datetime(2026, 7, 1, 10, 5, tzinfo=UTC)
    facts = {"topic": "link", "name": "his", "cause": "refused", "count": 7, "since": since, "relapses": 0}
    alert = Alert(id=uuid4(), site="city", fine_since=None, ended_at=None, ending=None, **facts)

    assert wording.about(alert, Site(name="Szpital", timezone="Europe/Warsaw", language="pl")).text.splitlines() == [
        "Goldenhour, Szpital: awaria odbiorcy his",
        "Odrzuca nasze dane logowania. Popraw je w konsoli.",
        "Od: 2026-07-01 12:05 CEST",
        "Oczekujące: 7",
    ]


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.sampled_from([*"aŻ院 :?=_<\r\n\t\x0b\x85", "=?utf-8?q?", "=0A", "?="]), min_size=1, max_size=25))
@example("A\r\nBcc: other@hospital.test")
@example("=?utf-8?q?A=0D=0ABcc:_other@hospital.test?=")
@example("A\u2028Bcc: other@hospital.test\x85\n\nbody")
def test_a_sites_name_stays_inside_the_subject(pieces):
    notice = wording.trial("city", Site(name="".join(pieces)))

    sent = transports.letter("from@hospital.test", "it@hospital.test", uuid4(), notice).as_bytes()

    read = message_from_bytes(sent, policy=policy.default)
    assert read.keys()[:6] == ["From", "To", "Subject", "Date", "Message-ID", "Auto-Submitted"]
    assert len(read.keys()) == 9
    assert "".join(read["Subject"].split()) == "".join(notice.title.split())
