import type { Area } from "../catalogues";

export const sso: Area<"sso"> = {
  sso: {
    toCheck: "Zobacz dziennik audytu",
    title: "Logowanie",
    lead: "Sposób logowania we wszystkich placówkach tej instalacji.",
    notYours: "Sposób logowania ustala administrator całej instalacji.",
    on: "Używaj dostawcy OpenID Connect",
    issuer: "Wystawca (issuer)",
    redirect_uri: "Adres przekierowania",
    redirectHint: "Adres tej aplikacji. Zarejestruj dokładnie ten u dostawcy.",
    client_id: "Identyfikator klienta",
    client_secret: "Sekret klienta",
    secretHint: "Nigdy nie jest pokazywany. Puste pole zachowuje zapisany.",
    scopes: "Zakresy (scopes)",
    groups_claim: "Atrybut (claim) z grupami",
    ca_certificate: "Urząd certyfikacji dostawcy, jeśli prywatny (PEM)",
    fresh_login: "Dostawca za każdym razem sprawdza tożsamość (konieczne na wspólnych tabletach)",
    rules: "Role z grup",
    rulesHint: "Są odnawiane przy każdym logowaniu. Osoba spoza tych grup nie wejdzie.",
    group: "Grupa",
    role: "Rola",
    addRule: "Dodaj grupę",
    remove: "Usuń",
    passwords: "Konta z hasłem",
    require: "Wymagaj logowania jednokrotnego od wszystkich poza kontami awaryjnymi",
    requireFactor: "Wymagaj drugiego składnika od właścicieli i administratorów",
    addEmergency: "Dodaj konto awaryjne",
    emergencyHint: "Działa podczas awarii dostawcy. Każde użycie wywołuje alert.",
    user: "To konto należy do logowania jednokrotnego. Każde logowanie odnawia jego nazwisko i role.",
  },
  factor: {
    title: "Twój drugi składnik",
    lead: "Logowanie będzie wymagać także kodu z aplikacji uwierzytelniającej w telefonie.",
    begin: "Skonfiguruj drugi składnik",
    scan: "Zeskanuj to aplikacją uwierzytelniającą lub wpisz w niej klucz. Potem podaj wyświetlony kod.",
    qr: "Kod QR",
    confirm: "Potwierdź",
    recovery: "Kody odzyskiwania",
    keep: "Przechowuj je z dala od telefonu. Każdy raz zastępuje kod z aplikacji. Nie zostaną pokazane ponownie.",
    kept: "Mam je zapisane",
    on: "Twoje konto ma drugi składnik.",
    reset: "Zresetuj drugi składnik",
    resetText:
      "Użytkownik zostanie wszędzie wylogowany, a samo hasło pozwoli ustawić nowy. Upewnij się, kto o to prosi.",
  },
  problem: {
    "second-factor-exists": "To konto ma już drugi składnik.",
    "no-second-factor": "To konto nie ma drugiego składnika.",
    "user-unknown": "Nie ma takiego użytkownika.",
    "sso-account": "To konto należy do logowania jednokrotnego i nie ma hasła.",
    "sso-address": "Podaj adres https:// bez loginu, ? i #.",
    "emergency-account-needed":
      "Wymaganie logowania jednokrotnego potrzebuje konta awaryjnego, które jest właścicielem lub administratorem całej instalacji.",
  },
  alerts: {
    topic: {
      emergency: "Zalogowano się na konto awaryjne {{name}}",
    },
    cause: {
      emergency: "Jeśli nikt się tego nie spodziewał, zmień jego hasło.",
    },
  },
  settings: {
    kind: {
      "sign-in": "Logowanie",
    },
    field: {
      single_sign_on: "Logowanie jednokrotne",
      second_factor: "Drugi składnik",
    },
  },
  audit: {
    outcomes: {
      "code-required": "Poproszono o kod",
      "wrong-code": "Błędny kod",
      "sso-no-group": "Brak pasującej grupy",
    },
    actions: {
      finish_single_sign_on: "Logowanie jednokrotne",
      begin_second_factor: "Rozpoczęcie konfiguracji drugiego składnika",
      confirm_second_factor: "Konfiguracja drugiego składnika",
      reset_second_factor: "Reset drugiego składnika",
      save_sign_in_settings: "Zapis ustawień logowania",
    },
  },
};
