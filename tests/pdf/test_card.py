"""What the card says."""

import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from string import Formatter
from typing import get_args
from uuid import UUID

import pytest

from goldenhour_contracts.settings import Language
from goldenhour_pdf_render import wording
from goldenhour_pdf_render.labels import MESSAGES, labels_for
from goldenhour_pdf_render.rendering import render
from tests.pdf.cards import DOCTOR, a_full_card, a_site, an_empty_card
from tests.pdf.reading import pages_of, text_of


def said(card, layout="full", **site) -> str:
    return text_of(render(card, a_site(**site), layout)["pdf"])


@pytest.mark.parametrize("language", get_args(Language))
def test_a_full_revised_retriage_fits_one_page(language):
    card = a_full_card(revision=2, saved_by=DOCTOR, retriage_of=UUID(int=1), oxygen="advanced_airway")

    assert len(pages_of(render(card, a_site(language=language))["pdf"])) == 1


@pytest.mark.parametrize("layout", ["full", "plain", "bare"])
def test_every_layout_holds_every_fact(layout):
    card = a_full_card()

    text = said(card, layout)

    facts = [
        *("Szpital Miejski", "Szpitalny Oddział Ratunkowy", "ul. Długa 12, 90-001 Łódź", "Unit no. 117"),
        *("Nowak", "Adam Tomasz", "1961-03-09 (59 y)", "male", "61030912359", "12345", "678901", "R007"),
        *("ESI 2", "Emergent", "orange", "2020-06-19 13:14:38 UTC+02:00", "7 /10", "alert", "Reservoir mask"),
        *("158 mmHg", "94 mmHg", "115 mmHg", "93 %", "104 /min", "103 /min", "22 /min", "36.6 °C"),
        *("mgr piel. Anna Wrona", "licence no. 1234567P", "pielęgniarstwo ratunkowe", card.visit_id, str(card.id)),
        *(" ".join(story.split()) for story in card.history.model_dump().values()),
    ]
    assert [fact for fact in facts if fact not in text] == []
    assert text.index("Penicylina") < text.index("Ból zamostkowy")
    assert [mark for mark in ("RETRIAGE", "REVISION", "SIMULATED", "UNVERIFIED", "UNKNOWN", "U+") if mark in text] == []


def test_each_vital_says_where_it_came_from():
    text = said(a_full_card())

    assert "Heart rate 104 /min from monitor" in text and "Pulse 103 /min typed" in text


def test_simulated_values_are_marked_wherever_they_appear():
    text = said(a_full_card(measured={"monitor": "demo", "fields": ["spo2"], "simulated": True}))

    assert "SIMULATED DATA" in text and "93 % SIMULATED" in text and "ECG · SIMULATED" in text
    assert "104 /min typed" in text and "from monitor" not in text


def test_a_missing_value_never_looks_like_a_normal_one():
    text = said(an_empty_card(history={"allergies": " \n\u200b "}))

    assert text.count("UNKNOWN PATIENT") == 2 and text.count("not taken") == 8 and text.count("not registered") == 2
    for missing in ("Pain", "AVPU", "Oxygen", "Sex", "Ticket"):
        assert f"{missing} not recorded" in text
    assert "does not mean that there are none" in text and "no strip recorded" in text
    assert "mmHg" not in text


def test_zero_is_a_value():
    text = said(an_empty_card(pain=0, vitals={"pulse_rate": 0}, oxygen="none", registration={"main_book_no": 0}))

    for value in ("Pulse 0 /min", "Pain 0 /10", "Oxygen None given", "Main register no. 0"):
        assert value in text


def test_pain_that_cannot_be_assessed_is_no_score():
    assert "Pain cannot be assessed" in said(an_empty_card(pain=-1))


def test_a_revised_retriage_names_the_first_card_and_both_people():
    text = said(a_full_card(revision=3, saved_by=DOCTOR, retriage_of=UUID(int=1)))

    assert "RETRIAGE" in text and "REVISION 3" in text and str(UUID(int=1)) in text
    assert "Triaged by mgr piel. Anna Wrona" in text and "Revision 3 saved by lek. Piotr Sowa" in text


def test_an_unverified_identifier_is_marked_each_time_and_not_called_a_pesel():
    text = said(an_empty_card(patient={"national_id": "14310710031", "national_id_unverified": True}))

    assert text.count("14310710031 UNVERIFIED") == text.count("14310710031") == 2 and "PESEL" not in text


def test_the_hour_that_autumn_repeats_is_told_apart():
    text = said(an_empty_card(triaged_at="2026-10-25T00:55:00Z", saved_at="2026-10-25T01:04:00Z"))

    assert "2026-10-25 02:55:00 UTC+02:00" in text and "2026-10-25 02:04:00 UTC+01:00" in text


def test_e4_age_is_counted_on_the_sites_calendar():
    assert "(0 d)" in said(an_empty_card(triaged_at="2026-07-14T22:20:00Z", patient={"birth_date": "2026-07-15"}))


@pytest.mark.parametrize(
    ("born", "age"),
    [
        ("2026-07-16", ""),
        ("2026-04-16", "90 d"),
        ("2026-04-15", "3 mo"),
        ("2024-07-16", "23 mo"),
        ("2008-07-16", "17 y"),
    ],
)
def test_age_is_in_whole_units_that_suit_it(born, age):
    assert wording.age(date.fromisoformat(born), date(2026, 7, 15), labels_for("en")) == age


def test_labels_follow_the_sites_language_and_fall_back_on_english():
    polish = said(a_full_card(), language="pl")

    assert "Karta segregacji medycznej" in polish and "36,6 °C" in polish
    assert labels_for("de") == labels_for("en")


@pytest.mark.parametrize("file", sorted(MESSAGES.glob("*.json")), ids=lambda file: file.stem)
def test_a_translation_has_every_message_with_the_same_blanks(file):
    def blanks(labels):
        return {key: {field for _, field, _, _ in Formatter().parse(text) if field} for key, text in labels.items()}

    assert blanks(json.loads(file.read_text(encoding="utf-8"))) == blanks(labels_for("en"))


def test_the_same_card_gives_the_same_bytes_on_any_thread_after_any_other_card():
    cards = [a_full_card(), an_empty_card(), a_full_card(history={"events": "胸痛 درد"})]
    first = [render(card, a_site()) for card in cards]

    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(lambda card: render(card, a_site()), cards * 3)) == first * 3


def test_an_iranian_national_code_is_called_one():
    text = said(an_empty_card(patient={"national_id": "1234567891"}), national_id_scheme="iran")

    assert "national code" in text.lower() and "1234567891" in text and "PESEL" not in text
