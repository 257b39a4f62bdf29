// The result of a solve that was cut off.
import { StopReason, type Result } from "#gen/events_pb";
import { patiently } from "../api/retry";
import { trace } from "../api/streams";
import type { Run } from "./run";

/** Returns the best order that the events so far support, and claims only what they prove. */
export async function bestSoFar(run: Run, initialOrder: number[], signal: AbortSignal): Promise<Result> {
  const { problem } = run.subject;
  const prefix = run.greedy.backward ? [] : run.greedy.rows.flatMap((row) => row.items);
  let result = await patiently(() => trace(problem, prefix, signal), signal);
  const greedyObjective = result.objective;
  for (const order of [initialOrder, run.improved].filter((order) => order.length > 0)) {
    const other = await patiently(() => trace(problem, order, signal), signal);
    if (other.objective < result.objective) result = other;
  }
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
