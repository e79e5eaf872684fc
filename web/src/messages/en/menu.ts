/** The labels of the main navigation, which is drawn before any screen is fetched. */
export const menu = {
  beds: { title: "Beds" },
  console: { title: "Console" },
  crew: { title: "Crew" },
  dashboard: { title: "Dashboard" },
  dispatch: { title: "Dispatch" },
  inbound: { title: "Inbound" },
  hospitals: { title: "Hospitals" },
  journeys: { title: "Journeys" },
  privacy: { title: "Privacy" },
  reports: { title: "Reports" },
  region: { title: "Map" },
  registers: { title: "Registers" },
  status: { title: "Status" },
};
