import type { Area } from "../catalogues";

export const shell: Area<"shell"> = {
  common: {
    cancel: "Anuluj",
    loading: "Wczytywanie…",
    tryAgain: "Spróbuj ponownie",
  },
  shell: {
    navigation: "Główna",
    language: "Język",
    theme: "Przełącz jasny i ciemny motyw",
    signOut: "Wyloguj",
    needsHttps: "Połączenie nie jest szyfrowane. Karty można zapisywać, ale praca offline wymaga HTTPS.",
  },
  role: {
    owner: "Właściciel",
    admin: "Administrator",
    nurse: "Pielęgniarka",
    reception: "Rejestracja",
    display: "Tablica",
    clinical: "Treści kliniczne",
    dispatcher: "Dyspozytor",
    crew: "Zespół ratownictwa",
    ward: "Personel oddziału",
    hospital: "Szpital przyjmujący",
    tracker: "Lokalizator",
    privacy: "Inspektor ochrony danych",
  },
  noScreen: {
    home: "Przejdź na początek",
    role: { title: "Twoje konto nie ma tu żadnego ekranu", text: "Poproś administratora o nadanie potrzebnej roli." },
    site: { title: "Nie ma jeszcze placówki", text: "Poproś administratora o jej dodanie i zaloguj się ponownie." },
    forbidden: {
      title: "Ta strona jest dla innej roli",
      text: "Zaloguj się na inne konto lub poproś administratora o nadanie roli.",
    },
    address: { title: "Nie ma takiej strony", text: "Adres może być błędny lub nieaktualny." },
    draft: {
      title: "Ta karta nie jest tu otwarta",
      text: "Została zapisana lub porzucona albo należy do innego użytkownika. Zapisane karty są na liście pacjentów.",
    },
    crash: {
      title: "Nie udało się wyświetlić strony",
      text: "Zapisane karty są bezpieczne, a niezapisane są na liście pacjentów.",
    },
  },
};
