"""The card in five languages and two calendars."""

import json
from datetime import UTC, datetime
from string import Formatter
from typing import get_args
from uuid import UUID

import pytest

from goldenhour_contracts.cards import FromCrew
from goldenhour_contracts.settings import Language
from goldenhour_pdf_render import wording
from goldenhour_pdf_render.labels import MESSAGES, labels_for
from goldenhour_pdf_render.rendering import render
from tests.pdf.cards import a_full_card, a_site
from tests.pdf.reading import text_of


@pytest.mark.parametrize("language", get_args(Language)[1:])
def test_every_language_has_every_message(language):
    def shape(language):
        messages = json.loads((MESSAGES / f"{language}.json").read_text())
        return {key: {part[1] for part in Formatter().parse(text) if part[1]} for key, text in messages.items() if text}

    assert shape(language) == shape("en")


def test_e3_the_site_chooses_the_calendar_and_the_language_the_digits():
    def clock(minute, language, calendar="jalali"):
        site = a_site(timezone="Asia/Tehran", calendar=calendar)
        return wording.clock(datetime(2025, 3, 20, 20, minute, tzinfo=UTC), site, labels_for(language)).strip("\u200e")

    assert clock(29, "en") == "1403/12/30 23:59:00 UTC+03:30"
    assert clock(31, "fa") == "۱۴۰۴/۰۱/۰۱ ۰۰:۰۱:۰۰ UTC+03:30"
    assert clock(31, "fa", "gregorian").startswith("۲۰۲۵-۰۳-۲۱")


@pytest.mark.parametrize(("language", "temperature"), [("uk", "36,6"), ("zh-TW", "36.6"), ("fa", "۳۶٫۶")])
def test_a_card_is_in_the_sites_language_with_no_character_missing(language, temperature):
    text = text_of(render(a_full_card(), a_site(language=language))["pdf"])

    assert wording.number(36.6, labels_for(language)) == temperature
    assert [word for word in ("U+", "Triage card", "Temperature") if word in text] == []


def test_the_crews_values_are_marked():
    crew = FromCrew(run_key=UUID(int=1), call_sign="K-12", fields=["family_name", "allergies", "temperature"])

    text = text_of(render(a_full_card(from_crew=crew, measured=None), a_site())["pdf"])

    assert "From the ambulance crew K-12 · Family name" in text
    assert "ALLERGIES (from crew)" in text
    assert "36.6 °C from crew" in text
    assert text.count("from crew") == 2
