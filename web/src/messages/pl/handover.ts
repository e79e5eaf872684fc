import type { Area } from "../catalogues";

export const handover: Area<"handover"> = {
  handover: {
    arriving: "Przywożeni karetką",
    atTheDoor: "Na miejscu, jeszcze nieprzejęci",
    coming: "W drodze, zgłoszenie {{time}}",
    arrived: "Przyjazd {{time}}",
    critical: "Stan krytyczny",
    stale: "Nie udało się odświeżyć tej listy; może być nieaktualna.",
    takeOver: "Przejmij i wykonaj triaż",
    takenOver: "Przejęto: otwórz wizytę",
    hasTicket: "Ma już numerek",
    whichVisit: "Kogo przywiózł zespół {{crew}}?",
    crew: "Zespół {{crew}}",
    crewAgo: "Zespół {{crew}}, {{age}} temu",
    broughtBy: "Pacjent zespołu {{crew}}",
    takenBy: "Przejęcie {{time}}: {{name}}",
    withdrawn: "Zespół {{crew}} nie wiezie już tutaj tego pacjenta",
    undo: "Cofnij powiązanie",
    undoTitle: "To nie jest pacjent zespołu {{crew}}?",
    undoText:
      "Dane zespołu zostaną usunięte z kart tej wizyty, także zapisanych. Twoje wpisy i numerek zostają. Sprawdź potem priorytet.",
    gone: {
      undone: "Powiązanie cofnięto, więc dane zespołu usunięto z tej karty. Sprawdź pozostałe dane i priorytet.",
      withdrawn: "Zespół jedzie gdzie indziej, więc jego dane usunięto z tej karty.",
    },
    takenOff:
      "Powiązanie z zespołem {{crew}} cofnięto, a jego dane usunięto z tej karty. Priorytet mógł się na nich opierać: popraw kartę albo ją unieważnij.",
    news: "Zespół {{crew}} podaje dane, których nie ma na tej karcie",
    takeNews: "Użyj, zachowując moje wpisy",
    identityFrom: "Od zespołu {{crew}}: {{fields}}",
    vitalsFrom: "Zespół {{crew}} zapisał parametry o {{time}}.",
    journey: "Droga pacjenta",
    noFreeBed: "Brakuje łóżek",
  },
  problem: {
    "ambulance-unknown":
      "Dane zespołu nie dotarły albo nie są już przechowywane. Spróbuj ponownie lub załóż nową kartę.",
    "ambulance-withdrawn": "Ten pacjent już do nas nie jedzie.",
    "ambulance-taken": "Tego pacjenta przejęto już w innej wizycie.",
    "visit-has-ambulance": "Ta wizyta jest powiązana z inną karetką. Najpierw cofnij tamto powiązanie.",
  },
  audit: {
    actions: {
      list_ambulances: "Wyświetlenie pacjentów przywożonych karetką",
      read_ambulance: "Odczyt danych od zespołu",
      take_over_ambulance: "Przejęcie pacjenta z karetki",
      undo_ambulance_match: "Cofnięcie powiązania z karetką",
    },
  },
};
