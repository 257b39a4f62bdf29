// How a run stands, in plain words.
import { StopReason } from "#gen/events_pb";
import { counted, duration, number, percent } from "../words";
import type { Run } from "./run";

export type Tone = "" | "busy" | "good" | "bad";

export function status(run: Run): [text: string, tone: Tone] {
  switch (run.phase) {
    case "reading":
      return ["Reading…", "busy"];
    case "ready":
      return ["Ready", ""];
    case "waiting":
      return ["Waiting for the server…", "busy"];
    case "running":
      return [run.standing ? "Improving…" : "Finding steps…", "busy"];
    case "stopping":
      return ["Stopping…", "busy"];
    case "failed":
      return ["Failed", "bad"];
    case "ended":
      if (!run.result) return ["Stopped", ""];
      if (run.result.stopReason === StopReason.INTERRUPTED) return ["Stopped, with the best order so far", "good"];
      return [`${run.result.optimal ? "Optimal" : "Solved"} in ${duration(run.seconds)}`, "good"];
  }
}

export function verdict(run: Run): string {
  const { standing, result, started } = run;
  if (run.phase === "ready") return "This is the problem in the order it was given. Press Solve to look for a better one.";
  if (!started && !result) return run.phase === "ended" ? "It was stopped before it began." : "Nothing has been found yet.";

  let proof = `${counted(run.greedy.rows.length, "greedy step")} so far.`;
  if (result?.optimal) proof = "This order is proven optimal: no other has a lower objective.";
  else if (standing?.lowerBound === 0) proof = "Nothing is proven about how close this order is to the best.";
  else if (standing) {
    proof = `No order is below ${number(standing.lowerBound)}, so a better one could save at most ${percent(standing.gap, Math.ceil)}.`;
  }
  const hint = result?.stopReason === StopReason.WORK_LIMIT ? " A time limit may narrow the gap." : "";
  return `${proof} ${guarantee(run)}${hint}`;
}

function guarantee({ result, started }: Run): string {
  const { guarantee: factor, method } = result ?? started ?? {};
  const subject = method ? `The greedy method (${method})` : "The greedy method";
  if (!factor) return `${subject} has no worst-case guarantee for this run.`;
  const promise = factor === 1 ? "optimal" : `within ${number(factor)} times the best`;
  return result ? `${subject} is guaranteed to be ${promise}.` : `${subject} is expected to be ${promise}.`;
}

/** Compares an objective with that of the input order. */
export function saving(objective: number, input: number): string {
  if (Math.abs(objective - input) <= 1e-9 * input) return "The same";
  if (objective < input) return `${percent(1 - objective / input, Math.floor)} lower`;
  return input > 0 ? `${percent(objective / input - 1, Math.ceil)} higher` : "Higher";
}
