// The view in which a problem is picked and solved. Its solve goes on while another view is shown.
import { create } from "@bufbuild/protobuf";
import { durationFromMs } from "@bufbuild/protobuf/wkt";
import type { DescribeResponse } from "#gen/dashboard_pb";
import { SolveOptionsSchema } from "#gen/options_pb";
import { SolveRequestSchema, type SolveRequest } from "#gen/solver_pb";
import { explain, jobs, solver } from "../api/clients";
import { eventJoiner, paced } from "../api/streams";
import { byId, enable, setText } from "../dom";
import { solveCommands } from "../model/commands";
import { excerpt } from "../model/excerpt";
import { keepReading, labelsOf } from "../model/job";
import { Run, secondsOf } from "../model/run";
import { bestSoFar } from "../model/sofar";
import { showRun } from "../views/board";
import { offerCommands } from "../views/exports";
import { startPicker, type Source } from "../views/picker";
import { foldPreview } from "../views/preview";
import { codePage, revealFieldFor } from "../views/readoptions";
import { clip } from "../words";
import { load, type Loaded } from "./load";
import { arrange } from "./page";

export class SolvePage {
  private readonly timeLimit = byId<HTMLInputElement>("time-limit");
  private run = new Run({ title: "", question: "" }, "reading");
  private loaded?: Loaded;
  /** Ends the calls of the task in hand. */
  private calls = new AbortController();
  private visible = false;
  /** The time limit in the field came with the file, and goes with it. */
  private limitFromFile = false;

  constructor(private readonly server: DescribeResponse) {
    byId("controls").onsubmit = (event) => {
      event.preventDefault();
      void (this.run.busy ? this.stop() : this.solve());
    };
    byId("submit").onclick = () => void (this.timeLimit.reportValidity() && this.submit());
    this.timeLimit.oninput = () => {
      this.limitFromFile = false;
      this.refresh();
    };
    addEventListener("pagehide", () => this.run.busy && void this.stop()); // a page kept for the Back button would go on solving
    startPicker(server, (source) => void this.open(source));
  }

  show(signal: AbortSignal): void {
    arrange("solve");
    this.visible = true;
    signal.onabort = () => (this.visible = false);
    this.refresh();
  }

  private refresh(): void {
    const { run, loaded, timeLimit } = this;
    setText("solve", run.busy ? "Stop and keep the best" : "Solve");
    enable("solve", Boolean(loaded));
    byId("submit").hidden = run.busy;
    enable("submit", Boolean(loaded));
    timeLimit.disabled = run.busy;
    if (!this.visible) return;
    const limited = this.milliseconds() > 0 || loaded?.options?.timeLimit;
    const flags = limited ? ["--time-limit", `${this.milliseconds() / 1000}s`] : [];
    offerCommands(
      loaded && solveCommands(this.server, this.request(), loaded.small, loaded.source.path, [...loaded.flags, ...flags]),
    );
    showRun(run);
  }

  private milliseconds(): number {
    return this.timeLimit.validity.valid ? Math.ceil(Number(this.timeLimit.value) * 1000) : 0;
  }

  private request(): SolveRequest {
    const options = { ...(this.loaded?.options ?? create(SolveOptionsSchema)) };
    options.timeLimit = this.milliseconds() > 0 ? durationFromMs(this.milliseconds()) : undefined;
    return create(SolveRequestSchema, { problem: this.run.subject.problem, options });
  }

  /** Ends the task in hand and starts another, whose failure is shown in its run. */
  private async begin(run: Run, task: (signal: AbortSignal) => Promise<void>, file?: File): Promise<void> {
    this.calls.abort();
    const { signal } = (this.calls = new AbortController());
    this.run = run;
    this.refresh();
    try {
      await task(signal);
    } catch (failure) {
      const message = explain(failure);
      const line = file && (await excerpt(file, message, codePage()));
      if (!signal.aborted) {
        run.fail(message, line);
        revealFieldFor(message);
      }
    }
    this.refresh();
  }

  private open(source: Source): Promise<void> {
    const run = new Run({ title: source.title, question: source.question }, "reading");
    this.loaded = undefined;
    const read = async (signal: AbortSignal) => {
      this.loaded = await load(this.server, source, run.subject, signal);
      const seconds = secondsOf(this.loaded.options?.timeLimit);
      if (seconds || this.limitFromFile) this.timeLimit.value = String(seconds || "");
      this.limitFromFile = seconds > 0;
      run.enter("ready");
    };
    return this.begin(run, read, source.file);
  }

  private solve(): Promise<void> {
    foldPreview();
    const run = new Run(this.run.subject, "waiting");
    return this.begin(run, async (signal) => {
      const join = eventJoiner();
      for await (const piece of paced(solver.solve(this.request(), { signal }))) {
        signal.throwIfAborted();
        const event = join(piece);
        if (event) run.add(event);
      }
    });
  }

  private async stop(): Promise<void> {
    const { run } = this;
    if (run.phase === "stopping") return;
    run.hasRun(run.seconds);
    run.enter(run.started ? "stopping" : "ended");
    await this.begin(run, async (signal) => {
      const { initialOrder: order = [], initialWorkers: workers = [] } = this.loaded?.options ?? {};
      if (run.started) run.finish(await bestSoFar(run, { order, workers }, signal));
    });
  }

  private submit(): Promise<void> {
    const run = new Run(this.run.subject, "waiting");
    return this.begin(run, async (signal) => {
      const { problem, options } = this.request();
      const { job } = await jobs.createJob(
        { problem, options, title: clip(run.subject.title, 80), labels: labelsOf(run.subject) },
        { signal },
      );
      run.enter("ready");
      if (!job) return;
      keepReading(job.id, run.subject);
      location.hash = `#/jobs/${job.id}`;
    });
  }
}
