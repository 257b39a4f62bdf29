import type { Result } from "#gen/events_pb";
import { label } from "../words";
import type { Subject } from "./run";
import { workerName } from "./team";
import { Times } from "./times";

/** Writes an order with the columns of "minsum solve --output csv". No name becomes a spreadsheet's formula. */
export function csv({ order, names, spent, gained, workers, starts }: Result, subject: Subject): string {
  const [{ problem }, times] = [subject, new Times(subject)];
  const exact = (value = 0) => Number(value.toPrecision(15));
  const cell = (text: string) => {
    const inert = text.replace(/^(?=\s*[=+\-@])/, "'");
    return /[",]|^\s/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  };
  const staffed = starts.length > 0;
  const lines = order.map((_, i) => {
    const slot = staffed ? `,${cell(workerName(problem, workers[i] ?? 0))},${exact(starts[i])},${exact(spent[i])}` : "";
    const days = times.calendar ? `,${times.span(starts[i] ?? spent[i - 1] ?? 0, spent[i] ?? 0).join()}` : "";
    return `${i + 1},${cell(label(order, names, i))},${exact(spent[i])},${exact(gained[i])}${slot}${days}\n`;
  });
  const text = `position,name,spent,gained${staffed ? ",worker,start,finish" : ""}${times.calendar ? ",start_date,finish_date" : ""}\n${lines.join("")}`;
  return /[^\0-\x7f]/.test(text) ? `\uFEFF${text}` : text; // Excel needs the mark to read UTF-8
}
