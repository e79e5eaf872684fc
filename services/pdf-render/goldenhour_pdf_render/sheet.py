"""Everything that a card's PDF says, as the data that the templates arrange."""

from typing import Any, TypedDict

from goldenhour_contracts.cards import Card, Registration
from goldenhour_contracts.people import Clinician
from goldenhour_contracts.settings import Site
from goldenhour_contracts.vitals import VitalName
from goldenhour_pdf_render import advice_wording, wording
from goldenhour_pdf_render.ecg_paper import WIDTH, Paper
from goldenhour_pdf_render.ecg_svg import row_svg
from goldenhour_pdf_render.labels import Labels
from goldenhour_pdf_render.printable import Line, Typesetter, is_blank
from goldenhour_pdf_render.wording import digits, facts, in_order, joined

UNITS: dict[VitalName, str] = {
    "systolic": "mmHg",
    "diastolic": "mmHg",
    "mean": "mmHg",
    "heart_rate": "/min",
    "pulse_rate": "/min",
    "respiratory_rate": "/min",
    "spo2": "%",
    "temperature": "°C",
}
SAMPLE = {"S": "symptoms", "A": "allergies", "M": "medications", "P": "past_history", "L": "last_meal", "E": "events"}
IDENTITY = ("family_name", "given_names", "birth_date", "sex", "national_id")
SHORT_LINES, SHORT_EMS = 12, 500
"""Text within both is kept together on one page. Longer text may cross pages."""


class Fact(TypedDict):
    label: str
    value: Line | None
    """None when it is missing; `note` then says so."""
    unit: str
    note: Line | None
    alert: bool
    """The note is a warning."""


def _is_long(lines: list[Line]) -> bool:
    return len(lines) > SHORT_LINES or sum(line["width"] for line in lines) > SHORT_EMS


