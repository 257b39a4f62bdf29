// The part of a map that is on show, and the ways to move it.
import { html } from "../dom";
import type { XY } from "../model/map";
import type { Size } from "./picture";

/** Leaves room for the names of places at the edge. */
const margin = { x: 36, y: 22 };
const [step, closest] = [2, 4096];

export class Viewport {
  readonly buttons: HTMLElement;
  private readonly whole: { middle: XY; scale: number };
  private middle: XY;
  zoom = 1;

  constructor(
    lines: XY[][],
    private readonly size: Size,
    surface: HTMLElement,
    private readonly changed: () => void,
  ) {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const line of lines)
      for (const [x, y] of line) {
        [left, right] = [Math.min(left, x), Math.max(right, x)];
        [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
      }
    const scale = Math.min((size.width - 2 * margin.x) / (right - left), (size.height - 2 * margin.y) / (bottom - top));
    this.middle = [(left + right) / 2, (top + bottom) / 2];
    this.whole = { middle: this.middle, scale: Number.isFinite(scale) ? scale : 1 };

    const button = (text: string, label: string, factor: number) =>
      Object.assign(html("button", { "aria-label": label, title: label }, text), { onclick: () => this.magnify(factor) });
    this.buttons = html("div", { class: "zoom" }, button("+", "Zoom in", step), button("−", "Zoom out", 1 / step));
    surface.ondblclick = ({ offsetX, offsetY }) => this.magnify(step, [offsetX, offsetY]);
    surface.onwheel = (event) => {
      if (!event.ctrlKey) return; // as for a pinch; a plain wheel scrolls the page
      event.preventDefault();
      this.magnify(step ** Math.max(-1, Math.min(1, -event.deltaY / 100)), [event.offsetX, event.offsetY]);
    };
    surface.onpointerdown = ({ pointerId, clientX, clientY }) => {
      const [x, y] = this.middle;
      surface.setPointerCapture(pointerId);
      surface.onpointermove = (event) => {
        if (this.zoom === 1) return;
        this.middle = [x - (event.clientX - clientX) / this.scale, y - (event.clientY - clientY) / this.scale];
        changed();
      };
    };
    surface.onlostpointercapture = () => (surface.onpointermove = null);
  }

  /** Pixels for each unit of the map. */
  get scale(): number {
    return this.whole.scale * this.zoom;
  }

  x(point: XY): number {
    return this.size.width / 2 + (point[0] - this.middle[0]) * this.scale;
  }

  y(point: XY): number {
    return this.size.height / 2 + (point[1] - this.middle[1]) * this.scale;
  }

  /** Keeps what is at a pixel in its place. */
  private magnify(factor: number, [x, y]: XY = [this.size.width / 2, this.size.height / 2]): void {
    const before = this.scale;
    this.zoom = Math.max(1, Math.min(closest, this.zoom * factor));
    const shift = 1 / before - 1 / this.scale;
    this.middle =
      this.zoom === 1
        ? this.whole.middle
        : [this.middle[0] + (x - this.size.width / 2) * shift, this.middle[1] + (y - this.size.height / 2) * shift];
    this.changed();
  }
}
