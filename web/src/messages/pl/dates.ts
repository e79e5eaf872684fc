import type { Area } from "../catalogues";

export const dates: Area<"dates"> = {
  dates: {
    momentShape: "{{day}} GG:MM",
    notAMoment: "Wpisz prawdziwą datę i godzinę jako {{day}} GG:MM.",
  },
  problem: {
    "token-expired": "Sesja wygasła. Zaloguj się ponownie.",
    "internal-error": "Na serwerze wystąpił błąd. Spróbuj ponownie, a jeśli się powtarza, powiadom dział IT.",
    "too-busy": "Serwer nie może teraz tego zrobić. Spróbuj za chwilę.",
    "changed-meanwhile": "Ktoś inny zapisał to w międzyczasie. Sprawdź ponownie.",
    "already-saved": "To już zapisano.",
    "record-too-large": "Ten zapis jest za duży. Skróć teksty.",
    "other-record": "To należy do innego zapisu. Odśwież stronę i spróbuj ponownie.",
    "not-rendered-yet": "Dokument nie jest jeszcze gotowy. Spróbuj za chwilę.",
    "no-ecg": "Ta karta nie ma zapisu EKG.",
  },
  invalid: {
    "wrong-kind": "Tej wartości nie można tu użyć.",
    "bad-moment": "To nie jest prawidłowa data ani godzina.",
    "literal-error": "Wybierz jedną z podanych wartości.",
    "extra-forbidden": "Nie ma takiego pola.",
    "string-pattern-mismatch": "To nie ma wymaganej postaci.",
    "string-too-short": "Za krótkie. Najmniej znaków: {{min_length}}.",
    "too-short": "Za mało. Co najmniej {{min_length}}.",
    "too-long": "Jest ich za dużo.",
    "greater-than": "Więcej niż {{gt}}.",
    "less-than": "Mniej niż {{lt}}.",
  },
};
