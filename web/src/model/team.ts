// What a problem says of its workers and its dates.
import type { Problem } from "#gen/problem_pb";
import { counted, number, tame } from "../words";
import { nameOf, type Chain, type Row } from "./chain";
import type { Times } from "./times";

/** How many late items the summary names. */
const mostLateNamed = 5;

/** Reports whether a problem has a team, dates or lags, so that its results say who does what and when. */
export function isStaffed(problem: Problem | undefined): boolean {
  const schedule = problem?.kind.case === "schedule" ? problem.kind.value : undefined;
  return Boolean(
    problem?.team ||
    schedule?.jobs.some(({ release, due, lateWeight, worker }) => release || (due ?? lateWeight ?? worker) !== undefined) ||
    schedule?.precedence?.arcs.some(({ lag }) => lag),
  );
}

/** Throws unless the answer comes from a server that has understood the team and the state. */
export function checkUnderstood(problem: Problem | undefined, features: string[]): void {
  if (!features.some((name) => ["team", "dates", "lags"].includes(name)) && isStaffed(problem)) throw tooOld("teams and dates");
  const { done = [], first = [], running = [] } = problem?.state ?? {};
  if (!features.includes("state") && done.length + first.length + running.length > 0) throw tooOld("replanning");
}

const tooOld = (what: string) => new Error(`The server that answered is too old for ${what}. Upgrade it, then try again.`);

/** Returns a worker's name or, without one, its number from 1. */
export function workerName(problem: Problem | undefined, worker: number): string {
  const members = problem?.team?.members ?? [];
  return tame(members[worker]?.name || `${members.some(({ name }) => name) ? "#" : ""}${worker + 1}`);
}

export function dueOf(problem: Problem | undefined, { items: [item = 0] }: Row): number | undefined {
  return problem?.kind.case === "schedule" ? problem.kind.value.jobs[item]?.due : undefined;
}

/** Returns by how much a row is late. What is only the rounding of a sum of fractions counts as 0. */
export function lateness(problem: Problem | undefined, row: Row): number {
  const late = row.spent - (dueOf(problem, row) ?? Infinity);
  return late > 1e-12 * row.spent ? late : 0;
}

/** Says when all is finished, and what is late by how much. */
export function outlook(problem: Problem | undefined, { rows }: Chain, times: Times): string {
  const last = rows.at(-1);
  if (!last?.slot) return "";
  const day = times.calendar ? `on ${times.span(0, last.spent)[1]}, ` : "";
  const size = Math.max(problem?.team?.size ?? 1, problem?.team?.members.length ?? 1);
  const finished = `All is finished ${day}after ${times.length(last.spent)}, with ${counted(size, "worker")}.`;
  if (!rows.some((row) => dueOf(problem, row) !== undefined)) return finished;
  const late = rows.filter((row) => lateness(problem, row)).sort((a, b) => lateness(problem, b) - lateness(problem, a));
  const names = late.slice(0, mostLateNamed).map((row) => `${nameOf(row, 0)} by ${times.length(lateness(problem, row))}`);
  if (late.length > mostLateNamed) names.push(`and ${number(late.length - mostLateNamed)} more`);
  return `${finished} ${late.length > 0 ? `Late: ${names.join("; ")}.` : "Nothing is late."}`;
}
