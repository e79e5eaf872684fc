export const tablets = {
  tablets: {
    title: "Signed-in devices",
    lead: "Tablets and browsers used in the last 31 days. Each shows its code on its lock screen.",
    users: "Users",
    seen: "Last heard from",
    none: "Nobody has signed in here lately.",
    revokeTitle: "Revoke device {{code}}?",
    revokeText:
      "Every sign-in and PIN on it ends, and it erases its drafts and stored lists when it next connects. Its users stay signed in elsewhere. Unsent records stay on it until their author signs in there again.",
    refusedNow: "The device is refused from now on.",
    own: "This device",
  },
  settings: {
    kind: {
      device: "Device",
    },
  },
  audit: {
    actions: {
      revoke_signed_in_device: "Revoked a device",
    },
  },
  problem: {
    "signed-in-device-unknown": "Nobody of this site has signed in on that device.",
  },
};
