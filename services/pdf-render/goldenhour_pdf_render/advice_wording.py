"""How a card's advice, and the nurse's reason for another level, are put into words."""

from goldenhour_contracts.advice import Advice, Finding, News2, Note
from goldenhour_contracts.cards import Card
from goldenhour_pdf_render.labels import Labels
from goldenhour_pdf_render.wording import digits, facts, joined, number


def lines(card: Card, labels: Labels) -> list[str]:
    advice = card.advice
    reason = _level_reason(card, labels)
    if advice is None:
        return reason
    notes = [_finding(note, labels) for note in advice.notes if note.prominent]
    scale = labels["news2.scale_2"] if card.assessment.spo2_scale == 2 else ""
    return [*reason, facts(labels, _esi(advice, labels), *notes), facts(labels, _news2(advice.news2, labels), scale)]


def _level_reason(card: Card, labels: Labels) -> list[str]:
    given = card.level_reason
    less_urgent = card.advice is not None and card.level > card.advice.level
    if given is None and not less_urgent:
        return []
    why = joined(": ", labels[f"reason.{given.code}"], " ".join(given.text.split())) if given else labels["reason.none"]
    return [f"{labels['reason.less_urgent' if less_urgent else 'reason']} {why}"]


def _esi(advice: Advice, labels: Labels) -> str:
    # Resources that nobody assessed count as none, and "level 5" on that ground alone would mislead a reader.
    reasons = [reason for reason in advice.reasons if reason.rule != "C" or "resources" not in advice.missing]
    found = [
        joined(", ", *(_finding(finding, labels) for finding in (reason, *reason.also)))
        + (f" ({labels['advice.consider']})" if reason.force == "consider" else "")
        for reason in reasons
        if reason.level == advice.level
    ]
    verdict = labels["advice.level" if found else "advice.no_level"].format(edition=advice.edition, level=advice.level)
    missing = joined(", ", *(labels[f"input.{name}"] for name in advice.missing))
    return facts(labels, verdict, *found, missing and labels["advice.missing"].format(inputs=missing))


def _finding(finding: Finding | Note, labels: Labels) -> str:
    value, limit = (number(it, labels) if isinstance(it, int | float) else it for it in (finding.value, finding.limit))
    return labels[f"finding.{finding.code}"].format(value=value, limit=limit)


def _news2(news2: News2, labels: Labels) -> str:
    if news2.withheld:
        return f"{labels['news2']} {labels[f'news2.{news2.withheld}']}"
    score = joined(", ", digits(news2.score, labels), news2.risk and labels[f"news2.{news2.risk}"])
    if not news2.at_least:
        return f"{labels['news2']} {score}"
    missing = joined(", ", *(labels[f"input.{row}"] for row in news2.missing))
    least = f"{labels['news2']} {labels['news2.at_least']} {score}"
    return facts(labels, least, labels["advice.missing"].format(inputs=missing))
