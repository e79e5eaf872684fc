// The triage card. Colour only repeats what words and weight already say, so it can be printed in black and white.
#import "shared.typ": directed, inline, paper, words

#let sheet = json(bytes(sys.inputs.sheet))
#let labels = sheet.labels
#show: paper.with(sheet)

#let grey = luma(85)
#let rule = 0.4pt + luma(150)
#let gap = 2.5mm
#let small(body) = text(size: 7.5pt, fill: grey, body)
#let warning(body) = box(fill: black, inset: (x: 0.8mm), outset: (y: 0.7mm), text(fill: white, weight: "bold", body))

#let fact(it, size: 10pt) = {
  block(small(it.label))
  if it.value == none {
    block(text(size: 8pt, fill: grey, words(it.note)))
  } else {
    block({
      set text(dir: if it.value.rtl { rtl } else { ltr })
      text(size: size, weight: "bold", words(it.value))
      if it.unit != "" [ #text(size: 7.5pt, it.unit)]
    })
    if it.note != none { text(size: 7.5pt, if it.alert { block(warning(words(it.note))) } else { directed(it.note) }) }
  }
}

// Heading
#grid(
  columns: (auto, 1fr), column-gutter: 8mm, align: (start, end),
  {
    text(size: 16pt, weight: "bold", labels.title)
    for mark in sheet.marks { h(3mm); box(baseline: -0.5mm, text(size: 9pt, warning(mark))) }
  },
  { strong(directed(sheet.unit.first())); text(size: 8pt, directed(sheet.unit.last())) },
)

#if sheet.void != none {
  block(above: gap, width: 100%, stroke: 2.5pt + black, inset: 2.5mm, {
    text(size: 12pt, weight: "bold", directed(sheet.void.first()))
    sheet.void.slice(1).map(directed).join()
  })
}

// Patient and level
#let colours = ("#c62828", "#f59331", "#fbdc3c", "#2e7d32", "#1565c0")
#let level = sheet.level
#let badge = {
  set text(fill: if level.number in (2, 3) { black } else { white })
  grid(
    columns: (auto, 1fr), column-gutter: 3mm, align: horizon,
    text(size: 50pt, weight: "bold", str(level.number)),
    {
      block(text(size: 8.5pt, labels.level))
      block(text(size: 13pt, weight: "bold", level.name))
      block(level.colour)
    },
  )
}
#let names = if sheet.unknown_patient {
  block(small(labels.patient))
  block(text(size: 15pt, weight: "bold", (labels.unknown_patient, sheet.alias).filter(it => it != none).join(" · ")))
} else {
  grid(columns: (1fr, 1fr), column-gutter: 4mm, ..sheet.names.map(it => {
    fact(it, size: if it.value != none and it.value.width > 30 { 9pt } else { 14pt })
  }))
  if sheet.alias != none { block(small(sheet.alias)) }
}
#block(above: 3.5mm, grid(
  columns: (1fr, 41mm, 59mm), inset: 2mm, stroke: rule,
  names,
  fact(sheet.ticket, size: 14pt),
  grid.cell(rowspan: 2, align: horizon, fill: rgb(colours.at(level.number - 1)), stroke: 1.2pt + black, badge),
  grid(columns: (33mm, 23mm, 1fr, 31mm, 31mm), column-gutter: 2mm, ..sheet.identity.map(it => fact(it, size: 9pt))),
  fact(sheet.triaged_at, size: 9pt),
))

#for it in sheet.incident { block(above: gap, fact(it, size: 9pt)) }
#if sheet.crew != none { block(above: gap, text(size: 8pt, weight: "bold", directed(sheet.crew))) }

// Vitals and assessments. They stand above the history, so no length of it can push them off the first page.
#let observations = sheet.observations
#block(above: gap, breakable: false, grid(
  columns: (1fr,) * 9 + (28.5mm, 33mm), inset: (x: 1.3mm, y: 2mm), stroke: rule,
  fill: (x, _) => if observations.at(x).value == none { luma(242) },
  ..observations.slice(0, -1).map(it => fact(it, size: 15pt)),
  fact(observations.last(), size: 8.5pt),
))

// SAMPLE history, allergies first
#let story(it, stroke: (bottom: rule), weight: "regular", fill: none, inset: 1.7mm) = {
  let title = box(width: 4.5mm, strong(it.letter)) + text(size: 8.5pt, weight: weight, it.label)
  let lines = it.lines.map(line => if line.width == 0 { block(height: 0.5em) } else {
    text(weight: weight, directed(line))
  })
  let body = if lines == () { text(fill: grey, [— #it.missing]) } else { lines.join() }
  block(spacing: 0pt, breakable: it.long, width: 100%, stroke: stroke, fill: fill, inset: (x: 2mm, y: inset), {
    // A long part repeats its heading on every page that it reaches.
    if it.long { grid(columns: 100%, row-gutter: 0.62em, grid.header(strong(title)), ..lines) } else {
      grid(columns: (46mm, 1fr), title, body)
    }
  })
}
#v(gap, weak: true)
#for it in sheet.history.filter(it => it.letter == "A") {
  story(it, stroke: 1.8pt + rgb("#a31515"), weight: "bold", fill: rgb("#fff4f2"), inset: 2.6mm)
}
#v(1mm)
#for it in sheet.history.filter(it => it.letter != "A") { story(it) }

// Advice, and the reason for another level
#if sheet.advice != () {
  block(spacing: 0pt, breakable: false, width: 100%, stroke: (bottom: rule), inset: (x: 2mm, y: 1.4mm), {
    set text(size: 7.5pt)
    grid(columns: (46mm, 1fr), labels.advice, sheet.advice.map(directed).join())
  })
}

// ECG
#let ecg = sheet.ecg
#if ecg == none {
  block(above: gap, inset: (x: 2mm), [#strong(labels.ecg) #text(fill: grey, [— #labels.at("ecg.none")])])
} else {
  // Every row has the caption, since a row may be alone on its page.
  for row in ecg.rows {
    block(above: gap, breakable: false, {
      grid(
        columns: (1fr, auto), column-gutter: 4mm,
        text(size: 8.5pt, weight: "bold", words(ecg.caption)),
        small({
          if ecg.rows.len() > 1 { box(text(dir: ltr)[+#row.starts_at s]) + " · " }
          labels.at("ecg.actual_size")
        }),
      )
      block(above: 1.5mm, image(bytes(row.svg), format: "svg", width: ecg.width * 1mm, height: ecg.height * 1mm))
    })
  }
}

// Who and when
#block(above: 3.5mm, breakable: sheet.long_signers, {
  grid(
    columns: (1fr,) * sheet.signers.len() + (60mm,), column-gutter: 6mm,
    ..sheet.signers.map(it => fact(it, size: 9.5pt)),
    block(width: 100%, height: 9mm, stroke: (bottom: rule), small(labels.signature)),
  )
  let known = sheet.references.filter(it => it.value != none)
  block(above: gap, small(known.map(it => [#it.label: #inline(it.value, labels)]).join(if labels.language == "fa" { " | " } else { " · " })))
})
