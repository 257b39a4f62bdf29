// Greedy steps and whole orders in one shape, for the table, the curve and the pictures.
import type { Result, Step } from "#gen/events_pb";
import { clip, label } from "../words";

/** In a team's schedule a row is one item with a slot, and `spent` is its finish. */
export type Row = Omit<Step, "$typeName" | "number"> & { slot?: { worker: number; start: number } };

export interface Chain {
  kind: "input" | "greedy" | "best";
  rows: Row[];
  /** The rows are removals, last block first. */
  backward: boolean;
}

/** Returns the name of the i-th item of a row, short enough to draw. */
export function nameOf({ items, names }: Row, i: number): string {
  return clip(label(items, names, i), 200);
}

/** Returns an order with a row for each item or, if it is a colouring, for each colour. If it is dated, even one worker's rows have slots. */
export function chainOf(kind: Chain["kind"], result: Result, coloring: boolean, dated: boolean): Chain {
  const rows: Row[] = [];
  for (let from = 0, to = 1; from < result.order.length; from = to++) {
    while (coloring && to < result.order.length && result.spent[to] === result.spent[from]) to++;
    const before = rows.at(-1) ?? { spent: 0, gained: 0, runningCost: 0 };
    const [spent = 0, gained = 0] = [result.spent[to - 1], result.gained[to - 1]];
    const [worker = 0, start] = [result.workers[from], result.starts[from] ?? (dated ? before.spent : undefined)];
    const [addedCost, addedWeight] = [spent - (start ?? before.spent), gained - before.gained];
    rows.push({
      items: result.order.slice(from, to),
      names: result.names.slice(from, to),
      addedCost,
      addedWeight,
      marginalDensity: addedWeight > 0 ? addedWeight / addedCost : 0,
      spent,
      gained,
      runningCost: before.runningCost + spent * addedWeight,
      slot: start === undefined ? undefined : { worker, start },
    });
  }
  return { kind, rows, backward: false };
}

/** Reports whether a chain lists an order from first to last, one item a row. */
export function readsAs({ rows, backward }: Chain, order: number[]): boolean {
  return !backward && rows.length === order.length && rows.every(({ items }, i) => items.length === 1 && items[0] === order[i]);
}

/** Returns, for each item of the first rows, the number of its row, from 1. */
export function stepsOfItems(chain: Chain, count: number): Map<number, number> {
  return new Map(chain.rows.slice(0, count).flatMap((row, i) => row.items.map((item) => [item, i + 1] as const)));
}
