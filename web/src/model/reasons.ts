// Why an item stands where it does, and what it waits for, in the words of the command's table.
import type { Result } from "#gen/events_pb";
import { Mode, type Dag } from "#gen/dag_pb";
import { ReasonKind, type Reason } from "#gen/reason_pb";
import { patiently } from "../api/retry";
import { trace } from "../api/streams";
import { clip, figure, label, number, tame } from "../words";
import type { Subject } from "./run";
import { Times } from "./times";
import { count, Vocabulary } from "./vocabulary";

/** How many neighbours a sentence names. */
const mostNamed = 12;
const fetched = new WeakMap<Result, Promise<Reason[]>>();

/** Returns a result's reasons, asking the server if it has none. An older server gives none either. */
export function reasonsOf({ problem }: Subject, result: Result): Promise<Reason[]> {
  if (result.reasons.length > 0) return Promise.resolve(result.reasons);
  const { signal } = new AbortController();
  const ask = async () => {
    try {
      const traced = await patiently(() => trace(problem, result.order, signal, result.workers, true), signal);
      return traced?.order.every((item, i) => item === result.order[i]) ? traced.reasons : [];
    } catch (failure) {
      fetched.delete(result);
      throw failure;
    }
  };
  const reasons = fetched.get(result) ?? ask();
  fetched.set(result, reasons);
  return reasons;
}

export class Explainer {
  reasons: Reason[] = [];
  private readonly words: Vocabulary;
  private readonly times: Times;
  private readonly positions: Map<number, number>;

  constructor(
    private readonly subject: Subject,
    private readonly result: Result,
  ) {
    [this.words, this.times] = [new Vocabulary(subject), new Times(subject)];
    this.positions = new Map(result.order.map((item, i) => [item, i]));
  }

  positionOf(item: number): number | undefined {
    return this.positions.get(item);
  }

  nameAt(position: number): string {
    const { order, names } = this.result;
    const [own, road] = [label(order, names, position), this.subject.itemLabels?.[order[position] ?? -1]];
    return clip(road ? `${tame(road)} (${own})` : own, 200);
  }

  /** Returns the reason for a position, or nothing. */
  why(position: number): string {
    const { words, times } = this;
    const { kind, items = [], value = 0 } = this.reasons[position] ?? {};
    const other = this.namesOf(items)[0] ?? `another ${words.item}`;
    switch (kind) {
      case ReasonKind.SEARCH:
        return "no one reason; the search put it here";
      case ReasonKind.RUNNING:
        return "under way";
      case ReasonKind.FIRST:
        return "put first";
      case ReasonKind.BEST_RETURN:
        return this.best(value, "is left");
      case ReasonKind.BEST_READY:
        return this.best(value, "can start");
      case ReasonKind.UNBLOCKS:
        return `${this.subject.problem?.kind.case === "search" ? "leads to" : "unblocks"} ${other}`;
      case ReasonKind.WAITS_FOR:
        return `waits for ${other}${value > 0 ? `, and then ${words.amount(value)}` : ""}`;
      case ReasonKind.RELEASE:
        return `cannot start before ${times.calendar ? this.day(times.span(value, Infinity)[0]) : words.amount(value)}`;
      case ReasonKind.DUE:
        if (times.calendar) return `due ${this.day(times.due(value))}`;
        return value > 0 ? `due ${words.unit ? "in" : "at"} ${words.amount(value)}` : "overdue";
      case ReasonKind.GAIN:
        return tame(this.subject.itemNotes?.[this.result.order[position] ?? 0] ?? "") || this.gain(value);
      case ReasonKind.NO_GAIN:
        return "adds nothing";
      case ReasonKind.CONFLICT:
        return `conflicts with ${other}`;
      case ReasonKind.NO_CONFLICT:
        return "fits the first colour";
      default:
        return "";
    }
  }

  /** Says what the item at a position waits for, and what waits for it, if the problem has precedence. */
  links(position: number): string {
    const kind = this.subject.problem?.kind;
    const feasible = kind?.case === "general" ? kind.value.feasible : undefined;
    const dag =
      kind?.case === "schedule" || kind?.case === "cover"
        ? kind.value.precedence
        : feasible?.case === "precedence" && feasible.value;
    if (!dag && kind?.case !== "schedule") return "";
    const [item, { arcs = [], mode }] = [this.result.order[position], dag || ({} as Partial<Dag>)];
    const earlier = arcs.filter(({ after }) => after === item).map(({ before }) => before);
    const any = mode === Mode.ANY;
    const freed = any && earlier.some((before) => !this.positions.has(before)); // by one that is done
    const waits = freed ? [] : this.namesOf(earlier);
    const next = this.namesOf(arcs.filter(({ before }) => before === item).map(({ after }) => after));
    const first = `Waits for ${any && waits.length > 1 ? "any one of " : ""}${some(waits) || "nothing"}.`;
    return next.length > 0 ? `${first} Waiting for it: ${some(next)}.` : first;
  }

  /** Items that are done have no position, and are left out. */
  private namesOf(items: number[]): string[] {
    return [...new Set(items)].flatMap((item) => this.positions.get(item) ?? []).map((position) => this.nameAt(position));
  }

  private best(density: number, rivals: string): string {
    if (density === Infinity) return "takes no time";
    const { calendar } = this.times;
    const { unit, cost, scale } = calendar ? { unit: "day", cost: "", scale: calendar.dayLength } : this.words;
    const rate = unit
      ? `${unit === "hour" ? "an" : "a"} ${unit}`
      : /point/i.test(cost)
        ? "a point"
        : `per unit of ${cost.toLowerCase()}`;
    return `${figure(density * scale)} ${rate}, the best return of what ${rivals}`;
  }

  /** Writes a date as people say it, with its year unless that is the plan's first. */
  private day(date: string): string {
    const year = date.slice(0, 4) === this.times.span(0, 0)[0].slice(0, 4) ? undefined : "numeric";
    const day = new Date(date);
    return Number.isNaN(day.getTime())
      ? date
      : day.toLocaleDateString("en-GB", { day: "numeric", month: "long", year, timeZone: "UTC" });
  }

  private gain(weight: number): string {
    const [family, name] = [this.subject.problem?.kind.case, tame(this.words.weight.toLowerCase())];
    if (this.subject.failures) return `${figure(100 * weight)}% chance of the first failure`;
    if (family === "formula") return `settles it in ${figure(100 * weight)}% of cases`;
    if (family === "cover" && this.words.countsThings) return `covers ${count(weight, `new ${name}`)}`;
    if (family !== "search") return `adds ${figure(weight)} in ${name}`;
    return `reaches ${this.words.countsThings ? count(weight, name) : `${figure(weight)} in ${name}`}`;
  }
}

function some(names: string[]): string {
  return [
    ...names.slice(0, mostNamed),
    ...(names.length > mostNamed ? [`and ${number(names.length - mostNamed)} more`] : []),
  ].join("; ");
}
