export const dates = {
  dates: {
    momentShape: "{{day}} HH:MM",
    notAMoment: "Enter a real date and time as {{day}} HH:MM.",
  },
  problem: {
    "token-expired": "Your sign-in has ended. Sign in again.",
    "internal-error": "Something went wrong on the server. Try again, and tell IT if it goes on.",
    "too-busy": "The server cannot do this right now. Try again in a moment.",
    "changed-meanwhile": "Someone else has saved this meanwhile. Look at it again.",
    "already-saved": "This was already saved.",
    "record-too-large": "This record is too large. Shorten its texts.",
    "other-record": "This belongs to another record. Reload the page and try again.",
    "not-rendered-yet": "The document is not ready yet. Try again in a moment.",
    "no-ecg": "This card has no ECG strip.",
  },
  invalid: {
    "wrong-kind": "This value cannot be used here.",
    "bad-moment": "This is not a valid date or time.",
    "literal-error": "Choose one of the offered values.",
    "extra-forbidden": "There is no such field.",
    "string-pattern-mismatch": "This is not in the form that is needed.",
    "string-too-short": "Too short. Fewest characters: {{min_length}}.",
    "too-short": "Too few. At least {{min_length}}.",
    "too-long": "There are too many.",
    "greater-than": "More than {{gt}}.",
    "less-than": "Less than {{lt}}.",
  },
};
