// A Gantt chart. A long order is shown a page at a time: that of the replay, or else the first.
import { html } from "../dom";
import type { Chain, Row } from "../model/chain";
import { brief, clip, label, number } from "../words";
import type { Picture, Size } from "./picture";

const [thinnest, thickest, scaleHeight] = [18, 34, 20];

/** Without the costs of the items, those of one step share its span. */
export function gantt(size: Size, unit: string, costs?: number[]): Picture {
  const element = html("div", { class: "gantt", role: "img", "aria-label": "A Gantt chart of the steps in the table" });
  const page = Math.max(1, Math.floor((size.height - scaleHeight) / thinnest));

  function draw(chain: Chain, count: number): void {
    const itemsIn = (rows: Row[]) => rows.reduce((items, row) => items + row.items.length, 0);
    const skipped = count < chain.rows.length ? Math.max(0, itemsIn(chain.rows.slice(0, count)) - page + 3) : 0;
    const [bars, total] = [barsOf(chain, skipped, page, costs), itemsIn(chain.rows)];
    const [left, right] = [Math.min(...bars.map((bar) => bar.start)), Math.max(...bars.map((bar) => bar.end))];
    const share = (cost: number) => `${(100 * cost) / (right - left || 1)}%`;

    element.style.gridAutoRows = `${Math.min(thickest, Math.floor((size.height - scaleHeight) / (bars.length || 1)))}px`;
    element.style.gridTemplateRows = `${scaleHeight}px`;
    element.replaceChildren(
      ...bars.flatMap(({ name, step, start, end, idle }) => {
        const [state, title] = [step < count ? "done" : "", `${name}: from ${number(start)} to ${number(end)}`];
        const bar = html("div", { class: idle ? `${state} idle` : state, title });
        Object.assign(bar.style, { left: `min(${share(start - left)}, 100% - 3px)`, width: share(end - start) });
        return [html("span", { class: state, title }, name), html("div", { class: "lane" }, bar)];
      }),
    );
    const ticks = [left, (left + right) / 2, right].map((cost) =>
      html("span", {}, `${(right < 1e5 ? brief : number)(cost)} ${unit}`),
    );
    const range = bars.length < total ? `${number(skipped + 1)} to ${number(skipped + bars.length)}` : "";
    if (bars.length > 0) element.prepend(html("span", { class: "range" }, range), html("div", { class: "scale" }, ...ticks));
  }

  return { title: "Timeline", caption: "Each item spans the cost spent on it. A pale one gains no weight.", element, draw };
}

/** Returns the bars of at most `count` items, after skipping some. */
function barsOf(chain: Chain, skip: number, count: number, costs?: number[]) {
  const bars = [];
  for (let step = 0, row; (row = chain.rows[step]); step++) {
    if (skip >= row.items.length) {
      skip -= row.items.length;
      continue;
    }
    let start = Math.max(0, row.spent - row.addedCost);
    for (const [i, item] of row.items.entries()) {
      const end = costs ? start + (costs[item] ?? 0) : row.spent;
      if (skip-- <= 0)
        bars.push({ name: clip(label(row.items, row.names, i), 200), step, start, end, idle: row.addedWeight === 0 });
      if (bars.length === count) return bars;
      if (costs) start = end;
    }
  }
  return bars;
}
