// The heading, the messages and the figures of a run.
import { byId, html, setText, withWholeFlags } from "../dom";
import type { Run } from "../model/run";
import { outlook } from "../model/team";
import { Times } from "../model/times";
import { guarantee, saving, status, verdict } from "../model/verdict";
import { clip, duration, number, percent, tame } from "../words";

export function drawSummary(run: Run): void {
  const { subject, standing, error } = run;
  const [[text, tone], times] = [status(run), new Times(subject)];
  setText("title", tame(subject.title));
  setText("question", subject.question);
  setText("status", text);
  setText("clock", run.phase === "running" ? duration(run.seconds) : "");
  byId("status").dataset.tone = tone;
  byId("board").dataset.phase = run.phase;

  drawMessages("error", error ? [error.message, error.excerpt ?? ""] : [], (line, i) =>
    i > 0 && line ? html("code", {}, line) : html("span", {}, ...withWholeFlags(line)),
  );
  drawList("notes", subject.notes ?? []);
  drawList("warnings", [...(subject.warnings ?? []), ...((run.result ?? run.started)?.warnings ?? [])]);

  byId<HTMLDataElement>("objective").value = String(standing?.objective ?? "");
  setText("objective", standing ? times.figure(standing.objective) : "–");
  setText("lower-bound", standing ? times.figure(standing.lowerBound) : "–");
  setText("gap", standing ? percent(standing.gap, Math.ceil) : "–");
  setText("saving", standing && subject.inputOrder ? saving(standing.objective, subject.inputOrder.objective) : "–");
  const finish = run.best ? outlook(subject.problem, run.best, times) : "";
  setText("outlook", finish);
  byId("outlook").hidden = !finish;
  setText("verdict", verdict(run));
  setText("guarantee", guarantee(run));
}

function drawList(id: string, lines: string[]): void {
  const most = 20;
  const shown = lines.length > most ? [...lines.slice(0, most), `… and ${number(lines.length - most)} more`] : lines;
  drawMessages(id, shown, (line) => html("li", {}, ...withWholeFlags(line)));
}

function drawMessages(id: string, lines: string[], wrap: (line: string, i: number) => Node): void {
  const [box, texts] = [byId(id), lines.map((line) => tame(clip(line, 1200)))];
  box.hidden = lines.length === 0;
  if (box.textContent !== texts.join("")) box.replaceChildren(...texts.map(wrap));
}
