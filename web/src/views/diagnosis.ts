// The panel that asks about one part of a formula after another, as "minsum diagnose" does.
import type { NextTestResponse } from "#gen/solver_pb";
import { byId, enable, html, setText, withWholeFlags } from "../dom";
import { Diagnosis } from "../model/diagnosis";
import type { Run, Subject } from "../model/run";
import { FaultTree } from "../pictures/faulttree";
import { brief, counted, number, percent, tame } from "../words";

const panel = byId<HTMLDetailsElement>("diagnosis");
const failed = html("input", { id: "diagnosis-failed", type: "checkbox" });
const figure = (id: string, title: string) => html("div", {}, html("dt", {}, title), html("dd", { id }));
const button = (id: string, text = "") => html("button", { id: `diagnosis-${id}` }, text);
panel.append(
  html("summary", {}, "What should I check next?"),
  html(
    "div",
    { id: "diagnosis-dialogue" },
    html("label", { class: "check" }, failed, html("span", { id: "diagnosis-premise" })),
    html("div", { role: "status" }, html("h2", { id: "diagnosis-question" }), html("p", { id: "diagnosis-detail" })),
    html("p", { id: "diagnosis-error", class: "notice error", role: "alert" }),
    html("div", { class: "buttons" }, button("yes"), button("no"), button("undo", "Undo"), button("restart", "Start again")),
    html(
      "dl",
      { class: "figures" },
      figure("diagnosis-spent", "Spent so far"),
      figure("diagnosis-to-come", "To come, on average"),
    ),
    html("p", { id: "diagnosis-outlook", class: "muted" }),
    html("ol", { id: "diagnosis-answers", class: "muted", "aria-label": "The checks so far" }),
  ),
  html("div", { id: "diagnosis-tree", tabindex: 0, role: "region", "aria-label": "The tree, in which settled branches fade" }),
);

let shown: { subject: Subject; diagnosis: Diagnosis; tree: FaultTree } | undefined;
/** The user has asked for the same file to be read with or without --failed. */
let rereading = false;

panel.ontoggle = () => panel.open && void shown?.diagnosis.start();
failed.onchange = () => {
  rereading = true;
  byId("read-failed").click();
};
byId("diagnosis-yes").onclick = () => void shown?.diagnosis.answer(true);
byId("diagnosis-no").onclick = () => void shown?.diagnosis.answer(false);
byId("diagnosis-undo").onclick = () => shown?.diagnosis.rewind(shown.diagnosis.answers.length - 1);
byId("diagnosis-restart").onclick = () => {
  shown?.diagnosis.rewind(0);
  void shown?.diagnosis.start();
};

/** Offers a diagnosis of the run's problem if that is a formula. That of a fault tree starts at once. */
export function showDiagnosis({ subject, phase, error }: Run): void {
  if (subject === shown?.subject) return;
  shown?.diagnosis.close();
  shown = undefined;
  if (phase === "reading" && rereading) return;
  const { problem, inputOrder, tree: words } = subject;
  const open = rereading || Boolean(words);
  // A diagram that is too large for an order may still do for advice.
  const sound = inputOrder || error?.message.includes("--max-diagram-nodes");
  [panel.hidden, rereading] = [true, false];
  if (problem?.kind.case !== "formula" || !sound) return;
  const diagnosis = new Diagnosis(problem, problem.kind.value, draw);
  shown = { subject, diagnosis, tree: new FaultTree(diagnosis, words, byId("diagnosis-tree")) };
  Object.assign(panel, { hidden: false, open });
  draw();
  if (open) void diagnosis.start();
}

