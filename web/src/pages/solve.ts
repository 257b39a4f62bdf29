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
import { labelsOf, packReading } from "../model/job";
import { Run, secondsOf, type Subject } from "../model/run";
import { bestSoFar } from "../model/sofar";
import { holds, noWishes, toggled, type Wish, type Wishes } from "../model/wishes";
import { plan, showRun } from "../views/board";
import { showDiagnosis } from "../views/diagnosis";
import { offerCommands } from "../views/exports";
import { startPicker, type Source } from "../views/picker";
import { foldPreview } from "../views/preview";
import { codePage, revealFieldFor } from "../views/readoptions";
import { clip, counted } from "../words";
import { load, type Loaded } from "./load";
import { arrange } from "./page";

export class SolvePage {
  private readonly timeLimit = byId<HTMLInputElement>("time-limit");
  private run = new Run({ title: "", question: "" }, "reading");
  private source?: Source;
  private loaded?: Loaded;
  /** Ends the calls of the task in hand. */
  private calls = new AbortController();
  private visible = false;
  /** The time limit in the field came with the file, and goes with it. */
  private limitFromFile = false;
  /** Ahead of those of the run while the file is read again, so that quick changes add up. */
  private wishes = noWishes;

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
    plan.toggle = (list, wish) => this.toggle(list, wish);
    const [side, card] = [byId<HTMLInputElement>("read-workers"), byId<HTMLInputElement>("plan-workers")];
    side.onchange = () => this.resize(side.value);
    card.onchange = () => card.reportValidity() && this.resize((side.value = card.value));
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
    const [team, workers] = [run.subject.problem?.team, byId<HTMLInputElement>("plan-workers")];
    if (workers !== document.activeElement) workers.value = String(Math.max(1, team?.size ?? 0, team?.members.length ?? 0));
    if (!this.visible) return;
    const limited = this.milliseconds() > 0 || loaded?.options?.timeLimit;
    const flags = limited ? ["--time-limit", `${this.milliseconds() / 1000}s`] : [];
    offerCommands(
      loaded && solveCommands(this.server, this.request(), loaded.small, loaded.source.path, [...loaded.flags, ...flags]),
    );
    showRun(run);
    showDiagnosis(run);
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
    const run = new Run({ title: source.title, question: source.question, wishes: noWishes }, "reading");
    [this.source, this.loaded, this.wishes] = [source, undefined, noWishes];
    const read = async (signal: AbortSignal) => {
      this.loaded = await load(this.server, source, run.subject, signal);
      const seconds = secondsOf(this.loaded.options?.timeLimit);
      if (seconds || this.limitFromFile) this.timeLimit.value = String(seconds || "");
      this.limitFromFile = seconds > 0;
      run.enter("ready");
    };
    return this.begin(run, read, source.file);
  }

  private toggle(list: keyof Wishes, wish: Wish): void {
    const what = `${wish.label} is ${holds(this.wishes[list], wish) ? "no longer " : ""}${list === "done" ? "done" : "put first"}`;
    this.wishes = toggled(this.wishes, list, wish);
    this.retry(what);
  }

  private resize(workers: string): void {
    if (this.run.result || this.run.subject.change)
      this.retry(workers ? `With ${counted(Number(workers), "worker")}` : "With the file's own team");
    else if (this.source) void this.open(this.source);
  }

  /** Reads the file again and solves it. The last run stays on show until then, and if the change is refused. */
  private retry(what: string): void {
    const { run, source, wishes } = this;
    if (!source) return;
    const last = run.result ? { before: run.result.objective, comparable: true } : run.subject.change;
    const done = ({ done }: Wishes) => done.map(({ item }) => item).join();
    const change = last && {
      what,
      before: last.before,
      comparable: last.comparable && done(wishes) === done(run.subject.wishes ?? noWishes),
    };
    const subject = { title: source.title, question: source.question, wishes, change };
    void this.begin(run, async (signal) => {
      try {
        this.loaded = await load(this.server, source, subject, signal);
      } catch (failure) {
        if (!signal.aborted) {
          this.wishes = run.subject.wishes ?? noWishes;
          plan.paint();
        }
        throw failure;
      }
      void this.solve(subject);
    });
  }

  private solve(subject: Subject = this.run.subject): Promise<void> {
    foldPreview();
    this.wishes = subject.wishes ?? noWishes;
    const run = new Run(subject, "waiting");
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
        {
          problem,
          options,
          title: clip(run.subject.title, 80),
          labels: labelsOf(run.subject),
          reading: packReading(run.subject),
        },
        { signal },
      );
      run.enter("ready");
      if (job) location.hash = `#/jobs/${job.id}`;
    });
  }
}
