// The chart of objective and lower bound over time.
import type { Run } from "../model/run";
import { brief } from "../words";
import { Chart } from "./chart";

const chart = new Chart("bounds", {
  x: { label: "Time", tick: (seconds) => (seconds > 0 && seconds < 0.1 ? `${brief(seconds * 1000)} ms` : `${brief(seconds)} s`) },
  lines: [
    { label: "Objective", stroke: "accent" },
    { label: "Lower bound", stroke: "second" },
  ],
  closing: true,
});

export function drawBounds({ history }: Run): void {
  chart.show(
    [history.map((point) => point.seconds), history.map((point) => point.objective), history.map((point) => point.lowerBound)],
    history.length > 0 ? "Objective and lower bound over time" : "They appear once the greedy steps are done, and then close in.",
  );
}
