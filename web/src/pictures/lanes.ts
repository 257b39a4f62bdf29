// A team's schedule, with a lane for each worker who has items.
import type { Problem } from "#gen/problem_pb";
import { html } from "../dom";
import { nameOf, type Chain, type Row } from "../model/chain";
import { dueOf, lateness, workerName } from "../model/team";
import type { Times } from "../model/times";
import { counted, number } from "../words";
import type { Picture, Size } from "./picture";

const [thinnest, thickest, scaleHeight] = [26, 56, 20];
/** More would only slow the page: nobody scrolls through them. */
const mostLanes = 200;

/** A bar is one item, or several that together are narrower than a pixel. */
interface Bar {
  rows: Row[];
  step: number;
  start: number;
  end: number;
}

export function lanes(problem: Problem, size: Size, times: Times): Picture {
  const chart = html("div", { class: "gantt lanes", role: "img", "aria-label": "Who does what, and when, as in the table" });
  let drawn: { chain: Chain; bars: [HTMLElement, number][] } | undefined;

  function lay(chain: Chain): [HTMLElement, number][] {
    const end = chain.rows.at(-1)?.spent || 1;
    const share = (time: number) => `${(100 * Math.max(0, time)) / end}%`;
    const byWorker = [...barsOf(chain, (end / size.width) * Math.max(1, chain.rows.length / 2000) ** 0.5)];
    const bars: [HTMLElement, number][] = [];
    const cells = byWorker
      .sort(([a], [b]) => a - b)
      .slice(0, mostLanes)
      .flatMap(([worker, own]) => {
        const lane = html("div", { class: "lane" });
        for (const { rows, step, start, end: finish } of own) {
          const row =
            rows.find((row) => lateness(problem, row)) ?? rows.find((row) => dueOf(problem, row) !== undefined) ?? rows[0];
          if (!row) continue;
          const [name, due, late] = [nameOf(row, 0), dueOf(problem, row), lateness(problem, row)];
          const others = rows.length > 1 ? ` and ${counted(rows.length - 1, "other")}` : "";
          const dates = (due === undefined ? "" : `, due ${times.due(due)}`) + (late ? `, late by ${times.length(late)}` : "");
          const title = `${name}${others}: from ${times.span(start, finish).join(" to ")}${dates}`;
          const bar = html(
            "div",
            { class: late ? "late" : "", title, "data-item": row.items[0] ?? "" },
            others ? "" : `${late ? "! " : ""}${name}`,
          );
          Object.assign(bar.style, { left: `min(${share(start)}, 100% - 3px)`, width: share(finish - start) });
          bars.push([lane.appendChild(bar), step]);
          if (due === undefined || due > end) continue;
          lane.appendChild(
            html("i", { class: late ? "late" : "", title: `${name} is due ${times.calendar ? "on" : "at"} ${times.due(due)}` }),
          ).style.left = share(due);
        }
        const name = workerName(problem, worker);
        return [html("span", { class: "done", title: name }, /^\d+$/.test(name) ? `Worker ${name}` : name), lane];
      });
    const height = Math.floor((size.height - scaleHeight) / (byWorker.length || 1));
    chart.style.gridAutoRows = `${Math.max(thinnest, Math.min(thickest, height))}px`;
    chart.style.gridTemplateRows = `${scaleHeight}px`;
    const ticks = [0, end / 2, end].map((time) => html("span", {}, times.tick(time, end)));
    chart.replaceChildren(html("div", { class: "scale" }, ...ticks), ...cells);
    if (byWorker.length > mostLanes) chart.append(html("span", {}, `and ${number(byWorker.length - mostLanes)} more`));
    return bars;
  }

  function draw(chain: Chain, count: number): void {
    if (chain !== drawn?.chain) drawn = { chain, bars: lay(chain) };
    for (const [bar, step] of drawn.bars) bar.classList.toggle("done", step < count);
  }

  const dated = problem.kind.case === "schedule" && problem.kind.value.jobs.some(({ due }) => due !== undefined);
  const caption = dated
    ? "A triangle marks a due date. A late item is red, with “!”."
    : "Each bar is an item, from start to finish.";
  return { title: "Who does what", caption, element: chart, draw };
}

/** Returns each worker's bars. An item joins the bar before it while that stays within the grain. */
function barsOf({ rows }: Chain, grain: number): Map<number, Bar[]> {
  const byWorker = new Map<number, Bar[]>();
  for (const [step, row] of rows.entries()) {
    const { worker = 0, start = 0 } = row.slot ?? {};
    const bars = byWorker.get(worker) ?? [];
    const last = bars.at(-1);
    if (!last) byWorker.set(worker, bars);
    if (last && row.spent - last.start <= grain) {
      last.rows.push(row);
      last.end = row.spent;
    } else bars.push({ rows: [row], step, start, end: row.spent });
  }
  return byWorker;
}