function draw(): void {
  if (!shown) return;
  const { subject, diagnosis, tree } = shown;
  const { advice, answers, asked, busy, error, formula } = diagnosis;
  const [now, faults] = [advice.at(-1), Boolean(subject.tree)];
  const words = new Wording(subject, diagnosis);
  failed.checked = formula.knownValue === true;
  failed.disabled = formula.knownValue !== undefined && !byId<HTMLInputElement>("read-failed").checked;
  setText("diagnosis-premise", faults ? "The system is down: find a cause" : "The formula is known to be true");
  const [question, detail] = !now
    ? [busy ? "Working it out…" : "", ""]
    : asked === undefined
      ? words.verdict(now)
      : words.question(now, asked);
  setText("diagnosis-question", question);
  setText("diagnosis-detail", detail);
  setText("diagnosis-error", error, withWholeFlags);
  byId("diagnosis-error").hidden = !error;
  setText("diagnosis-yes", faults ? "Yes, it has failed" : "True");
  setText("diagnosis-no", faults ? "No, it works" : "False");
  for (const id of ["diagnosis-yes", "diagnosis-no"]) byId(id).hidden = asked === undefined;
  enable("diagnosis-undo", answers.length > 0);
  enable("diagnosis-restart", answers.length > 0 || (!now && !busy));
  panel.ariaBusy = String(busy);
  setText("diagnosis-spent", words.amount(diagnosis.spent));
  setText("diagnosis-to-come", now ? words.expected(now) : "–");
  setText("diagnosis-outlook", words.outlook());
  const result = (value: boolean) => (faults ? (value ? "failed" : "works") : String(value));
  const items = answers.map(({ variable, value }) => html("li", {}, `${diagnosis.nameOf(variable)}: ${result(value)}`));
  byId("diagnosis-answers").replaceChildren(...items);
  byId("diagnosis-answers").scrollTop = byId("diagnosis-answers").scrollHeight;
  tree.draw();
}

class Wording {
  constructor(
    private readonly subject: Subject,
    private readonly diagnosis: Diagnosis,
  ) {}

  amount(cost: number, write: (value: number) => string = brief): string {
    return `${write(cost)} ${this.subject.unit ?? ""}`.trim();
  }

  expected({ expectedCost, estimated }: NextTestResponse): string {
    return estimated ? `about ${this.amount(Number(expectedCost.toPrecision(3)))}` : this.amount(expectedCost);
  }

  question({ variable = 0, variableProbability }: NextTestResponse, asked: number): [string, string] {
    const { diagnosis, subject } = this;
    const cost = `It costs ${this.amount(diagnosis.costOf(asked))}`;
    const facts =
      asked === variable
        ? `${cost}, and is ${brief(100 * variableProbability)}% likely ${subject.tree ? "to have failed" : "to be true"}.`
        : `${cost}. The advice is to check ${diagnosis.nameOf(variable)}.`;
    return [`Check ${this.part(asked)}`, `${facts} ${subject.tree ? "Has it failed?" : "What is it?"}`];
  }

  verdict({ value, cause }: NextTestResponse): [string, string] {
    const { diagnosis, subject } = this;
    const list = (title: string, counts: boolean, result: boolean) => {
      const parts = diagnosis.outcomes.filter((each) => cause.includes(each.variable) === counts && each.value === result);
      return parts.length > 0 ? [`${title}: ${parts.map(({ variable }) => this.part(variable)).join(", ")}.`] : [];
    };
    const took = `It took ${counted(diagnosis.answers.length, "check")}.`;
    if (!subject.tree) {
      const reasons = [...list("Because these are true", true, true), ...list("Because these are false", true, false)];
      return [`The formula is ${value}`, [...reasons, took].join("\n")];
    }
    const others = list("Also failed, but no part of the explanation", false, true);
    const reasons = [...list("Failed", true, true), ...list("Working", true, false), ...others];
    return [value ? "The fault is explained" : "The top event has not occurred", [...reasons, took].join("\n")];
  }

  /** Says how good the advice is from the start, and what adapting saves. */
  outlook(): string {
    const { advice, fixed } = this.diagnosis;
    const [first] = advice;
    if (!first || first.value !== undefined) return "";
    const { expectedCost, estimated, lowerBound, standardError, probability } = first;
    const chance = `${this.subject.tree ? "The top event's probability" : "The chance of true"} was ${number(probability)} beforehand.`;
    const proof = !estimated && lowerBound >= expectedCost ? "" : ` than ${this.amount(lowerBound, number)}`;
    const start = `${chance} From the start the advice costs ${this.expected(first)}, and no way of checking costs less${proof}.`;
    if (!fixed?.objective) return start;
    const saved = fixed.objective - expectedCost;
    let saving = estimated
      ? `about ${Math.round((100 * saved) / fixed.objective)}%`
      : percent(saved / fixed.objective, Math.floor);
    if (saved <= 2 * standardError + 1e-9 * fixed.objective)
      saving = estimated ? "nothing that the estimate can show" : "nothing";
    return `${start} The best fixed order${fixed.optimal ? "" : " found"} costs ${this.amount(fixed.objective)}, so adapting saves ${saving}.`;
  }

  private part(variable: number): string {
    const [name, label] = [this.diagnosis.nameOf(variable), tame(this.subject.tree?.variableLabels[variable] ?? "")];
    return label && label !== name ? `${name} “${label}”` : name;
  }
}
