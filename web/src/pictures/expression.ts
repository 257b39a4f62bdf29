// The shape of a formula that the server has accepted.
import { Op, type FormulaProblem, type GateTree } from "#gen/formula_pb";

/** A gate has an operator and inputs, and a leaf has the position of a variable. Gates may share an input. */
export interface Term {
  negated: boolean;
  op?: Op;
  inputs?: Term[];
  minimum?: number;
  /** The position of a gate that comes from a list. */
  gate?: number;
  variable?: number;
}

/** The parser recurses, and a browser's stack holds about ten thousand calls. */
const deepest = 500;

/** Returns all terms, each after its inputs and so the root last, or none if an expression is nested too deeply. */
export function termsOf({ formula, variables }: FormulaProblem): Term[] {
  const positions = () => new Map(variables.map(({ name }, position) => [name, position]));
  const root = formula.case === "tree" ? link(formula.value) : parse(formula.value ?? "", positions());
  const [terms, seen] = [new Set<Term>(), new Set<Term>()];
  const stack = root ? [root] : [];
  for (let term; (term = stack.pop()); seen.add(term)) {
    if (seen.has(term)) terms.add(term);
    else {
      stack.push(term);
      for (const input of term.inputs ?? []) if (!seen.has(input)) stack.push(input);
    }
  }
  return [...terms];
}

export function operatorOf({ op, negated, minimum, inputs = [] }: Term): string {
  if (negated && inputs.length === 1) return "NOT";
  return (negated ? "NOT " : "") + (op === Op.AT_LEAST ? `≥${minimum} of ${inputs.length}` : Op[op ?? Op.OR]);
}

function link({ gates }: GateTree): Term | undefined {
  const terms = gates.map(({ op, negated, minimum }, gate): Term => ({ op, negated, minimum, gate }));
  for (const [position, term] of terms.entries()) {
    const { variables = [], gates: beneath = [] } = gates[position] ?? {};
    term.inputs = [...variables.map((variable) => ({ variable, negated: false })), ...beneath.flatMap((i) => terms[i] ?? [])];
  }
  return terms.at(-1);
}

function parse(text: string, positions: Map<string, number>): Term | undefined {
  // A comma parts names only inside atleast and xor.
  const [outside, inside] = ["", ","].map(
    (comma) =>
      new RegExp(
        String.raw`\p{White_Space}*("(?:\\.|[^"\\])*"|&&?|\|\|?|[!()${comma}]|[^\p{White_Space}&|!()"${comma}]+)`,
        "suy",
      ),
  ) as [RegExp, RegExp];
  let [at, calls, depth, tooDeep] = [0, 0, 0, false];

  /** Takes the next token if it is one of some words, or any if none is given. */
  function take(...words: string[]): string {
    const token = Object.assign(calls > 0 ? inside : outside, { lastIndex: at });
    const word = tooDeep ? "" : (token.exec(text)?.[1] ?? "");
    if (!word || (words.length > 0 && !words.includes(word.toLowerCase()))) return "";
    at = token.lastIndex;
    return word;
  }

  function series(input: () => Term, words: string[]): Term[] {
    const inputs = [input()];
    while (take(...words)) inputs.push(input());
    return inputs;
  }
  const joined = (op: Op, inputs: Term[]): Term => (inputs.length === 1 && inputs[0]) || { op, inputs, negated: false };
  const both = () => joined(Op.AND, series(single, ["&", "&&", "and"]));
  function either(): Term {
    tooDeep ||= ++depth > deepest;
    const term = joined(Op.OR, series(both, ["|", "||", "or"]));
    depth--;
    return term;
  }

  function call(op: Op): Term {
    calls++;
    const minimum = op === Op.AT_LEAST ? Number(take()) : undefined;
    take(",");
    const inputs = series(either, [","]);
    take(")");
    calls--;
    return { op, minimum, inputs, negated: false };
  }

  function operand(): Term {
    const word = take();
    if (word === "(") {
      const term = either();
      take(")");
      return term;
    }
    if (/^(atleast|xor)$/i.test(word) && take("(")) return call(word.length === 3 ? Op.XOR : Op.AT_LEAST);
    return {
      variable: positions.get(word.startsWith('"') ? word.slice(1, -1).replace(/\\(["\\])/g, "$1") : word),
      negated: false,
    };
  }

  function single(): Term {
    let negated = false;
    while (take("!", "not")) negated = !negated;
    const term = operand();
    return { ...term, negated: term.negated !== negated };
  }

  const root = either();
  return tooDeep ? undefined : root;
}
