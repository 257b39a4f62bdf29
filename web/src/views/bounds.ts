// The chart of objective and lower bound over time.
import { setText } from "../dom";
import type { Run } from "../model/run";
import { Times } from "../model/times";
import { brief } from "../words";
import { Chart } from "./chart";

const chart = new Chart("bounds", {
  x: {
    label: "Time →",
    tick: (seconds, largest) => (largest < 0.1 ? `${brief(seconds * 1000, largest * 1000)} ms` : `${brief(seconds, largest)} s`),
  },
  lines: [
    { label: "Objective", stroke: "accent" },
    { label: "Lower bound", stroke: "second" },
  ],
  closing: true,
});

export function drawBounds(run: Run): void {
  const points = [...run.history];
  const [first, last, input] = [points[0], points.at(-1), run.subject.inputOrder?.objective];
  if (last && run.phase === "running") points.push({ ...last, seconds: Math.max(last.seconds, run.seconds) });
  // A solve that was over at once has no course of its own to show.
  const atOnce =
    run.result?.optimal && first?.objective === last?.objective && first?.lowerBound === last?.lowerBound && input !== undefined;
  if (atOnce) points.unshift({ seconds: 0, objective: input, lowerBound: 0 });
  setText(
    "bounds-caption",
    atOnce ? "From the input order to a proven optimum, in one move." : "The best possible order lies between the two.",
  );
  const { scale } = new Times(run.subject);
  chart.show(
    [
      points.map((point) => point.seconds),
      points.map((point) => point.objective / scale),
      points.map((point) => point.lowerBound / scale),
    ],
    last ? "Objective and lower bound over time" : "They appear once the greedy steps are done, and then close in.",
  );
}
