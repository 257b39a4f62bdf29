import { byId } from "../dom";

/** Shows the panels of one view and hides the others. */
export function arrange(view: "solve" | "job" | "jobs"): void {
  byId("workspace").hidden = view === "jobs";
  byId("jobs").hidden = view !== "jobs";
  byId("controls").hidden = view !== "solve";
  byId("board").dataset.view = view;
  byId("job").hidden = view !== "job";
  byId("nav-solve").ariaCurrent = view === "solve" ? "page" : null;
  byId("nav-jobs").ariaCurrent = view === "solve" ? null : "page";
}
