// The table of steps. A step of several items opens to a line for each. Only the lines in view exist.
import { byId, html } from "../dom";
import { nameOf, type Row } from "../model/chain";
import { Times } from "../model/times";
import { brief, counted, number } from "../words";

const lineHeight = 28;
/** Browsers cap the height of a box. Past this, a pixel of scrolling moves further. */
const tallest = 8_000_000;
/** A step with more items starts closed, since it would push the next ones out of sight. */
const mostOpen = 10;

export class StepTable {
  private readonly box = byId("steps");
  private readonly body = byId("steps-body");
  private rows: Row[] = [];
  private coloring = false;
  private cursor = 0;
  private workerName: (worker: number) => string = String;
  private times = new Times({});
  /** The steps that the user has opened or closed. */
  private readonly toggled = new Set<number>();
  /** At index k, how many lines the first k steps take. */
  private ends = [0];
  private painted = "";

  /** `picked` is told the number of a step that is clicked. */
  constructor(private readonly picked: (step: number) => void) {
    this.box.style.setProperty("--row", `${lineHeight}px`);
    this.box.onscroll = () => this.paint();
    new ResizeObserver(() => this.paint()).observe(this.box);
  }

  /** Shows rows, of which the replay has reached the first `cursor`. Those of a colouring are its colours. */
  show(rows: Row[], cursor: number, coloring: boolean, workerName: (worker: number) => string, times: Times): void {
    if (rows !== this.rows) {
      [this.box.scrollTop, this.ends, this.painted] = [0, [0], ""];
      this.toggled.clear();
    }
    [this.rows, this.cursor, this.coloring, this.workerName, this.times] = [rows, cursor, coloring, workerName, times];
    this.box.classList.toggle("dated", Boolean(times.calendar && rows[0]?.slot));
    this.box.classList.toggle("staffed", Boolean(rows[0]?.slot));
    this.box.style.setProperty("--digits", String(number(rows.length).length));
    this.paint();
  }

  /** Scrolls a step into view. */
  reveal(step: number): void {
    const { first, visible, pixelsPerLine } = this.view();
    const line = this.ends[step - 1] ?? 0;
    if (line < first || line >= first + visible) this.box.scrollTop = (line + 1 - visible / 2) * pixelsPerLine;
  }

  private isOpen(step: number): boolean {
    const count = this.rows[step - 1]?.items.length ?? 0;
    return count > 1 && this.toggled.has(step) === count > mostOpen;
  }

  private toggle(step: number): void {
    if (!this.toggled.delete(step)) this.toggled.add(step);
    [this.ends.length, this.painted] = [step, ""];
    this.paint();
  }

  /** Counts the lines of any new steps, sizes the scroll bar, and returns what is in view. */
  private view() {
    let lines = this.ends.at(-1) ?? 0;
    for (let step = this.ends.length, row; (row = this.rows[step - 1]); step++) {
      this.ends.push((lines += 1 + (this.isOpen(step) ? row.items.length : 0)));
    }
    const visible = Math.max(1, Math.floor(this.box.clientHeight / lineHeight) - 1);
    const hidden = Math.max(0, lines - visible);
    const pixelsPerLine = Math.min(lineHeight, tallest / hidden);
    byId("steps-track").style.height = `${this.box.clientHeight + hidden * pixelsPerLine}px`;
    byId("steps-table").ariaRowCount = String(lines + 1);
    const first = Math.max(0, Math.min(hidden, Math.round(this.box.scrollTop / pixelsPerLine)));
    return { first, end: Math.min(lines, first + visible), visible, pixelsPerLine };
  }

  private paint(): void {
    const { first, end } = this.view();
    const cursor = this.cursor < this.rows.length ? this.cursor : Infinity;
    const key = `${first} ${end} ${cursor}`;
    if (key === this.painted) return;
    this.painted = key;

    const lines = [];
    for (let line = first, step = this.ends.findIndex((taken) => taken > first); line < end; line++) {
      if (line === this.ends[step]) step++;
      lines.push(this.line(line, step, cursor));
    }
    const focused = this.body.querySelector(":focus")?.id;
    this.body.replaceChildren(...lines);
    if (focused) (document.getElementById(focused) ?? this.box).focus({ preventScroll: true });
  }

  private line(line: number, step: number, cursor: number): HTMLElement {
    const [row, item] = [this.rows[step - 1], line - (this.ends[step - 1] ?? 0) - 1];
    const element = html("tr", { "aria-rowindex": line + 2, "aria-current": String(step === cursor) });
    element.classList.toggle("later", step > cursor);
    element.onclick = () => this.picked(step);
    if (row) element.append(...(item < 0 ? this.stepCells(row, step) : itemCells(row, item)));
    return element;
  }

  private stepCells(row: Row, step: number): HTMLElement[] {
    const figure = (value: number, kind = "", write = brief) => html("td", { class: kind, title: number(value) }, write(value));
    const [head, weight] = [[html("td", {}, number(step)), this.itemsCell(row, step)], figure(row.addedWeight, "extra")];
    const { scale, calendar } = this.times;
    if (row.slot) {
      const worker = this.workerName(row.slot.worker);
      const span = calendar
        ? this.times.span(row.slot.start, row.spent).map((day) => html("td", { title: day }, day))
        : [figure(row.slot.start / scale), figure(row.spent / scale)];
      return [...head, html("td", { title: worker }, worker), weight, ...span];
    }
    const running = figure(row.runningCost / scale, "", row.runningCost / scale < 1e8 ? number : brief);
    return [...head, figure(row.addedCost / scale, "extra"), weight, figure(row.marginalDensity * scale), running];
  }

  private itemsCell(row: Row, step: number): HTMLElement {
    const colour = this.coloring ? `Colour ${number(step)}: ` : "";
    if (row.items.length === 1) return nameCell(colour + nameOf(row, 0));
    const open = this.isOpen(step);
    const preview = open ? "" : `, from ${nameOf(row, 0)}`;
    const text = colour + counted(row.items.length, "item") + preview;
    const button = html("button", { id: `step-${step}`, "aria-expanded": String(open), title: text }, text);
    button.onclick = (event) => {
      event.stopPropagation();
      this.toggle(step);
    };
    return html("td", { class: "names" }, button);
  }
}

function nameCell(text: string): HTMLElement {
  return html("td", { class: "names", title: text }, text);
}

function itemCells(row: Row, i: number): HTMLElement[] {
  const name = nameCell(nameOf(row, i));
  name.classList.add("item");
  name.setAttribute("colspan", "3");
  return [html("td"), name, html("td", { class: "extra" }), html("td", { class: "extra" })];
}
