export const shell = {
  common: {
    cancel: "Cancel",
    loading: "Loading…",
    tryAgain: "Try again",
  },
  shell: {
    navigation: "Main",
    language: "Language",
    theme: "Switch between light and dark",
    signOut: "Sign out",
    needsHttps: "This connection is not encrypted. Cards can be saved, but offline use needs HTTPS.",
  },
  role: {
    owner: "Owner",
    admin: "Administrator",
    nurse: "Nurse",
    reception: "Reception",
    display: "Public board",
    clinical: "Clinical content",
    dispatcher: "Dispatcher",
    crew: "Ambulance crew",
    ward: "Ward staff",
    hospital: "Receiving hospital",
    tracker: "Position tracker",
    privacy: "Data-protection officer",
  },
  noScreen: {
    home: "Go to the start",
    role: { title: "Your account has no screen here", text: "Ask an administrator for the role that you need." },
    site: { title: "There is no site yet", text: "Ask an administrator to add one, then sign in again." },
    forbidden: {
      title: "This page is for another role",
      text: "Sign in with another account, or ask an administrator for the role.",
    },
    address: { title: "There is no such page", text: "The address may be mistyped or out of date." },
    draft: {
      title: "This card is not open here",
      text: "It was saved or discarded, or it belongs to another user. Saved cards are in the list of patients.",
    },
    crash: {
      title: "This page could not be shown",
      text: "Saved cards are safe, and unsaved ones are in the list of patients.",
    },
  },
};