class Sheet:
    def __init__(self, card: Card, site: Site, labels: Labels, typesetter: Typesetter) -> None:
        self.card, self.site, self.set = card, site, typesetter
        self.labels = labels

    def data(self, paper: Paper | None) -> dict[str, Any]:
        card, labels, signers = self.card, self.labels, self._signers()
        data = {
            "labels": labels,
            "unit": self._unit(),
            "marks": self._marks(),
            "level": {
                "number": card.level,
                "name": labels[f"level.{card.level}"],
                "colour": labels[f"colour.{card.level}"],
            },
            "ticket": self._fact("ticket", card.ticket, column=5),
            "triaged_at": self._fact("triaged_at", wording.clock(card.triaged_at, self.site, labels), column=20),
            "unknown_patient": not self._name(),
            "alias": card.alias and labels["alias"].format(alias=in_order(card.alias, labels)),
            "void": self._void(),
            "names": [
                self._fact("family_name", card.patient.family_name),
                self._fact("given_names", joined(" ", *card.patient.given_names)),
            ],
            "identity": self._identity(),
            "incident": [self._fact("incident", card.incident, column=50)] if card.incident else [],
            "crew": self._crew(),
            "observations": [*map(self._vital, UNITS), *self._assessments()],
            "history": [self._story(letter, name) for letter, name in SAMPLE.items()],
            "advice": [self.set.line(line, 25) for line in advice_wording.lines(card, labels)],
            "ecg": self._ecg(paper),
            "signers": signers,
            "long_signers": _is_long([line for fact in signers for line in (fact["value"], fact["note"]) if line]),
            "references": self._references(),
            "footer": self._footer(),
        }
        return data | {"used_codes": self.set.used_codes}

    def _fact(
        self,
        key: str,
        value: str | None,
        *,
        unit: str = "",
        note: str = "",
        missing: str = "not_recorded",
        alert: bool = False,
        column: float = 12,
    ) -> Fact:
        label = self.labels[key].format(number=digits(self.card.revision, self.labels))
        if value is None or is_blank(value):
            return Fact(label=label, value=None, unit="", note=self.set.line(note or self.labels[missing]), alert=False)
        remark = self.set.line(note) if note else None
        return Fact(label=label, value=self.set.line(value, column), unit=unit, note=remark, alert=alert)

    def _name(self) -> str:
        return joined(", ", self.card.patient.family_name, joined(" ", *self.card.patient.given_names))

    def _unit(self) -> list[Line]:
        site = self.site
        unit_id = site.unit_id and self.labels["unit_id"].format(id=in_order(site.unit_id, self.labels))
        address = joined(", ", site.address, joined(" ", site.postcode, site.city))
        return [self.set.line(facts(self.labels, *row)) for row in ((site.name, site.department), (address, unit_id))]

    def _marks(self) -> list[str]:
        marks = {
            "void_mark": self.card.voided is not None,
            "simulated_mark": wording.is_simulated(self.card),
            "retriage": self.card.retriage_of is not None,
            "revision_mark": self.card.revision > 1,
        }
        return [
            self.labels[key].format(number=digits(self.card.revision, self.labels))
            for key, applies in marks.items()
            if applies
        ]

    def _void(self) -> list[Line] | None:
        void = self.card.voided
        if void is None:
            return None
        name, _ = wording.signer(void.by, self.labels)
        when = facts(self.labels, wording.clock(void.at, self.site, self.labels), name)
        return [self.set.line(text, 25) for text in (self.labels["void_note"], void.reason, when)]

    def _identity(self) -> list[Fact]:
        patient, labels = self.card.patient, self.labels
        born, today = patient.birth_date, wording.local(self.card.triaged_at, self.site).date()
        age = wording.age(born, today, labels) if born else ""
        doubted = patient.national_id_unverified and not is_blank(patient.national_id or "")
        scheme = "none" if doubted else self.site.national_id_scheme
        books = self.card.registration or Registration()
        no_book = "not_recorded" if self.card.registration else "not_registered"
        birthday = wording.day(born, self.site, labels) if born else None
        return [
            self._fact("birth_date", birthday, unit=wording.aside(age, labels)),
            self._fact("sex", patient.sex and labels[f"sex.{patient.sex}"]),
            self._fact(
                "national_id" if scheme == "none" else f"national_id.{scheme}",
                patient.national_id,
                note=labels["unverified"] if doubted else "",
                alert=doubted,
                column=11,
            ),
            *(
                self._fact(key, None if number is None else str(number), missing=no_book, column=9)
                for key, number in (("main_book_no", books.main_book_no), ("ward_book_no", books.ward_book_no))
            ),
        ]

    def _is_crews(self, name: str) -> bool:
        return self.card.from_crew is not None and name in self.card.from_crew.fields

    def _crew(self) -> Line | None:
        """The ambulance, and the identity data that is its crew's word. Vitals and history are marked in place."""
        crew, labels = self.card.from_crew, self.labels
        if crew is None:
            return None
        if crew.undone:
            return self.set.line(labels["crew.undone"], 25)
        identity = joined(", ", *(labels[name] for name in IDENTITY if self._is_crews(name)))
        taken = None
        if crew.vitals_at and any(map(self._is_crews, UNITS)):
            taken = f"{labels['crew.vitals_at']}: {wording.clock(crew.vitals_at, self.site, labels)}"
        heading = joined(" ", labels["crew"], crew.call_sign and in_order(crew.call_sign, labels))
        return self.set.line(facts(labels, heading, identity, taken), 25)

    def _vital(self, name: VitalName) -> Fact:
        value, measured = getattr(self.card.vitals, name), self.card.measured
        if value is None:
            return self._fact(name, None, missing="not_taken")
        source = "crew" if self._is_crews(name) else "typed"
        if measured and name in measured.fields:
            source = "simulated" if measured.simulated else "monitor"
        text, note = wording.number(value, self.labels), self.labels[f"source.{source}"]
        return self._fact(name, text, unit=UNITS[name], note=note, alert=source == "simulated")

    def _assessments(self) -> list[Fact]:
        card, labels = self.card, self.labels
        if card.pain == -1:
            pain = self._fact("pain", None, missing="pain.unassessable")
        else:
            pain = self._fact(
                "pain", None if card.pain is None else digits(card.pain, labels), unit=digits("/10", labels)
            )
        return [
            pain,
            self._fact("avpu", card.avpu, note=labels[f"avpu.{card.avpu}"] if card.avpu else ""),
            self._fact("oxygen", card.oxygen and labels[f"oxygen.{card.oxygen}"]),
        ]

    def _story(self, letter: str, name: str) -> dict[str, Any]:
        lines = self.set.lines(getattr(self.card.history, name))
        source = self.labels["source.crew"] if self._is_crews(name) else ""
        return {
            "letter": letter,
            "label": joined(" ", self.labels[name], wording.aside(source, self.labels)),
            "lines": lines,
            "missing": self.labels["allergies.missing" if name == "allergies" else "not_recorded"],
            "long": _is_long(lines),
        }

    def _ecg(self, paper: Paper | None) -> dict[str, Any] | None:
        if paper is None or self.card.ecg is None:
            return None
        caption = wording.ecg_caption(self.card, self.card.ecg, self.site, self.labels, clipped=paper.clipped)
        return {
            "caption": self.set.line(facts(self.labels, *caption), 25),
            "width": WIDTH,
            "height": paper.height,
            "rows": [{"starts_at": row.starts_at, "svg": row_svg(paper, row)} for row in paper.rows],
        }

    def _signers(self) -> list[Fact]:
        def signer(key: str, person: Clinician) -> Fact:
            name, qualifications = wording.signer(person, self.labels)
            return self._fact(key, name, note=qualifications)

        reviser = [signer("revised_by", self.card.saved_by)] if self.card.revision > 1 else []
        return [signer("clinician", self.card.clinician), *reviser]

    def _references(self) -> list[Fact]:
        card = self.card
        values = {
            "saved_at": wording.clock(card.saved_at, self.site, self.labels),
            "monitor": card.measured and card.measured.monitor,
            "retriage_of": card.retriage_of and str(card.retriage_of),
            "visit": card.visit_id,
        }
        return [self._fact(key, value, column=25) for key, value in values.items() if value]

    def _footer(self) -> dict[str, Any]:
        card, patient, labels = self.card, self.card.patient, self.labels
        revision = labels["revision"].format(number=digits(card.revision, labels))
        national_id = joined("", patient.national_id)
        parts = [
            (self._name() or joined(" ", labels["unknown_patient"], card.alias), 22),
            (wording.day(patient.birth_date, self.site, labels) if patient.birth_date else "", 7),
            (national_id, 9),
            (labels["unverified"] if national_id and patient.national_id_unverified else "", 12),
            (joined("", card.ticket), 7),
            (f"ESI {card.level}", 4),
        ]
        return {
            "patient": [self.set.line(text, limit + 1, limit=limit) for text, limit in parts if text],
            "card": f"{labels['card']} {in_order(str(card.id), labels)}, {revision}",
        }
