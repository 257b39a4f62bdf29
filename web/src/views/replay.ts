// The picture, the slider and the table, which show one chain up to one step.
import { byId, enable, setText } from "../dom";
import type { Chain } from "../model/chain";
import type { Run } from "../model/run";
import { pictureFor } from "../pictures/choose";
import type { Picture } from "../pictures/picture";
import { number } from "../words";
import { StepTable } from "./table";

const captions = {
  input: "The items in the order they were given.",
  greedy: "Each takes the most weight for its cost.",
  best: "The best order found, from first to last.",
};

export class Replay {
  private readonly slider = byId<HTMLInputElement>("slider");
  private readonly frame = byId("picture");
  private readonly table = new StepTable((step) => this.seek(step));
  private run?: Run;
  private picture?: Picture;
  /** What the user has picked. Until then the view follows the solve. */
  private kind?: "greedy" | "best";
  private cursor = Infinity;
  private timer?: number;

  constructor() {
    this.slider.oninput = () => this.seek(this.slider.valueAsNumber);
    byId("play").onclick = () => (this.timer ? this.seek(this.cursor) : this.play());
    for (const kind of ["greedy", "best"] as const) {
      byId(`show-${kind}`).onclick = () => {
        this.kind = kind;
        this.seek(Infinity);
      };
    }
    new ResizeObserver(() => {
      this.picture = undefined;
      this.draw();
    }).observe(this.frame, { box: "border-box" });
  }

  show(run: Run): void {
    if (run.subject !== this.run?.subject) this.picture = undefined;
    if (run !== this.run) {
      [this.run, this.kind, this.cursor] = [run, undefined, Infinity];
      this.pause();
    }
    this.draw();
  }

  private chain({ result, best, greedy, started, subject }: Run): Chain {
    const better = result && (result.objective < result.greedyObjective * (1 - 1e-9) || greedy.rows.length === 0);
    if (best && (this.kind ? this.kind === "best" : better)) return best;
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
        const next = Math.min(end, this.cursor + Math.ceil(end / 150));
        if (next < end) this.move(next);
        else this.seek(end);
      },
      Math.max(66, Math.min(600, 8000 / end)),
    );
    this.move(this.cursor < end ? this.cursor : 0);
  }

  private draw(): void {
    const { run, frame } = this;
    if (!run?.subject.problem || frame.clientWidth === 0) return;
    const chain = this.chain(run);
    const [total, shown] = [chain.rows.length, Math.min(this.cursor, chain.rows.length)];

    if (!this.picture) {
      this.picture = pictureFor(run.subject.problem, { width: frame.clientWidth, height: frame.clientHeight }, run.subject.unit);
      frame.replaceChildren(this.picture.element);
      setText("picture-title", this.picture.title);
      setText("picture-caption", this.picture.caption);
    }
    this.picture.draw(chain, shown);
    this.table.show(chain.rows, shown);

    this.slider.max = String(total);
    this.slider.value = String(shown);
    setText("position", `${number(shown)} of ${number(total)}`);
    setText("play", this.timer ? "Pause" : "Replay");
    enable("play", total > 0);
    setText("steps-caption", chain.backward ? "Backward: each removes the least dense block." : captions[chain.kind]);
    byId("chains").hidden = !run.best;
    for (const kind of ["greedy", "best"]) byId(`show-${kind}`).ariaPressed = String(chain.kind === kind);
  }
}
