export const handover = {
  handover: {
    arriving: "Arriving by ambulance",
    atTheDoor: "Arrived, not yet taken over",
    coming: "On the way, announced {{time}}",
    arrived: "Arrived {{time}}",
    critical: "Critical",
    stale: "This list could not be renewed, and may be out of date.",
    takeOver: "Take over and triage",
    takenOver: "Taken over: open the visit",
    hasTicket: "Has a ticket already",
    whichVisit: "Whom did crew {{crew}} bring?",
    crew: "Crew {{crew}}",
    crewAgo: "Crew {{crew}}, {{age}} ago",
    broughtBy: "Brought by crew {{crew}}",
    takenBy: "Taken over {{time}} by {{name}}",
    withdrawn: "Crew {{crew}} is no longer bringing this patient here",
    undo: "Undo the match",
    undoTitle: "Not the patient of crew {{crew}}?",
    undoText:
      "The crew's values are taken off this visit's cards, also saved ones. What you entered, and the ticket, stay. Check the level afterwards.",
    gone: {
      undone: "The match was undone, so the crew's values were taken off this card. Check what is left, and the level.",
      withdrawn: "The crew has turned elsewhere, so its values were taken off this card.",
    },
    takenOff:
      "The match with crew {{crew}} was undone, and its values were taken off this card. The level may have rested on them: correct the card, or void it.",
    news: "Crew {{crew}} reports what this card does not say",
    takeNews: "Use, but keep my entries",
    identityFrom: "From crew {{crew}}: {{fields}}",
    vitalsFrom: "Crew {{crew}} recorded its vitals at {{time}}.",
    journey: "Journey",
    noFreeBed: "Short of beds",
  },
  problem: {
    "ambulance-unknown": "The crew's data have not arrived, or are no longer kept. Try again, or start a new card.",
    "ambulance-withdrawn": "This patient is no longer coming.",
    "ambulance-taken": "This patient has been taken over as another visit.",
    "visit-has-ambulance": "That visit is matched to another ambulance. Undo that match first.",
  },
  audit: {
    actions: {
      list_ambulances: "Saw the patients arriving by ambulance",
      read_ambulance: "Read a crew's report",
      take_over_ambulance: "Took over an ambulance's patient",
      undo_ambulance_match: "Undid a match with an ambulance",
    },
  },
};
