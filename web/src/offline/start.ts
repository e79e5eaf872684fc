import { listSites } from "../api/admin";
import { useLink } from "../api/link";
import { startDeviceCheck } from "../session/device";
import { startIdleLock } from "../session/idle";
import { dropOldPeople } from "../session/people";
import { useSessionStore } from "../session/store";
import { startOutbox } from "./deviceOutbox";
import { dropKept } from "./kept";
import { startServiceWorker } from "./serviceWorker";
import { dropOldDrafts } from "./shelves";
// Old drafts of medical records must go even if no crew opens its page again.
import "../crew/drafts";

function tidy() {
  dropKept("old");
  dropOldDrafts();
  dropOldPeople();
}

/** Starts all that runs on a device whatever its screen shows. */
export function startDevice() {
  tidy();
  setInterval(tidy, 600_000);
  startIdleLock();
  startOutbox();
  startDeviceCheck();
  void startServiceWorker();
  // A screen that asks nothing by itself would never learn that the network is back.
  setInterval(() => {
    if (useLink.getState().lostAt && useSessionStore.getState().session) listSites().catch(() => {});
  }, 10_000);
}
