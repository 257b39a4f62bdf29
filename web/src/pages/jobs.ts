// The list of jobs, kept up to date while it is shown.
import type { Job } from "#gen/jobs_pb";
import { explain, jobs } from "../api/clients";
import { pause } from "../api/retry";
import { byId, html, setText } from "../dom";
import { moment, problemOf, states, titleOf } from "../model/job";
import { secondsOf } from "../model/run";
import { duration, number, percent } from "../words";
import { arrange } from "./page";

const filter = byId<HTMLSelectElement>("jobs-state");
filter.append(new Option("All states", "0"), ...[...states].map(([state, [text]]) => new Option(text, String(state))));

export function showJobs(left: AbortSignal): void {
  arrange("jobs");
  let polling = new AbortController();
  /** Follows the last of the pages, which are given by their tokens. */
  const turnTo = (pages: string[]) => {
    polling.abort();
    polling = new AbortController();
    byId("jobs-newer").hidden = pages.length === 0;
    byId("jobs-newer").onclick = () => turnTo(pages.slice(0, -1));
    void poll(pages.at(-1), AbortSignal.any([left, polling.signal]), (next) => turnTo([...pages, next]));
  };
  filter.onchange = () => turnTo([]);
  turnTo([]);
}

async function poll(pageToken: string | undefined, signal: AbortSignal, older: (token: string) => void): Promise<void> {
  for (; !signal.aborted; await pause(1000, signal)) {
    if (document.hidden) continue;
    let error = "";
    try {
      const page = await jobs.listJobs({ pageToken, state: Number(filter.value) }, { signal });
      draw(page.jobs);
      byId("jobs-older").hidden = !page.nextPageToken;
      byId("jobs-older").onclick = () => older(page.nextPageToken);
    } catch (failure) {
      if (!signal.aborted) error = explain(failure);
    }
    setText("jobs-error", error);
    byId("jobs-error").hidden = !error;
  }
}

/** Replaces only the cells that have changed, so that a link keeps the focus. */
function draw(list: Job[]): void {
  const body = byId<HTMLTableSectionElement>("jobs-body");
  const old = new Map([...body.rows].map((row) => [row.dataset.id, row]));
  const ids = new Set(list.map((job) => job.id));
  for (const [id = "", row] of old) if (!ids.has(id)) row.remove();
  list.forEach((job, i) => {
    const row = old.get(job.id) ?? body.insertBefore(html("tr", { "data-id": job.id }), body.rows[i] ?? null);
    cells(job).forEach((cell, j) => {
      if (!row.cells[j]) row.append(cell);
      else if (!row.cells[j].isEqualNode(cell)) row.cells[j].replaceWith(cell);
    });
  });
  byId("jobs-empty").hidden = list.length > 0;
}

function cells(job: Job): HTMLElement[] {
  const [state, tone] = states.get(job.state) ?? ["", ""];
  const cell = (kind: string, content: Node | string) => html("td", { class: kind }, content);
  return [
    cell("names", html("a", { href: `#/jobs/${encodeURIComponent(job.id)}` }, titleOf(job))),
    cell("state", html("span", { class: "pill", "data-tone": tone }, state)),
    cell("names extra", problemOf(job)),
    cell("", job.objective === undefined ? "–" : number(job.objective)),
    cell("extra", job.objective === undefined ? "–" : percent(job.gap, Math.ceil)),
    cell("extra", job.attempt > 0 ? duration(secondsOf(job.runTime)) : "–"),
    cell("extra", moment(job.createTime)),
  ];
}
