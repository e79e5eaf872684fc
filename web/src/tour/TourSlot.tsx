import { Suspense } from "react";
import { CrashGuard } from "../app/CrashGuard";
import { lazy } from "../app/lazy";
import { useTour } from "./store";

const Tour = lazy(() => import("./Tour"));

/** Nothing of the tour is fetched until the demo's sign-in page starts it. */
export function TourSlot() {
  const step = useTour((state) => state.step);
  if (step === null) return null;
  return (
    <CrashGuard>
      <Suspense>
        <Tour step={step} />
      </Suspense>
    </CrashGuard>
  );
}
