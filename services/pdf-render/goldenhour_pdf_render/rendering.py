"""A card and its site in, documents out. The same input always gives the same bytes."""

import json
import threading
from datetime import datetime
from functools import cache
from pathlib import Path

import typst

from goldenhour_contracts.cards import Card
from goldenhour_contracts.settings import Site
from goldenhour_pdf_render import ecg_paper, ecg_png, glyphs, wording
from goldenhour_pdf_render.jobs import Documents, Layout
from goldenhour_pdf_render.labels import labels_for, latin_labels_for
from goldenhour_pdf_render.printable import Typesetter
from goldenhour_pdf_render.sheet import Sheet

TEMPLATES = Path(__file__).parent / "templates"


def render(card: Card, site: Site, layout: Layout = "full") -> Documents:
    """The ECG picture, if the card has a strip, and then the PDF. Blocks, but mostly without the GIL."""
    documents: Documents = {}
    paper = None
    if card.ecg:
        paper = ecg_paper.lay_out(card.ecg)
        caption = wording.ecg_caption(card, card.ecg, site, latin_labels_for(site.language), clipped=paper.clipped)
        latin = Typesetter(glyphs.LATIN)
        documents["ecg"] = ecg_png.draw(paper, ["".join(latin.line(part)["pieces"]) for part in caption])

    documents["pdf"] = typeset(sheet_of(card, site, paper, layout), card.saved_at, layout)
    return documents


def sheet_of(card: Card, site: Site, paper: ecg_paper.Paper | None, layout: Layout) -> str:
    """What a template prints, as JSON."""
    bare = layout == "bare"
    labels = (latin_labels_for if bare else labels_for)(site.language)
    sheet = Sheet(card, site, labels, Typesetter(glyphs.LATIN if bare else glyphs.ALL_FONTS))
    return json.dumps(sheet.data(paper), ensure_ascii=False)


def typeset(sheet: str, saved_at: datetime, layout: Layout) -> bytes:
    pdf = _compilers.of("card.typ" if layout == "full" else "plain.typ").compile(
        format="pdf",
        # As data, never as source: markup in a patient's text stays text.
        sys_inputs={"sheet": sheet},
        timestamp=int(saved_at.timestamp()),
        # PDF/A is for filing, and it refuses to draw an empty box for a character that no font has.
        pdf_standards=["a-2b"] if layout == "full" else [],
        pdf_tags=False,
    )
    assert isinstance(pdf, bytes)
    return pdf


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=[glyphs.FONT_FOLDER])


class _Compilers(threading.local):
    """A compiler keeps its parsed template, but serves one thread."""

    def __init__(self) -> None:
        self._by_template: dict[str, typst.Compiler] = {}

    def of(self, template: str) -> typst.Compiler:
        if template not in self._by_template:
            self._by_template[template] = typst.Compiler(TEMPLATES / template, root=TEMPLATES, font_paths=_fonts())
        return self._by_template[template]


_compilers = _Compilers()
