// The picture, the slider and the table, which show one chain up to one step.
import { byId, enable, setText } from "../dom";
import { readsAs, type Chain } from "../model/chain";
import { isColoring, type Run } from "../model/run";
import { isStaffed, workerName } from "../model/team";
import { Times } from "../model/times";
import { mapFor, pictureFor } from "../pictures/choose";
import { lanes } from "../pictures/lanes";
import type { Picture } from "../pictures/picture";
import { number } from "../words";
import { StepTable } from "./table";
import { onThemeChange } from "./theme";

function caption({ kind, backward, rows }: Chain, { result, subject }: Run): string {
  if (kind === "best" && rows[0]?.slot) return "The best schedule found, by finish.";
  if (kind === "greedy" && isStaffed(subject.problem)) return "For one worker without dates. The schedule is built from them.";
  if (kind === "input") return "The items in the order they were given.";
  if (kind === "best")
    return isColoring(subject)
      ? "The best colouring found. Each colour is one round."
      : "The best order found, from first to last.";
  if (backward) return "Backward: each removes the least dense block, so row 1 goes last.";
  const overshoots = result && (rows.at(-1)?.runningCost ?? 0) > result.greedyObjective * (1 + 1e-9);
  return overshoots
    ? "Weight counts when a step ends, so the total overstates the objective."
    : "Each takes the most weight for its cost.";
}

export class Replay {
  private readonly slider = byId<HTMLInputElement>("slider");
  private readonly frame = byId("picture");
  private readonly table = new StepTable((step) => this.seek(step));
  private run?: Run;
  private picture?: Picture;
  private painter = pictureFor;
  /** What the user has picked. Until then the view follows the solve. */
  private kind?: "greedy" | "best";
  private cursor?: number;
  private timer?: number;

  constructor() {
    this.slider.oninput = () => this.seek(this.slider.valueAsNumber);
    byId("play").onclick = () => (this.timer ? this.seek(this.slider.valueAsNumber) : this.play());
    for (const kind of ["greedy", "best"] as const) {
      byId(`show-${kind}`).onclick = () => {
        this.kind = kind;
        this.seek(Infinity);
      };
    }
    onThemeChange(() => this.picture?.repaint?.());
    new ResizeObserver(() => {
      this.picture = undefined;
      this.draw();
    }).observe(this.frame, { box: "border-box" });
  }

  show(run: Run): void {
    if (run.subject !== this.run?.subject) this.picture = undefined;
    if (run !== this.run) {
      [this.run, this.kind, this.cursor] = [run, undefined, undefined];
      this.pause();
    }
    this.draw();
  }

  private chain({ result, best, greedy, started, subject }: Run): Chain {
    if (best && result && (this.kind ? this.kind === "best" : best.rows[0]?.slot || !readsAs(greedy, result.order))) return best;
    return started ? greedy : (subject.inputOrder?.chain ?? greedy);
  }

  private seek(step: number): void {
    this.pause();
    this.move(step);
  }

  private move(step: number): void {
    const end = Number(this.slider.max);
    this.cursor = step < end ? step : Infinity;
    this.draw();
    if (step <= end) this.table.reveal(step);
  }

  private pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  /** Plays from the slider, or from the start if that is at the end, in at most about ten seconds. */
  private play(): void {
    const end = Number(this.slider.max);
    this.timer = setInterval(
      () => {
        const next = Math.min(end, this.slider.valueAsNumber + Math.ceil(end / 150));
        if (next < end) this.move(next);
        else this.seek(end);
      },
      Math.max(66, Math.min(600, 8000 / end)),
    );
    this.move(this.slider.valueAsNumber % end);
  }

  private draw(): void {
    const { run, frame } = this;
    if (!run?.subject.problem || frame.clientWidth === 0) return;
    const chain = this.chain(run);
    const total = chain.rows.length;
    const shown = Math.min(total, this.cursor ?? (chain.kind === "input" ? 0 : total));

    const [problem, times] = [run.subject.problem, new Times(run.subject)];
    const { shapes } = run.subject;
    const painter = chain.rows[0]?.slot && !shapes ? lanes : pictureFor;
    if (!this.picture || painter !== this.painter) {
      this.painter = painter;
      const size = { width: frame.clientWidth, height: frame.clientHeight };
      this.picture = mapFor(problem, shapes, size) ?? painter(problem, size, times);
      frame.replaceChildren(this.picture.element);
      setText("picture-title", this.picture.title);
      setText("picture-caption", this.picture.caption);
    }
    this.picture.draw(chain, shown);
    this.table.show(chain.rows, shown, isColoring(run.subject), (worker) => workerName(problem, worker), times);

    this.slider.max = String(total);
    this.slider.value = String(shown);
    setText("position", `${number(shown)} of ${number(total)}`);
    setText("play", this.timer ? "Pause" : "Replay");
    enable("play", total > 0);
    setText("steps-caption", caption(chain, run));
    byId("chains").hidden = !run.best;
    for (const kind of ["greedy", "best"]) byId(`show-${kind}`).ariaPressed = String(chain.kind === kind);
  }
}
