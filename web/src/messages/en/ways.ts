export const ways = {
  ways: {
    provider: "Single sign-on",
    emergency: "Emergency account",
    code: "Code",
    where: "Where are you working?",
    everySite: "Every site",
  },
  problem: {
    "code-required": "Enter your authenticator app's code, or a recovery code.",
    "wrong-code": "The code is wrong or was used already. Try the next one.",
    "second-factor-needed": "Administrators need a second factor here.",
    "account-disabled": "An administrator has disabled your account.",
    "sso-required": "Use single sign-on. Only emergency accounts use a password here.",
    "sso-again": "Use single sign-on once more first.",
    "sso-expired": "This sign-in is out of date. Try again.",
    "sso-denied": "The provider did not sign you in.",
    "sso-no-group": "None of your groups gives you a role here. Ask your IT staff.",
    "sso-groups-elsewhere":
      "The provider did not send your groups, perhaps because you have too many. Tell your IT staff.",
    "sso-off": "Single sign-on is not set up.",
    "sso-unreachable": "The sign-in provider does not answer.",
    "sso-misfit": "The provider's answer does not fit the settings.",
    "sso-client-refused": "The provider refuses the client's id or secret.",
    "sso-token-invalid": "The provider's answer could not be verified. Tell your IT staff.",
    "sso-not-fresh": "The provider did not ask who you are. Try again, or tell your IT staff.",
  },
};
