"""Reads the body of a 400, in each of its forms, and finds the field to blame."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from goldenhour_contracts.medical_records import MedicalRecord
from goldenhour_formats.ems.call_bodies import sent_diagnoses, sent_handovers
from goldenhour_formats.ems.field_names import DIAGNOSIS, HOSPITAL, OURS

# Without \b, a long word would be read again from each of its letters.
_NAMES_A_FIELD = re.compile(
    r"Bad (?:mis_id:)?(\w+):|\b(\w+) is unknown|\b(\w+) or crew_comment required"
    r"|\b(\w+) (?:does not exist|(?:is )?required|must be in staff list)"
)
_DEEPEST = 8


class Refusal(NamedTuple):
    field: str | None
    words: str


def parse(text: str) -> Any:
    """Text that is not JSON stays text."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text


def record_is_gone(text: str) -> bool:
    """Whether this refusal of a medical record means that the central database has none under its id."""
    return isinstance(parse(text), list) or "Bad MedRecord ID" in text


def id_is_unknown(text: str) -> bool:
    return "Bad MedRecord ID" in text or "Bad CallCard in URL" in text


def _messages(value: Any, path: tuple[str, ...] = (), depth: int = 0) -> Iterator[tuple[tuple[str, ...], str]]:
    if depth > _DEEPEST:
        return
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _messages(inner, path if key == "non_field_errors" else (*path, key), depth + 1)
    elif isinstance(value, list):
        for inner in value:
            yield from _messages(inner, path, depth + 1)
    elif value is not None and str(value).strip():
        yield path, str(value).strip()


def _field(kind: str, path: tuple[str, ...], words: str) -> str | None:
    ours = OURS[kind]
    if found := _NAMES_A_FIELD.search(words):
        name = next(filter(None, found.groups()))
        if field := ours.get(".".join((*path, name))):
            return field
        fields = {field for theirs, field in ours.items() if theirs.rpartition(".")[2] == name}
        if len(fields) == 1 and not (path and path[0] in ours):
            return fields.pop()
    prefixes = (".".join(path[:length]) for length in range(len(path), 0, -1))
    return next((ours[prefix] for prefix in prefixes if prefix in ours), None)


def _entry_field(record: MedicalRecord, place: int, count: int, path: tuple[str, ...], words: str) -> str | None:
    """The array form does not say which list it is about, so its keys, its words and its length must."""
    key = path[0] if path else "mkx" if "MKX" in words else ""
    lists = [("diagnoses", DIAGNOSIS, sent_diagnoses(record)), ("handovers", HOSPITAL, sent_handovers(record))]
    fitting = [it for it in lists if key in it[1]] or [it for it in lists if len(it[2]) == count]
    if len(fitting) != 1 or place >= len(fitting[0][2]):
        return None
    name, fields, sent = fitting[0]
    return f"{name}.{sent[place]}" + (f".{fields[key]}" if key in fields else "")


def read(kind: str, text: str, record: MedicalRecord | None = None) -> list[Refusal]:
    """Never empty. `record` is the medical record that was refused, if it was one."""
    body = parse(text)
    if isinstance(body, list) and record:
        found = [
            Refusal(_entry_field(record, place, len(body), path, words), words)
            for place, entry in enumerate(body)
            for path, words in _messages(entry)
        ]
    else:
        unsaid = "members" if isinstance(body, list) and kind == "crew" else None
        found = []
        for path, words in _messages(body):
            field = _field(kind, path, words) or unsaid
            found.append(Refusal(field, words if field or not path else f"{'.'.join(path)}: {words}"))
    found = found or [Refusal(None, text.strip() or "The central database gave no reason.")]
    # JSON's escapes can spell what no answer of ours could carry.
    return [Refusal(field, re.sub("[\x00\ud800-\udfff]", "\ufffd", words)) for field, words in found]
