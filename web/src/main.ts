// Starts the page, and shows the view that the address names.
import { explain } from "./api/clients";
import { Run } from "./model/run";
import { showJob } from "./pages/job";
import { showJobs } from "./pages/jobs";
import { arrange } from "./pages/page";
import { SolvePage } from "./pages/solve";
import { showRun } from "./views/board";
import { offerCommands } from "./views/exports";
import { signIn } from "./views/token";

try {
  const server = await signIn();
  const solvePage = new SolvePage(server);
  let view = new AbortController();
  const route = () => {
    view.abort();
    view = new AbortController();
    const [, section, id] = location.hash.split("/");
    if (section !== "jobs") solvePage.show(view.signal);
    else if (id) void showJob(server, id, view.signal);
    else showJobs(view.signal);
  };
  addEventListener("hashchange", route);
  route();
} catch (failure) {
  const run = new Run({ title: "The dashboard could not start", question: "Reload the page to try again." }, "failed");
  run.fail(explain(failure));
  arrange("solve");
  offerCommands(undefined);
  showRun(run);
}
