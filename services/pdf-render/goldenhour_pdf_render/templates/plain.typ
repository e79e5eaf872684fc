// For a card whose usual layout failed: the same facts as a list, with as little as possible to go wrong.
#import "shared.typ": directed, inline, paper, words

#let sheet = json(bytes(sys.inputs.sheet))
#let labels = sheet.labels
#show: paper.with(sheet)

#let fact(it) = block({
  strong(it.label + ": ")
  if it.value == none [—] else [#inline(it.value, labels) #it.unit]
  if it.note != none [ (#words(it.note))]
})

#block(text(size: 16pt, weight: "bold", (labels.title, ..sheet.marks).join(" · ")))
#if sheet.void != none { strong(sheet.void.map(directed).join()) }
#block(labels.plain_note)
#sheet.unit.map(directed).join()

#let level = sheet.level
#block(text(size: 14pt, weight: "bold", [#labels.level: #level.number, #level.name (#level.colour)]))
#if sheet.unknown_patient { block(strong(labels.unknown_patient)) }
#if sheet.alias != none { block(sheet.alias) }
#(..sheet.names, ..sheet.identity, sheet.ticket, ..sheet.incident, sheet.triaged_at, ..sheet.observations).map(fact).join()
#if sheet.crew != none { directed(sheet.crew) }

#for it in sheet.history.sorted(key: it => int(it.letter != "A")) {
  block(above: 1.2em, sticky: true, strong(it.label))
  if it.lines == () { block[— #it.missing] } else { it.lines.map(directed).join() }
}

#if sheet.advice != () {
  block(above: 1.2em, sticky: true, strong(labels.advice))
  sheet.advice.map(directed).join()
}

#block(above: 1.2em, [#strong(labels.ecg): #labels.at(if sheet.ecg == none { "ecg.none" } else { "ecg.separate" })])
#(..sheet.signers, ..sheet.references).map(fact).join()
