// The tree of a diagnosis, with the root on the left. Settled branches fade, and gates fold so that any size can be shown.
import { tree as tidy, hierarchy, type HierarchyPointNode } from "d3-hierarchy";
import { svg } from "../dom";
import type { Diagnosis } from "../model/diagnosis";
import type { Subject } from "../model/run";
import { brief, clip, counted, tame } from "../words";
import { operatorOf, termsOf, type Term } from "./expression";
import { leadingTo, valuesOf } from "./settled";

const [rowHeight, boxHeight, boxWidth, columnWidth, margin, mostLetters] = [42, 34, 148, 176, 8, 19];
/** A drawing shrinks this far to fit its frame, and then scrolls. */
const leastScale = 0.8;
/** A formula of so many terms starts with all gates open. */
const mostOpenTerms = 48;
/** These bound the drawing: the inputs of a gate beyond those that matter now, and all boxes. */
const [mostInputs, mostBoxes] = [40, 1500];

/** A term where it is drawn. One without a term stands for inputs that are left out. */
interface Box {
  term?: Term;
  leftOut?: number;
  lit: boolean;
  onPath: boolean;
  inputs?: Box[];
}

export class FaultTree {
  private readonly terms: Term[];
  /** The gates that the user has opened or folded since the last answer. */
  private readonly opened = new Map<Term, boolean>();
  private step = "";

  constructor(
    private readonly diagnosis: Diagnosis,
    private readonly words: Subject["tree"],
    private readonly frame: HTMLElement,
  ) {
    this.terms = termsOf(diagnosis.formula);
  }

  draw(): void {
    const { diagnosis, frame, terms } = this;
    const [root, advice] = [terms.at(-1), diagnosis.advice.at(-1)];
    if (!root || !advice) return frame.replaceChildren(advice ? "This formula is nested too deeply to draw." : "");
    const step = `${diagnosis.answers.length} ${advice.variable}`;
    const moved = step !== this.step;
    if (moved) this.opened.clear();
    this.step = step;

    const values = valuesOf(terms, diagnosis.outcomes);
    const { lit, path } = this.emphasis(values);
    // The server also sees what no gate shows by itself, as in "a or not a".
    if (advice.value !== undefined) values.set(root, advice.value);
    const nodes = tidy<Box>()
      .nodeSize([rowHeight, columnWidth])
      .separation(() => 1)(hierarchy(this.boxes(root, lit, path), (box) => box.inputs))
      .descendants();
    const [top, bottom] = [Math.min(...nodes.map(({ x }) => x)), Math.max(...nodes.map(({ x }) => x))];
    const [width, height] = [Math.max(...nodes.map(({ y }) => y)) + boxWidth + 3 * margin, bottom - top + rowHeight + margin];
    const viewBox = `${-margin} ${top - (rowHeight + margin) / 2} ${width} ${height}`;
    const focused = frame.querySelector(":focus")?.id;
    const links = nodes.toSorted((a, b) => Number(a.data.onPath) - Number(b.data.onPath)).flatMap(link);
    const marks = nodes.map((node) => this.mark(node, values));
    const drawing = svg("svg", { width, height, viewBox, role: "group", "aria-label": "The tree" }, ...links, ...marks);
    drawing.style.minWidth = `${leastScale * width}px`;
    frame.replaceChildren(drawing);
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
    if (moved) centre(frame, frame.querySelector(".asked, .cause"));
  }

  /** Returns the terms that still matter, and those that lead to the part in question. At the end both are the explanation. */
  private emphasis(values: Map<Term, boolean>): { lit: Set<Term>; path: Set<Term> } {
    const { diagnosis, terms } = this;
    const { cause = [], irrelevant = [], value } = diagnosis.advice.at(-1) ?? {};
    if (value === undefined) {
      const idle = new Set(irrelevant);
      const open = (term: Term) => !values.has(term);
      return { lit: leadingTo(terms, (v) => !idle.has(v), open), path: leadingTo(terms, (v) => v === diagnosis.asked, open) };
    }
    const causes = new Set(cause);
    const proven = valuesOf(
      terms,
      diagnosis.outcomes.filter(({ variable }) => causes.has(variable)),
    );
    const plain = proven.has(terms.at(-1) as Term);
    const lit = leadingTo(
      terms,
      (v) => causes.has(v),
      (term) => !plain || proven.has(term),
    );
    return { lit, path: lit };
  }

