// The formula as a tree, with the root on the left and the variables numbered as they are tested.
import { cluster, hierarchy } from "d3-hierarchy";
import type { FormulaProblem } from "#gen/formula_pb";
import { svg } from "../dom";
import { stepsOfItems, type Chain } from "../model/chain";
import { brief, clip, tame } from "../words";
import { operatorOf, termsOf, type Term } from "./expression";
import type { Picture, Size } from "./picture";

const [mostVariables, mostGates, longestExpression] = [80, 200, 2000];
const leafHeight = 32;

/** Returns nothing for a formula that is too large to make out. */
export function formulaTree(problem: FormulaProblem, size: Size): Picture | undefined {
  const { variables, formula } = problem;
  const large =
    formula.case === "tree" ? formula.value.gates.length > mostGates : (formula.value?.length ?? 0) > longestExpression;
  const terms = !large && variables.length <= mostVariables ? termsOf(problem) : [];
  // A part that is shared is drawn once for each use.
  const leaves = new Map<Term, number>();
  for (const part of terms) leaves.set(part, part.inputs?.reduce((sum, input) => sum + (leaves.get(input) ?? 0), 0) ?? 1);
  const term = terms.at(-1);
  if (!term || (leaves.get(term) ?? 0) > mostVariables) return undefined;

  const tree = hierarchy(term, (part) => part.inputs);
  const height = Math.max(size.height, leafHeight * tree.leaves().length);
  const [left, labels] = [32, Math.min(200, size.width * 0.5)];
  const nodes = cluster<Term>()
    .size([height, size.width - left - labels])
    .separation(() => 1)(tree)
    .descendants();
  const parts = nodes.map((node) => {
    const [x, y, from] = [left + node.y, node.x, node.parent ?? node];
    const bend = left + (from.y + node.y) / 2;
    const badge = svg("text", { class: "badge" });
    return {
      node,
      badge,
      link: svg("path", { class: "link", d: `M${left + from.y},${from.x}C${bend},${from.x} ${bend},${y} ${x},${y}` }),
      mark: svg(
        "g",
        { class: node.data.op ? "node gate" : "node", transform: `translate(${x},${y})` },
        ...shapes(node.data, badge),
      ),
    };
  });

  function shapes(part: Term, badge: SVGElement): SVGElement[] {
    const { op, negated, variable = 0 } = part;
    if (op) {
      const width = Math.max(36, 12 + 6.5 * operatorOf(part).length);
      badge.append(operatorOf(part));
      return [svg("rect", { x: -width / 2, y: -10, width, height: 20, rx: 6 }), badge];
    }
    const { name = "", cost = 1, probability = 0 } = variables[variable] ?? {};
    const text = (negated ? "not " : "") + tame(name || String(variable));
    const facts = svg("tspan", { class: "aside", x: 17, y: 12 }, `cost ${brief(cost)}, ${brief(100 * probability)}% true`);
    return [
      svg("circle", { r: 11 }),
      badge,
      svg("text", { x: 17, y: -2 }, clip(text, Math.floor(labels / 7.5)), facts),
      svg("title", {}, text),
    ];
  }

  function draw(chain: Chain, count: number): void {
    const steps = stepsOfItems(chain, count);
    for (const { node, link, mark, badge } of parts) {
      const done = node.leaves().some((leaf) => steps.has(leaf.data.variable ?? -1));
      for (const part of [link, mark]) part.classList.toggle("done", done);
      if (!node.data.op) badge.textContent = String(steps.get(node.data.variable ?? -1) ?? "");
    }
  }

  const frame = { width: size.width, height, role: "img", "aria-label": "The formula as a tree, with the step of each variable" };
  const element = svg("svg", frame, ...parts.map((part) => part.link), ...parts.map((part) => part.mark));
  return { title: "Formula", caption: "The numbers say in which step each variable is tested.", element, draw };
}
