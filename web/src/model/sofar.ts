// The result of a solve that was cut off.
import { StopReason, type Result } from "#gen/events_pb";
import { patiently } from "../api/retry";
import { trace } from "../api/streams";
import type { Placing, Run } from "./run";

/** Returns the best order that the events so far support, and claims only what they prove. */
export async function bestSoFar(run: Run, initial: Placing, signal: AbortSignal): Promise<Result> {
  const { problem } = run.subject;
  const prefix = run.greedy.backward ? [] : run.greedy.rows.flatMap((row) => row.items);
  let result = await patiently(() => trace(problem, prefix, signal), signal);
  let greedyObjective = result?.objective ?? 0;
  for (const { order, workers } of [initial, run.improved].filter(({ order }) => order.length > 0)) {
    const other = await patiently(() => trace(problem, order, signal, workers), signal);
    if (other && other.objective < (result?.objective ?? Infinity)) result = other;
    greedyObjective = Math.max(greedyObjective, result?.objective ?? 0);
  }
  if (!result) throw new Error("It was stopped before it had a schedule that finishes in time.");
  const lowerBound = Math.min(run.standing?.lowerBound ?? 0, result.objective);
  const factor = run.started?.guarantee;
  return {
    ...result,
    greedyObjective,
    lowerBound,
    gap: result.objective > 0 ? (result.objective - lowerBound) / result.objective : 0,
    // Only a result says whether the announced guarantee held, but the bound may show it.
    guarantee: factor && greedyObjective <= factor * lowerBound ? factor : undefined,
    method: run.started?.method ?? "",
    warnings: run.started?.warnings ?? [],
    stopReason: StopReason.INTERRUPTED,
  };
}
