import { byId } from "../dom";

/** Shows the panels of one view and hides the others. */
export function arrange(view: "solve" | "job" | "jobs"): void {
  byId("workspace").hidden = view === "jobs";
  byId("jobs").hidden = view !== "jobs";
  byId("controls").hidden = view !== "solve";
  byId("job").hidden = view !== "job";
  byId("nav-solve").ariaCurrent = view === "solve" ? "page" : null;
  byId("nav-jobs").ariaCurrent = view === "solve" ? null : "page";
}

/** Waits, unless the view is left first. */
export function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resume) => {
    const wake = () => {
      clearTimeout(timer);
      signal.removeEventListener("abort", wake);
      resume();
    };
    const timer = setTimeout(wake, milliseconds);
    signal.addEventListener("abort", wake);
  });
}
