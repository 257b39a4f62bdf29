// The table of steps. Only the rows in view exist, so its length costs nothing.
import { byId, html } from "../dom";
import type { Row } from "../model/chain";
import { brief, clip, label, number } from "../words";

const rowHeight = 28;
/** Browsers cap the height of a box. Past this, a pixel of scrolling moves further. */
const tallest = 8_000_000;

export class StepTable {
  private readonly box = byId("steps");
  private rows: Row[] = [];
  private cursor = 0;
  private painted = "";

  /** `picked` is told the number of a step that is clicked. */
  constructor(private readonly picked: (step: number) => void) {
    this.box.style.setProperty("--row", `${rowHeight}px`);
    this.box.onscroll = () => this.paint();
    new ResizeObserver(() => this.paint()).observe(this.box);
  }

  /** Shows rows, of which the replay has reached the first `cursor`. */
  show(rows: Row[], cursor: number): void {
    if (rows !== this.rows) [this.box.scrollTop, this.painted] = [0, ""];
    [this.rows, this.cursor] = [rows, cursor];
    this.box.style.setProperty("--digits", String(number(rows.length).length));
    byId("steps-table").ariaRowCount = String(rows.length + 1);
    this.paint();
  }

  /** Scrolls a step into view. */
  reveal(step: number): void {
    const { first, visible, pixelsPerRow } = this.view();
    if (step <= first || step > first + visible) this.box.scrollTop = (step - visible / 2) * pixelsPerRow;
  }

  private view() {
    const visible = Math.max(1, Math.floor(this.box.clientHeight / rowHeight) - 1);
    const hidden = Math.max(0, this.rows.length - visible);
    const pixelsPerRow = Math.min(rowHeight, tallest / hidden);
    byId("steps-track").style.height = `${this.box.clientHeight + hidden * pixelsPerRow}px`;
    return { first: Math.max(0, Math.min(hidden, Math.round(this.box.scrollTop / pixelsPerRow))), visible, pixelsPerRow };
  }

  private paint(): void {
    const { first, visible } = this.view();
    const rows = this.rows.slice(first, first + visible);
    const cursor = this.cursor < this.rows.length ? this.cursor : Infinity;
    const key = `${first} ${rows.length} ${cursor}`;
    if (key === this.painted) return;
    this.painted = key;
    byId("steps-body").replaceChildren(...rows.map((row, i) => this.line(row, first + i + 1, cursor)));
  }

  private line(row: Row, step: number, cursor: number): HTMLElement {
    const most = 30;
    const names = row.items.slice(0, most).map((_, i) => clip(label(row.items, row.names, i), 200));
    const text =
      (row.items.length > 3 ? `${number(row.items.length)} items: ` : "") +
      names.join(", ") +
      (row.items.length > most ? ", …" : "");
    const cell = (value: number, kind = "") => html("td", { class: kind, title: number(value) }, brief(value));
    const line = html(
      "tr",
      { "aria-rowindex": step + 1, "aria-current": String(step === cursor), class: step > cursor ? "later" : "" },
      html("td", {}, number(step)),
      html("td", { class: "names", title: text }, text),
      cell(row.addedCost, "extra"),
      cell(row.addedWeight, "extra"),
      cell(row.marginalDensity),
      html("td", { title: number(row.runningCost) }, (row.runningCost < 1e8 ? number : brief)(row.runningCost)),
    );
    line.onclick = () => this.picked(step);
    return line;
  }
}
