import type { Result } from "#gen/events_pb";
import { label } from "../words";

/** Writes an order with the columns of "minsum solve --output csv". No name becomes a spreadsheet's formula. */
export function csv({ order, names, spent, gained }: Result): string {
  const exact = (value = 0) => Number(value.toPrecision(15));
  const lines = order.map((_, i) => {
    const name = label(order, names, i).replace(/^(?=\s*[=+\-@])/, "'");
    const cell = /[",]|^\s/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
    return `${i + 1},${cell},${exact(spent[i])},${exact(gained[i])}\n`;
  });
  const text = `position,name,spent,gained\n${lines.join("")}`;
  return /[^\0-\x7f]/.test(text) ? `\uFEFF${text}` : text; // Excel needs the mark to read UTF-8
}
