"""Which of a card's documents a destination takes."""

from goldenhour_contracts.destinations import CardDestination, StandardDestination, WarehouseDestination
from goldenhour_formats import topsor

DOCUMENT_FIELDS = {"pdf": topsor.PDF_FIELD, "ecg": topsor.ECG_FIELD}

TakesCards = CardDestination | StandardDestination


def documents_wanted(destination: TakesCards, *, has_ecg: bool = True) -> list[str]:
    if isinstance(destination, StandardDestination):
        return ["pdf"] if destination.include_pdf else []
    if isinstance(destination, WarehouseDestination) and destination.pseudonymise:
        return []
    taken = [kind for kind, code in DOCUMENT_FIELDS.items() if topsor.is_on(destination.fields, code)]
    return [kind for kind in taken if kind != "ecg" or has_ecg]
