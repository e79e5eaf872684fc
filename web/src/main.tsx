import "./design/base.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { queries } from "./api/queries";
import { App } from "./app/App";
import { followSite } from "./calendar/site";
import { applyTheme } from "./design/theme";
import { startFonts } from "./messages/fonts";
import { startMessages } from "./messages/language";
import { startDevice } from "./offline/start";
import { currentSite, useSessionStore } from "./session/store";

applyTheme();
followSite(() => currentSite(useSessionStore.getState()));
startDevice();
startFonts();

function show(root: HTMLElement) {
  createRoot(root).render(
    <StrictMode>
      <QueryClientProvider client={queries}>
        <App />
      </QueryClientProvider>
    </StrictMode>,
  );
}

const root = document.getElementById("root");
if (root) {
  startMessages().then(
    () => show(root),
    () => root.append("Goldenhour did not load. Check the Wi-Fi and reload this page."),
  );
}
