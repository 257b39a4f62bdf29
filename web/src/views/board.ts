// Keeps the page in step with one run.
import { byId } from "../dom";
import type { Run } from "../model/run";
import { drawBounds } from "./bounds";
import { drawCurve } from "./curve";
import { offerResult } from "./exports";
import { PlanView } from "./plan";
import { Replay } from "./replay";
import { drawSummary } from "./summary";

export const plan = new PlanView();
const replay = new Replay();
let shown: Run | undefined;
let timer: number | undefined;
let nextDraw = 0;

export function showRun(run: Run): void {
  if (shown) shown.changed = () => {};
  shown = run;
  run.changed = () => (timer ??= setTimeout(draw, nextDraw - performance.now()));
  draw();
}

function draw(): void {
  clearTimeout(timer);
  timer = undefined;
  if (!shown) return;
  const begun = performance.now();
  drawSummary(shown);
  offerResult(shown);
  plan.show(shown);
  // A problem is drawn only once the server has found it sound.
  const sound = Boolean(shown.subject.inputOrder ?? shown.started);
  byId("panels").hidden = !sound;
  if (sound) {
    drawCurve(shown);
    drawBounds(shown);
    replay.show(shown);
  }
  // However large the run, drawing gets a small share of the time.
  const now = performance.now();
  nextDraw = now + Math.min(1000, Math.max(60, 6 * (now - begun)));
  if (shown.phase === "running") timer = setTimeout(draw, Math.max(200, nextDraw - now)); // the clock moves without events
}
