// How a run stands, in plain words.
import { StopReason } from "#gen/events_pb";
import { counted, duration, number, percent } from "../words";
import type { Run } from "./run";
import { Times } from "./times";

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

/** Says what is proven about the order. */
export function verdict({ phase, standing, result, started, greedy, subject }: Run): string {
  const asRead = subject.assumed ? ` for the ${subject.shapes ? "network" : "table"} as read` : "";
  const among = subject.problem?.state?.first.length ? " that starts as asked" : "";
  if (phase === "ready") return "Press Solve to look for a better order.";
  if (result?.optimal) return `This order is proven optimal${asRead}: no other${among} has a lower objective.`;
  if (!standing && started) return `${counted(greedy.rows.length, "greedy step")} so far.`;
  if (!standing) return phase === "ended" ? "It was stopped before it began." : "Nothing has been found yet.";
  const hint = result?.stopReason === StopReason.WORK_LIMIT ? " A time limit may narrow the gap." : "";
  if (standing.lowerBound === 0 && standing.gap > 0) return `Nothing is proven about how close this order is to the best.${hint}`;
  return `No order${among} is below ${new Times(subject).figure(standing.lowerBound)}${asRead}, so a better one could save at most ${percent(standing.gap, Math.ceil)}.${hint}`;
}

/** Says what is proven about the method. Until there is one, it speaks of the input order. */
export function guarantee({ result, started, subject }: Run): string {
  const facts = result ?? started;
  if (!facts)
    return subject.inputOrder
      ? `In the order it was given, the objective is ${new Times(subject).figure(subject.inputOrder.objective)}.`
      : "";
  const [factor, method] = [facts.guarantee, `Method: ${facts.method}.`];
  // The factor is told only where nothing stronger is known.
  if (result && (result.optimal || result.lowerBound > Math.ceil(result.greedyObjective / (factor ?? Infinity)))) return method;
  if (!factor) return `No worst-case guarantee is proven for this run. ${method}`;
  const promise = factor === 1 ? "optimal" : `never more than ${number(factor)} times the best`;
  return `${result ? "Guarantee" : "Expected guarantee"}: the greedy order alone is ${promise}. ${method}`;
}

/** Compares an objective with that of the input order. */
export function saving(objective: number, input: number): string {
  if (Math.abs(objective - input) <= 1e-9 * input) return "The same";
  if (objective < input) return `${percent(1 - objective / input, Math.floor)} lower`;
  return input > 0 ? `${percent(objective / input - 1, Math.ceil)} higher` : "Higher";
}
