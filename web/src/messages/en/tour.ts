export const tour = {
  tour: {
    lead: "One patient, from the call to the bed",
    about:
      "This demo is a made-up region: a dispatch centre and a hospital, with patients on their way. Take the tour, or step into a role.",
    start: "Take the tour",
    others: "Other demo accounts, and the outside systems",
    place: "Tour, step {{step}} of {{steps}}:",
    next: "Next: {{role}}",
    resume: "Go on as {{role}}",
    back: "Back",
    again: "Start again",
    close: "End the tour",
    role: {
      dispatcher: "Dispatcher",
      crew: "Crew",
      nurse: "Nurse",
      ward: "Ward",
      admin: "Hospital IT",
      display: "Wall board",
    },
    does: {
      dispatcher: "Takes the call and sends a crew",
      crew: "Treats, and picks the hospital",
      nurse: "Takes the patient over and triages",
      ward: "Gives the patient a bed",
      admin: "Sees every report arrive",
      display: "Calls the waiting room's tickets",
    },
    step: {
      call: {
        title: "Send a crew",
        text: "Maria Sample is waiting for help. Open the call “Chest pain”, send a crew (F4) and choose 101.",
      },
      scene: {
        title: "Reach her, and pick the hospital",
        text: "Tap “{{acknowledge}}” and “{{onScene}}”. Under “{{record}}”, tap “{{fromCall}}”, add an allergy and save. Go back, choose City Hospital and tap “{{atHospital}}”.",
      },
      door: {
        title: "Take her over",
        text: "Find crew 101 and tap “{{takeOver}}”. The card already holds what the crew wrote. Choose a level and tap “{{save}}”.",
      },
      bed: {
        title: "Give her a bed",
        text: "Tap her name under “{{fromTriage}}”, choose a bed and tap “{{admit}}”. The dispatch centre then sees one free bed fewer.",
      },
      journey: {
        title: "See her whole journey",
        text: "Every step, who took it and how long it took, with nothing typed twice. “{{overview}}” plots the same for all patients. A report that lacks a field is held until someone adds it.",
      },
      reports: {
        title: "See the reports arrive",
        text: "Her card went to each of the hospital's systems. This log has every attempt, and the sandbox hospital shows what it received.",
      },
    },
  },
};
