// A Gantt chart. A long order is shown a page at a time, which follows the replay until the user turns it.
import { html } from "../dom";
import { nameOf, type Chain, type Row } from "../model/chain";
import type { Times } from "../model/times";
import { number } from "../words";
import type { Picture, Size } from "./picture";

const [thinnest, thickest, scaleHeight, pagerHeight] = [18, 34, 20, 28];

/** What a problem says of one item, whatever the order. */
export interface Item {
  cost?: number;
  weight?: number;
}

/** Without the items, those of one step share its span. */
export function gantt(size: Size, times: Times, items?: Item[]): Picture {
  const chart = html("div", { class: "gantt", role: "img", "aria-label": "A Gantt chart of the steps in the table" });
  const [earlier, range, later] = [html("button", {}, "Earlier"), html("span", { class: "muted" }), html("button", {}, "Later")];
  const pager = html("div", { class: "pager" }, range, earlier, later);
  pager.style.height = `${pagerHeight}px`;
  /** Where the replay last put the page, and how many items now come before it. */
  let followed: { chain: Chain; skipped: number } | undefined;
  let skipped = 0;

  function draw(chain: Chain, count: number): void {
    const itemsIn = (rows: Row[]) => rows.reduce((sum, row) => sum + row.items.length, 0);
    const total = itemsIn(chain.rows);
    pager.hidden = total * thinnest <= size.height - scaleHeight;
    const room = size.height - scaleHeight - (pager.hidden ? 0 : pagerHeight);
    const page = Math.max(1, Math.floor(room / thinnest));

    const replayed =
      pager.hidden || count === chain.rows.length ? 0 : Math.max(0, itemsIn(chain.rows.slice(0, count)) - page + 3);
    if (chain !== followed?.chain || replayed !== followed.skipped) followed = { chain, skipped: (skipped = replayed) };
    const bars = barsOf(chain, skipped, page, items);
    drawBars(bars, count, room);

    const turn = (by: number) => () => {
      skipped = Math.max(0, skipped + by);
      draw(chain, count);
    };
    [earlier.onclick, later.onclick] = [turn(-page), turn(page)];
    [earlier.disabled, later.disabled] = [skipped === 0, skipped + page >= total];
    range.textContent = `${number(skipped + 1)} to ${number(skipped + bars.length)} of ${number(total)}`;
  }

  function drawBars(bars: ReturnType<typeof barsOf>, count: number, room: number): void {
    const [left, right] = [Math.min(...bars.map((bar) => bar.start)), Math.max(...bars.map((bar) => bar.end))];
    const share = (cost: number) => `${(100 * cost) / (right - left || 1)}%`;
    chart.style.gridAutoRows = `${Math.min(thickest, Math.floor(room / (bars.length || 1)))}px`;
    chart.style.gridTemplateRows = `${scaleHeight}px`;
    chart.replaceChildren(
      ...bars.flatMap(({ name, step, start, end, idle }) => {
        const [state, title] = [step < count ? "done" : "", `${name}: from ${times.span(start, end).join(" to ")}`];
        const bar = html("div", { class: idle ? `${state} idle` : state, title });
        Object.assign(bar.style, { left: `min(${share(start - left)}, 100% - 3px)`, width: share(end - start) });
        return [html("span", { class: state, title }, name), html("div", { class: "lane" }, bar)];
      }),
    );
    const ticks = [left, (left + right) / 2, right].map((cost) => html("span", {}, times.tick(cost, right)));
    if (bars.length > 0) chart.prepend(html("div", { class: "scale" }, ...ticks));
  }

  const element = html("div", { class: "timeline" }, chart, pager);
  return { title: "Timeline", caption: "Each item spans the cost spent on it. A pale one gains no weight.", element, draw };
}

/** Returns the bars of at most `count` items, after skipping some. */
function barsOf(chain: Chain, skip: number, count: number, items?: Item[]) {
  const bars = [];
  for (let step = 0, row; (row = chain.rows[step]); step++) {
    if (skip >= row.items.length) {
      skip -= row.items.length;
      continue;
    }
    let start = Math.max(0, row.spent - row.addedCost);
    for (const [i, item] of row.items.entries()) {
      const { cost = 1, weight } = items?.[item] ?? {};
      const end = items ? start + cost : row.spent;
      if (skip-- <= 0) bars.push({ name: nameOf(row, i), step, start, end, idle: row.addedWeight === 0 || weight === 0 });
      if (bars.length === count) return bars;
      if (items) start = end;
    }
  }
  return bars;
}
