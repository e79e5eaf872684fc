import type { Area } from "../catalogues";

export const tour: Area<"tour"> = {
  tour: {
    lead: "Jeden pacjent, od zgłoszenia do łóżka",
    about:
      "To demo pokazuje zmyślony region: dyspozytornię i szpital, do którego jadą pacjenci. Skorzystaj z przewodnika albo wybierz rolę.",
    start: "Uruchom przewodnik",
    others: "Pozostałe konta demo i systemy zewnętrzne",
    place: "Przewodnik, krok {{step}} z {{steps}}:",
    next: "Dalej: {{role}}",
    resume: "Kontynuuj jako: {{role}}",
    back: "Wstecz",
    again: "Zacznij od nowa",
    close: "Zakończ przewodnik",
    role: {
      dispatcher: "Dyspozytor",
      crew: "Zespół",
      nurse: "Pielęgniarka",
      ward: "Oddział",
      admin: "Dział IT szpitala",
      display: "Tablica",
    },
    does: {
      dispatcher: "Przyjmuje zgłoszenie i wysyła zespół",
      crew: "Udziela pomocy i wybiera szpital",
      nurse: "Przejmuje pacjenta i wykonuje triaż",
      ward: "Przydziela pacjentowi łóżko",
      admin: "Widzi, czy każdy raport dotarł",
      display: "Wywołuje numerki w poczekalni",
    },
    step: {
      call: {
        title: "Wyślij zespół",
        text: "Maria Sample czeka na pomoc. Otwórz zgłoszenie „Chest pain”, wyślij zespół (F4) i wybierz 101.",
      },
      scene: {
        title: "Dojedź i wybierz szpital",
        text: "Dotknij „{{acknowledge}}” i „{{onScene}}”. W „{{record}}” dotknij „{{fromCall}}”, dodaj alergię i zapisz. Wróć, wybierz City Hospital i dotknij „{{atHospital}}”.",
      },
      door: {
        title: "Przejmij pacjentkę",
        text: "Znajdź zespół 101 i dotknij „{{takeOver}}”. Karta zawiera już wpisy zespołu. Wybierz priorytet i dotknij „{{save}}”.",
      },
      bed: {
        title: "Przydziel łóżko",
        text: "Dotknij jej nazwiska w części „{{fromTriage}}”, wybierz łóżko i dotknij „{{admit}}”. Dyspozytornia zobaczy o jedno wolne łóżko mniej.",
      },
      journey: {
        title: "Zobacz całą ścieżkę",
        text: "Każdy krok, jego autor i czas, bez wpisywania czegokolwiek dwa razy. „{{overview}}” pokazują to samo dla wszystkich pacjentów. Raport, w którym brakuje pola, czeka na uzupełnienie.",
      },
      reports: {
        title: "Zobacz, jak docierają raporty",
        text: "Jej karta trafiła do każdego systemu szpitala. Ten dziennik zawiera każdą próbę, a szpital testowy pokazuje, co odebrał.",
      },
    },
  },
};
