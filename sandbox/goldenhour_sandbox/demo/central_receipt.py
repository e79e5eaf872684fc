"""What the central EMS database must hold of the walk's call."""

from itertools import groupby

from goldenhour_sandbox.central import Central
from goldenhour_sandbox.demo import centre_fiction as centre

STAGES = [
    *("Оператор103", "Диспетчер напрямку", "Бригада", "На виїзді", "У пацієнта"),
    *("Транспортування", "У лікарні", "Повертаються", "Архів"),
]
RECEIVED = f"all {len(STAGES)} stages in order, and the medical record"


def faults(central: Central, earlier: set[str]) -> list[str]:
    caller = centre.CALL["caller_number"]
    cards = [card for card in central.cards.values() if card["caller_number"] == caller]
    if not (cards := [card for card in cards if card["call_card_id"] not in earlier]):
        return ["it has no card for the call"]
    card_id, found = cards[-1]["call_card_id"], []
    if sum(card["mis_call_card_id"] == cards[-1]["mis_call_card_id"] for card in cards) > 1:
        found.append("it has more than one card for the call")
    if (stages := [stage for stage, _ in groupby(central.stages(card_id))]) != STAGES:
        found.append(f"the card's stages are {', '.join(stages)}")
    records = [record for record in central.records.values() if record["call_card_id"] == card_id]
    if len(records) != 1:
        return [*found, f"the card has {len(records)} medical records"]
    arrived = (records[0]["patient"] or {}).get("family_name"), [row["mkx"] for row in records[0].get("diagnosis", ())]
    if arrived != (centre.RECORD["patient"]["family_name"], [row["code"] for row in centre.RECORD["diagnoses"]]):
        found.append("the medical record differs from the saved one")
    return found
