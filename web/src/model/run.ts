// All that is known of one solve, whether this page started it or watches it as a job.
import type { Duration } from "@bufbuild/protobuf/wkt";
import type { Progress, Result, Started } from "#gen/events_pb";
import { Direction } from "#gen/options_pb";
import type { Problem } from "#gen/problem_pb";
import type { ConvertResponse, File } from "#gen/problem_service_pb";
import type { SolveResponse } from "#gen/solver_pb";
import { chainOf, type Chain } from "./chain";
import { checkUnderstood } from "./team";
import type { Timing } from "./times";
import type { Change, Wishes } from "./wishes";

/** An order and, for a team, who does each of its items. */
export type Placing = Pick<Progress, "order" | "workers">;

export type Phase = "reading" | "ready" | "waiting" | "running" | "stopping" | "ended" | "failed";

const timing = ["unit", "showHours", "calendar"] as const;
const rest = ["assumed", "notes", "warnings", "tests", "failures", "vocabulary", "itemNotes", "itemLabels", "shapes"] as const;

/** What Convert says of a file besides its problem. */
export type Reading = Timing & Partial<Pick<ConvertResponse, (typeof rest)[number]>>;

export function readingIn(source: Reading): Reading {
  return Object.fromEntries([...timing, ...rest].map((name) => [name, source[name]]));
}

/** A problem and what goes with it. Runs of the same problem share one. */
export interface Subject extends Reading {
  title: string;
  question: string;
  problem?: Problem;
  /** The name of the file, unless it is JSON, where the paths of fields mean something. */
  convertedFrom?: string;
  /** Set if the page has the file, and so can try others. */
  wishes?: Wishes;
  /** How the problem differs from the one that was solved before it. */
  change?: Change;
  /** Returns a table's own rows in the order of a result, or a map's features with it. */
  savePlan?: (extension: string, result: Result) => Promise<File | undefined>;
  /** The words of a fault tree that its problem does not hold. */
  tree?: { gateTitles: string[]; variableLabels: string[] };
  /** The extensions that it takes. */
  planFormats?: string[];
  inputOrder?: { objective: number; chain: Chain };
}

export function secondsOf(time: Duration | undefined): number {
  return time ? Number(time.seconds) + time.nanos / 1e9 : 0;
}

export function isColoring({ problem }: Subject): boolean {
  return problem?.kind.case === "coloring";
}

export function setInputOrder(subject: Subject, result: Result | undefined): void {
  if (!result) (subject.notes ??= []).push("The input order would not finish in time, so there is nothing to compare with.");
  else
    subject.inputOrder = {
      objective: result.objective,
      chain: chainOf("input", result, isColoring(subject), Boolean(subject.calendar)),
    };
}

export class Run {
  started?: Started;
  greedy: Chain = { kind: "greedy", rows: [], backward: false };
  /** The latest objective and lower bound, and their course over time. */
  standing?: Progress | Result;
  readonly history: { seconds: number; objective: number; lowerBound: number }[] = [];
  /** The last order that a progress event carried. */
  improved: Placing = { order: [], workers: [] };
  result?: Result;
  best?: Chain;
  /** How long the solve had run when that was last heard, and when that was. */
  private heard = { seconds: 0, at: performance.now() };
  error?: { message: string; excerpt?: string };
  /** Set by whoever shows the run. */
  changed = () => {};

  constructor(
    readonly subject: Subject,
    public phase: Phase,
  ) {}

  get busy(): boolean {
    return this.phase === "waiting" || this.phase === "running" || this.phase === "stopping";
  }

  /** How long the solve has run. */
  get seconds(): number {
    return this.heard.seconds + (this.phase === "running" ? (performance.now() - this.heard.at) / 1000 : 0);
  }

  /** Sets the clock, which never goes back. */
  hasRun(seconds: number): void {
    if (seconds >= this.heard.seconds) this.heard = { seconds, at: performance.now() };
  }

  add({ event, elapsed }: SolveResponse): void {
    if (elapsed) this.hasRun(secondsOf(elapsed));
    switch (event.case) {
      case "started":
        checkUnderstood(this.subject.problem, event.value.features);
        this.started = event.value;
        this.greedy = { kind: "greedy", rows: [], backward: event.value.direction === Direction.BACKWARD };
        return this.enter("running");
      case "step":
        this.greedy.rows.push(event.value);
        return this.changed();
      case "progress":
        if (event.value.order.length > 0) this.improved = event.value;
        this.note(event.value, secondsOf(elapsed));
        return this.changed();
      case "result":
        return this.finish(event.value);
    }
  }

  finish(result: Result): void {
    this.result = result;
    this.best = chainOf("best", result, isColoring(this.subject), Boolean(this.subject.calendar));
    this.note(result, this.heard.seconds);
    this.enter("ended");
  }

  /** The name of a converted file replaces a field's path, if the message quotes a name to find the fault by. */
  fail(message: string, excerpt?: string): void {
    const file = this.subject.convertedFrom;
    if (file && !message.startsWith(`${file}:`)) message = message.replace(/^problem[\w.[\]]*(?=: .*")/, () => file);
    this.error = { message, excerpt };
    this.enter("failed");
  }

  enter(phase: Phase): void {
    this.phase = phase;
    this.changed();
  }

  private note(standing: Progress | Result, seconds: number): void {
    this.standing = standing;
    this.history.push({ seconds, objective: standing.objective, lowerBound: standing.lowerBound });
  }
}
