// What some results settle in a formula, gate by gate.
import { Op } from "#gen/formula_pb";
import type { State_Outcome } from "#gen/state_pb";
import type { Term } from "./expression";

/** Returns the value of each term whose inputs fix it. The terms come after their inputs. */
export function valuesOf(terms: Term[], outcomes: State_Outcome[]): Map<Term, boolean> {
  const results = new Map<number | undefined, boolean>(outcomes.map(({ variable, value }) => [variable, value]));
  const values = new Map<Term, boolean>();
  for (const term of terms) {
    const value = term.inputs
      ? gateValue(
          term,
          term.inputs.map((input) => values.get(input)),
        )
      : results.get(term.variable);
    if (value !== undefined) values.set(term, value !== term.negated);
  }
  return values;
}

function gateValue({ op, minimum = 1 }: Term, inputs: (boolean | undefined)[]): boolean | undefined {
  const [holding, open] = [inputs.filter(Boolean).length, inputs.filter((value) => value === undefined).length];
  if (op === Op.XOR) return open > 0 ? undefined : holding % 2 === 1;
  const needed = op === Op.AND ? inputs.length : op === Op.OR ? 1 : minimum;
  return holding >= needed ? true : holding + open < needed ? false : undefined;
}

/** Returns the terms that pass a test and have a path of such terms down to one of some variables. */
export function leadingTo(terms: Term[], wanted: (variable: number) => boolean, passes = (_: Term) => true): Set<Term> {
  const found = new Set<Term>();
  for (const term of terms) {
    if (passes(term) && (term.inputs?.some((input) => found.has(input)) ?? wanted(term.variable ?? -1))) found.add(term);
  }
  return found;
}
