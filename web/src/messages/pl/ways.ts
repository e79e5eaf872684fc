import type { Area } from "../catalogues";

export const ways: Area<"ways"> = {
  ways: {
    provider: "Logowanie jednokrotne",
    emergency: "Konto awaryjne",
    code: "Kod",
    where: "Gdzie pracujesz?",
    everySite: "Wszystkie placówki",
  },
  problem: {
    "code-required": "Wpisz kod z aplikacji uwierzytelniającej lub kod odzyskiwania.",
    "wrong-code": "Kod jest błędny lub już użyty. Spróbuj następnego.",
    "second-factor-needed": "Administratorzy muszą tu mieć drugi składnik.",
    "account-disabled": "Administrator wyłączył Twoje konto.",
    "sso-required": "Użyj logowania jednokrotnego. Hasła używają tu tylko konta awaryjne.",
    "sso-again": "Najpierw ponownie użyj logowania jednokrotnego.",
    "sso-expired": "To logowanie wygasło. Spróbuj ponownie.",
    "sso-denied": "Dostawca tożsamości Cię nie zalogował.",
    "sso-no-group": "Żadna z Twoich grup nie daje tu roli. Zapytaj dział IT.",
    "sso-groups-elsewhere": "Dostawca nie przesłał Twoich grup, być może masz ich zbyt wiele. Powiadom dział IT.",
    "sso-off": "Logowanie jednokrotne nie jest skonfigurowane.",
    "sso-unreachable": "Dostawca tożsamości nie odpowiada.",
    "sso-misfit": "Odpowiedź dostawcy nie pasuje do ustawień.",
    "sso-client-refused": "Dostawca odrzuca identyfikator lub sekret klienta.",
    "sso-token-invalid": "Nie udało się zweryfikować odpowiedzi dostawcy. Powiadom dział IT.",
    "sso-not-fresh": "Dostawca nie sprawdził, kim jesteś. Spróbuj ponownie lub powiadom dział IT.",
  },
};
