// What both layouts share. The data comes from sheet.py.

// Between two empty boxes a line may always wrap, whatever stands beside them, and they add nothing to the PDF's text.
#let words(line) = line.pieces.join(box() + box())

// A block of its own gives a line its own direction, and keeps it from reordering its neighbours.
#let directed(line) = block({ set text(dir: if line.rtl { rtl } else { ltr }); words(line) })

// The same within a line of the page, where the page runs right to left.
#let inline(line, labels) = if labels.language == "fa" { box(directed(line)) } else { words(line) }

#let paper(sheet, body) = {
  let labels = sheet.labels
  set document(title: labels.title)
  // The language sets the direction, which mirrors every grid but no picture.
  // Without ligatures the PDF's text can be searched letter for letter.
  set text(
    font: ("Noto Sans", "Vazirmatn", "Noto Sans TC"), size: 9.5pt, lang: labels.language.slice(0, 2),
    ligatures: false, hyphenate: false, cjk-latin-spacing: none, top-edge: 0.72em,
  )
  set par(leading: 0.62em, spacing: 0.62em, linebreaks: "simple")
  set block(spacing: 0.62em)

  let patient = sheet.footer.patient
  let who = grid(columns: patient.len(), column-gutter: 3mm, ..patient.map(line => strong(directed(line))))
  // 270 mm between the margins: ten seconds of ECG and its calibration pulse.
  set page(
    paper: "a4", flipped: true, margin: (x: 13.5mm, top: 11mm, bottom: 16mm), footer-descent: 3mm,
    // On every page, since pages get separated.
    foreground: if sheet.void != none {
      rotate(-22deg, text(size: 90pt, weight: "bold", fill: rgb(198, 40, 40, 22%), labels.void_mark))
    },
    footer: {
      set text(size: 7.5pt)
      grid(
        columns: (1fr, auto, 26mm), align: (start, end, end), inset: (top: 1.5mm), stroke: (top: 0.4pt),
        who,
        sheet.footer.card,
        context strong[#labels.page #here().page() #labels.page_of #counter(page).final().first()],
      )
    },
  )
  body
  if sheet.used_codes { block(above: 2mm, text(size: 7.5pt, labels.codes_note)) }
}
