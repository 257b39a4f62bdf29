// What the user has ticked as done or pinned to the front, and what such a change has cost.
import { percent } from "../words";
import type { Run } from "./run";
import { Times } from "./times";

/** An item: its position in the problem, what to show, and how --done and --first name it. */
export interface Wish {
  item: number;
  label: string;
  name: string;
}

export interface Wishes {
  done: Wish[];
  first: Wish[];
}

export const noWishes: Wishes = { done: [], first: [] };

/** A change in words, with the objective before it. */
export interface Change {
  what: string;
  before: number;
  /** The same items are to be done, so the objectives compare. */
  comparable: boolean;
}

export function wishFor(item: number, name: string | undefined, label: string): Wish {
  return { item, label, name: name?.startsWith("@") ? JSON.stringify(name) : name || `#${item}` };
}

export const holds = (list: Wish[], { item }: Pick<Wish, "item">) => list.some((wish) => wish.item === item);

/** Adds an item to a list, or takes it out if it is there. The last to be pinned goes first. */
export function toggled(wishes: Wishes, list: keyof Wishes, wish: Wish): Wishes {
  const without = (other: Wish[]) => other.filter(({ item }) => item !== wish.item);
  const next = { done: without(wishes.done), first: without(wishes.first) };
  if (!holds(wishes[list], wish)) next[list].unshift(wish);
  return next;
}

export function costOfChange({ subject, result, busy }: Run): string {
  if (!subject.change) return "";
  const { what, before, comparable } = subject.change;
  if (!result) return `${what}.${busy ? " Solving again…" : ""}`;
  const [after, times] = [result.objective, new Times(subject)];
  if (Math.abs(after - before) <= 1e-9 * before) return `${what}. The objective is the same.`;
  const move = `from ${times.figure(before)} to ${times.figure(after)}`;
  if (!comparable || before === 0) return `${what}. The objective of what is left goes ${move}.`;
  return `${what}. That costs ${percent(Math.abs(after / before - 1), Math.round)} ${after > before ? "more" : "less"}: the objective goes ${move}.`;
}
