"""Writes a patient's export: one ZIP, with an index that a person can read. Pure, and slow enough for a thread."""

import io
import json
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from html import escape
from zoneinfo import ZoneInfo

from goldenhour_admin.privacy.gathering import Manifest, folder_of
from goldenhour_admin.privacy.index_words import words_in
from goldenhour_admin.privacy.reporting import AccessReport
from goldenhour_contracts.disclosure import FoundRecord, Sending
from goldenhour_contracts.settings import Site

_HEAD = """<meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.45 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2rem; } table { border-collapse: collapse; width: 100%; }
th, td { border-top: 1px solid #ccc; padding: .25rem .5rem; text-align: start; vertical-align: top; }
td { overflow-wrap: anywhere; white-space: pre-wrap; } .facts th { width: 40%; font-weight: normal; color: #555; }
.warning { border: 2px solid #b3261e; padding: 0 1rem; margin: 1rem 0; }
</style>"""


def _text(value: object) -> str:
    return f"<bdi>{escape(str(value))}</bdi>"


def _table(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    body = "".join(f"<tr>{''.join(f'<td>{_text(cell)}</td>' for cell in row)}</tr>" for row in rows)
    return f"<table><tr>{''.join(f'<th>{escape(head)}</th>' for head in heads)}</tr>{body}</table>" if body else "<p>—"


def _links(paths: Iterable[str], folder: str = "") -> str:
    items = (f'<li><a href="{escape(path)}">{_text(path.removeprefix(folder))}</a>' for path in paths)
    return f"<ul>{''.join(items)}</ul>"


def _warning(lead: str, items: Sequence[str]) -> str:
    listed = "".join(f"<li>{_text(item)}" for item in items)
    return f'<div class="warning"><p><b>{escape(lead)}</b><ul>{listed}</ul></div>' if items else ""


def _facts(value: object, name: str = "") -> list[tuple[str, object]]:
    """Each value that is not empty, under the names that lead to it."""
    if isinstance(value, dict):
        return [it for key, part in value.items() for it in _facts(part, f"{name} / {key}" if name else key)]
    if isinstance(value, list):
        if any(isinstance(part, dict | list) for part in value):
            return [it for place, part in enumerate(value, 1) for it in _facts(part, f"{name} {place}")]
        value = ", ".join(map(str, value))
    return [] if value in (None, "") else [(name.replace("_", " "), value)]


def _record(record: FoundRecord, files: Mapping[str, bytes], heading: str) -> str:
    """A card is read as its PDF. Any other record's newest revision is spelt out."""
    folder = folder_of(record)
    facts = _facts(json.loads(files.get(f"{folder}{record.kind}.json", b"{}")))
    rows = "".join(f"<tr><th>{_text(name)}</th><td>{_text(value)}</td></tr>" for name, value in facts)
    who = " · ".join(_text(it) for it in (record.name, record.birth_date, record.national_id) if it)
    links = _links(sorted(path for path in files if path.startswith(folder)), folder)
    spelt = f'<details><summary>{record.kind}.json</summary><table class="facts" dir="ltr">{rows}</table></details>'
    return f"<h2>{heading}</h2><p>{who}{links}{spelt if rows else ''}"


def index(site: Site, manifest: Manifest, report: AccessReport, files: Mapping[str, bytes]) -> str:
    say, zone = words_in(site.language), ZoneInfo(site.timezone)

    def when(moment: datetime) -> str:
        return moment.astimezone(zone).strftime("%Y-%m-%d %H:%M:%S")

    def what(sending: Sending) -> str:
        kind = sending.records[0].kind
        part = sending.what if sending.what != kind else ""
        revision = f"{say['revision']} {sending.revision}" if sending.revision else ""
        return ", ".join(filter(None, (say[kind], say.get(part, part), revision)))

    folders = tuple(folder_of(record) for record in manifest.records)
    parts = [
        f'<!doctype html><html lang="{site.language}" dir="{"rtl" if site.language == "fa" else "ltr"}">{_HEAD}',
        f"<title>{escape(say['title'])}</title><h1>{escape(say['title'])}</h1>",
        f"<p>{_text(site.name)} · {_text(when(manifest.made_at))} · {_text(site.timezone)}",
        _warning(say["incomplete"], [*manifest.unanswered, *manifest.missing]),
        _warning(say["withheld"], [f"{say[it.what]} {it.id}" for it in manifest.withheld]),
        *(
            _record(it, files, f"{escape(say[it.kind])} {_text(it.label)} · {_text(when(it.at))}")
            for it in manifest.records
        ),
        f"<h2>{escape(say['sent'])}</h2>",
        _table(
            [say[head] for head in ("when", "who", "what", "state")],
            ((when(it.at), it.name, what(it), say[it.state]) for it in report.sendings),
        ),
        f"<h2>{escape(say['seen'])}</h2><p>{escape(say['limits'])}",
        _table(
            [say[head] for head in ("who", "reads", "changes", "exports", "first", "last")],
            (
                (it.actor.name, it.reads, it.changes, it.exports, when(it.first_at), when(it.last_at))
                for it in report.people
            ),
        ),
        f"<h2>{escape(say['files'])}</h2>",
        _links(["manifest.json", *(path for path in files if not path.startswith(folders))]),
    ]
    return "\n".join(parts)


def zipped(site: Site, manifest: Manifest, report: AccessReport, files: Mapping[str, bytes]) -> bytes:
    written = io.BytesIO()
    with zipfile.ZipFile(written, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("index.html", index(site, manifest, report, files))
        archive.writestr("manifest.json", manifest.model_dump_json(indent=2))
        for path, content in files.items():
            archive.writestr(path, content)
    return written.getvalue()
