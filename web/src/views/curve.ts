// The chart of weight still missing against cost spent.
import { setText } from "../dom";
import type { Chain } from "../model/chain";
import type { Run } from "../model/run";
import { Times } from "../model/times";
import { brief } from "../words";
import { Chart, type Points } from "./chart";

const chart = new Chart("curve", {
  x: { label: "Cost spent →", tick: brief },
  lines: [
    { label: "This order", stroke: "accent", fill: "wash" },
    { label: "Input order", stroke: "muted", dash: [4, 3] },
  ],
});

type Corner = { spent: number; gained: number };

/** Returns the places where a chain gains weight, from left to right. Gains far below a pixel are lumped together. */
function corners(chain: Chain | undefined, total: number): Corner[] {
  const rows = chain?.rows.filter((row) => row.addedWeight > 0) ?? [];
  if (chain?.backward) rows.reverse();
  const [first] = rows;
  if (!first) return [];
  let last: Corner = { spent: chain?.backward ? first.spent - first.addedCost : 0, gained: first.gained - first.addedWeight };
  const kept = [last];
  for (const row of rows) if (row.gained - last.gained >= total / 4000 || row === rows.at(-1)) kept.push((last = row));
  return kept;
}

/** Puts two curves on one x axis. A curve has no value where its chain has not reached. */
function align(curves: [Corner[], Corner[]], total: number): Points {
  const xs = [...new Set(Float64Array.from(curves.flat(), (corner) => corner.spent).sort())];
  const heights = (curve: Corner[]) => {
    let passed = 0;
    return xs.map((x) => {
      while ((curve[passed]?.spent ?? Infinity) <= x) passed++;
      const corner = curve[passed - 1];
      return corner && (passed < curve.length || corner.spent === x) ? Math.max(0, total - corner.gained) : null;
    });
  };
  return [xs, heights(curves[0]), heights(curves[1])];
}

let drawn: unknown[] = [];

export function drawCurve(run: Run): void {
  const [chain, input] = [run.best ?? run.greedy, run.subject.inputOrder?.chain];
  const key = [chain, chain.rows.length, input];
  setText(
    "curve-caption",
    run.busy
      ? "The greedy steps, until the best order arrives."
      : `The area under a curve is its objective${chain.rows[0]?.slot ? ", less any lateness" : ""}. Less is better.`,
  );
  if (key.every((part, i) => part === drawn[i])) return;
  drawn = key;

  const total = run.started?.totalWeight ?? input?.rows.at(-1)?.gained ?? 0;
  const points = align([corners(chain, total), corners(input, total)], total);
  const { scale } = new Times(run.subject);
  points[0] = points[0].map((spent) => spent / scale);
  const empty = input ? "There is no weight to gain." : "The curve appears with the first step.";
  chart.show(
    points,
    points[0].length > 0 ? "Weight still missing against cost spent, for this order and the input order" : empty,
  );
}
