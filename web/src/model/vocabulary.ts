// What a problem's parts are called: the file's own words, or else its family's. As in internal/words.
import { figure } from "../words";
import type { Subject } from "./run";

const timeUnits = new Map(
  Object.entries({
    ns: "nanosecond",
    µs: "microsecond",
    ms: "millisecond",
    s: "second",
    min: "minute",
    h: "hour",
    d: "day",
    w: "week",
    mo: "month",
  }),
);
const itemWords = new Map(Object.entries({ schedule: "task", formula: "part", search: "road" }));

export class Vocabulary {
  readonly item: string;
  readonly cost: string;
  readonly weight: string;
  readonly worker: string;
  /** Such as "day", if the costs are known to be times. */
  readonly unit?: string;
  /** How many of the problem's units make one that is shown. */
  readonly scale: number;
  /** The weights are numbers of things, such as lines or people. */
  readonly countsThings: boolean;

  constructor({ problem, vocabulary, unit = "", showHours, tests }: Subject) {
    const family = problem?.kind.case ?? "";
    [this.unit, this.scale] = showHours ? ["hour", 3600] : [timeUnits.get(unit), 1];
    this.item = vocabulary?.item || (tests ? "test" : (itemWords.get(family) ?? "item"));
    this.cost = this.unit ? `${this.unit}s` : vocabulary?.cost || (family === "schedule" ? "duration" : "cost");
    this.weight = vocabulary?.weight || "weight";
    this.worker = family === "search" ? "crew" : "worker";
    this.countsThings =
      /^people$/i.test(this.weight) || (/[^s]s$/i.test(this.weight) && (Boolean(tests) || !this.weight.includes(" ")));
  }

  /** Words a cost or a time, with its unit if that is known. */
  amount(cost: number): string {
    return this.unit ? count(cost / this.scale, `${this.unit}s`) : figure(cost);
  }
}

/** Words a number of things, given their plural. */
export function count(n: number, things: string): string {
  const singular = things
    .replace(/people$/, "person")
    .replace(/ches$/, "ch")
    .replace(/ies$/, "y")
    .replace(/s$/, "");
  return `${figure(n)} ${n === 1 ? singular : things}`;
}