  /** Unfolds the tree from the root. A gate that is shared is open in one place at most. */
  private boxes(root: Term, lit: Set<Term>, path: Set<Term>): Box {
    const top: Box = { term: root, lit: true, onPath: true };
    const [unfolded, stack] = [new Set<Term>(), [top]];
    const [small, ended] = [this.terms.length <= mostOpenTerms, this.diagnosis.asked === undefined];
    let [count, reached] = [0, false];
    // The path goes first, so that it has the open copy of each gate. A large tree shows only one way to a shared part.
    for (let box; (box = stack.pop());) {
      const { term, lit: above, onPath } = box;
      reached ||= onPath && !ended && !term?.inputs;
      if (!term?.inputs || unfolded.has(term) || count > mostBoxes) continue;
      if (!(this.opened.get(term) ?? (small || (onPath && !reached)))) continue;
      unfolded.add(term);
      let [room, roomOnPath] = [mostInputs, mostInputs];
      const shown = term.inputs.filter((input) => (path.has(input) && roomOnPath-- > 0) || room-- > 0);
      box.inputs = shown.map((input) => ({ term: input, lit: above && lit.has(input), onPath: onPath && path.has(input) }));
      stack.push(...box.inputs.toReversed().sort((a, b) => Number(a.onPath) - Number(b.onPath)));
      if (shown.length < term.inputs.length)
        box.inputs.push({ leftOut: term.inputs.length - shown.length, lit: false, onPath: false });
      count += shown.length;
    }
    return top;
  }

  private mark(node: HierarchyPointNode<Box>, values: Map<Term, boolean>): SVGElement {
    const { diagnosis } = this;
    const { term, lit, onPath, leftOut = 0 } = node.data;
    const place = node.ancestors().map((each) => each.parent?.children?.indexOf(each) ?? "");
    const mark = svg("g", { id: `box-${place.join("-")}`, class: "box", transform: `translate(${node.y},${node.x})` });
    mark.classList.toggle("faded", !lit);
    if (!term) {
      mark.append(svg("text", { x: 8, y: 4, class: "aside" }, `and ${counted(leftOut, "more input")}`));
      return mark;
    }
    const [value, ended] = [values.get(term), diagnosis.asked === undefined];
    const { title, aside, hint } = this.caption(term, value, Boolean(node.children));
    mark.append(
      svg("title", {}, hint),
      svg("rect", { y: -boxHeight / 2, width: boxWidth, height: boxHeight, rx: term.inputs ? 4 : boxHeight / 2 }),
      svg("text", { x: 12, y: -2 }, clip(title, mostLetters)),
      svg("text", { x: 12, y: 11, class: "aside" }, aside),
    );
    if (value !== undefined) mark.classList.add(value === Boolean(this.words) ? "bad" : "good");
    if (term.inputs) {
      mark.classList.add("gate");
      mark.ariaExpanded = String(Boolean(node.children));
      if (!node.children) mark.append(svg("text", { x: boxWidth + 4, y: 4, class: "aside" }, "+"));
      pressable(mark, () => (this.opened.set(term, !node.children), this.draw()));
    } else {
      if (onPath) mark.classList.add(ended ? "cause" : "asked");
      if (value === undefined && !ended) pressable(mark, () => diagnosis.choose(term.variable ?? 0));
    }
    return mark;
  }

  private caption(term: Term, value: boolean | undefined, open: boolean): { title: string; aside: string; hint: string } {
    const { diagnosis, words } = this;
    const { variable = 0, gate = -1, negated } = term;
    if (term.inputs) {
      const [name, state] = [
        tame(words?.gateTitles[gate] ?? ""),
        value === undefined ? "" : words ? (value ? "occurs" : "ruled out") : String(value),
      ];
      const aside = [name && operatorOf(term), state].filter(Boolean).join(", ");
      return { title: name || operatorOf(term), aside, hint: `${name || operatorOf(term)}: click to ${open ? "fold" : "open"}` };
    }
    const [name, label] = [diagnosis.nameOf(variable), tame(words?.variableLabels[variable] ?? "")];
    const facts = `cost ${brief(diagnosis.costOf(variable))}, ${brief(100 * (diagnosis.formula.variables[variable]?.probability ?? 0))}%`;
    const aside = value === undefined ? facts : words ? (value ? "failed" : "works") : String(value);
    return { title: (negated ? "not " : "") + name, aside, hint: label ? `${name}: ${label}` : name };
  }
}

function link({ parent, x, y, data }: HierarchyPointNode<Box>): SVGElement[] {
  if (!parent) return [];
  const kind = data.onPath ? "link done" : data.lit ? "link" : "link faded";
  return [svg("path", { class: kind, d: `M${parent.y + boxWidth},${parent.x}H${y - (columnWidth - boxWidth) / 2}V${x}H${y}` })];
}

function pressable(mark: SVGElement, press: () => void): void {
  Object.assign(mark, { role: "button", tabIndex: 0, onclick: press });
  mark.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    press();
  };
}

/** Scrolls the frame, and not the page, to a mark. */
function centre(frame: HTMLElement, mark: Element | null): void {
  if (!mark) return;
  const [outer, inner] = [frame.getBoundingClientRect(), mark.getBoundingClientRect()];
  frame.scrollBy(inner.right + columnWidth - outer.right, (inner.top + inner.bottom - outer.top - outer.bottom) / 2);
}
