// The shape of a formula that the server has accepted. Callers keep it small, since this recurses.
import { Op, type FormulaProblem, type GateTree } from "#gen/formula_pb";

export interface Term {
  negated: boolean;
  /** A gate has an operator and inputs, and a leaf has the position of a variable. */
  op?: "AND" | "OR";
  inputs?: Term[];
  variable?: number;
}

export function termOf({ formula, variables }: FormulaProblem): Term | undefined {
  if (formula.case === "tree") return gate(formula.value, formula.value.gates.length - 1);
  return (
    formula.case &&
    parse(
      formula.value,
      variables.map((variable) => variable.name),
    )
  );
}

function gate(tree: GateTree, position: number): Term {
  const { op, negated = false, variables = [], gates = [] } = tree.gates[position] ?? {};
  const inputs = [...variables.map((variable) => ({ variable, negated: false })), ...gates.map((input) => gate(tree, input))];
  return { op: op === Op.AND ? "AND" : "OR", negated, inputs };
}

function parse(text: string, names: string[]): Term {
  const tokens = [...(text.match(/"(?:\\.|[^"\\])*"|&&?|\|\|?|[!()]|[^\p{White_Space}&|!()"]+/gsu) ?? [])].reverse();
  const take = (...words: string[]) => words.includes(tokens.at(-1)?.toLowerCase() ?? "") && tokens.pop();

  function series(op: Term["op"], input: () => Term, words: string[]): Term {
    const first = input();
    const inputs = [first];
    while (take(...words)) inputs.push(input());
    return inputs.length > 1 ? { op, inputs, negated: false } : first;
  }
  const either = () => series("OR", both, ["|", "||", "or"]);
  const both = () => series("AND", single, ["&", "&&", "and"]);

  function single(): Term {
    if (take("!", "not")) {
      const term = single();
      return { ...term, negated: !term.negated };
    }
    if (take("(")) {
      const term = either();
      take(")");
      return term;
    }
    const word = tokens.pop() ?? "";
    return {
      variable: names.indexOf(word.startsWith('"') ? word.slice(1, -1).replace(/\\(["\\])/g, "$1") : word),
      negated: false,
    };
  }
  return either();
}
