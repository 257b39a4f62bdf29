// The best order in the file's own words, with a reason for each place. Its items can be ticked as done and pinned to the front.
import { explain } from "../api/clients";
import { byId, enable, html, setText } from "../dom";
import { chainOf, type Row } from "../model/chain";
import { Explainer, reasonsOf } from "../model/reasons";
import { isColoring, type Run } from "../model/run";
import { isStaffed, workerName } from "../model/team";
import { Times } from "../model/times";
import { Vocabulary } from "../model/vocabulary";
import { costOfChange, holds, noWishes, wishFor, type Wish, type Wishes } from "../model/wishes";
import { capital, figure, number, tame } from "../words";

/** A page of rows fits a laptop's screen. */
const pageRows = 15;
/** Asking for the reasons sends the problem again. A larger order is for the command or a download. */
const mostItems = 50_000;

interface Column {
  heading: string;
  kind: string;
  cell: (row: Row) => string;
}

export class PlanView {
  /** Set by the page that can solve again. */
  toggle?: (list: keyof Wishes, wish: Wish) => void;
  private readonly card = byId("plan");
  private readonly find = byId<HTMLInputElement>("plan-find");
  /** The last run that had a result. It stays on show while a change is solved. */
  private shown?: { run: Run; rows: Row[]; explainer: Explainer };
  private first = 0;
  private selected?: number;
  private dragged?: Wish;

  constructor() {
    this.find.oninput = () => this.turnTo(0);
    byId("plan-earlier").onclick = () => this.turnTo(this.first - pageRows);
    byId("plan-later").onclick = () => this.turnTo(this.first + pageRows);
    const front = byId("plan-front");
    front.ondragover = (event) => this.dragged && event.preventDefault();
    front.ondrop = (event) => {
      event.preventDefault();
      this.card.classList.remove("moving");
      if (this.dragged) this.toggle?.("first", this.dragged);
    };
    byId("picture").addEventListener("click", ({ target }) => {
      const item = target instanceof HTMLElement && target.dataset.item;
      if (item) this.reveal(Number(item));
    });
  }

  show(run: Run): void {
    const { result, subject } = run;
    setText("change", costOfChange(run));
    this.card.ariaBusy = String(run.busy);
    if (run === this.shown?.run || (!result && subject.change && this.shown?.run.subject.wishes)) return;
    this.shown = undefined;
    this.card.hidden = !result || result.order.length > mostItems;
    if (!result || this.card.hidden) return;
    if (!subject.change) [this.first, this.selected, this.find.value] = [0, undefined, ""];
    const timed = subject.problem?.kind.case === "schedule";
    const shown = { run, rows: chainOf("best", result, false, timed).rows, explainer: new Explainer(subject, result) };
    this.shown = shown;
    this.paint();
    reasonsOf(subject, result).then(
      (reasons) => {
        shown.explainer.reasons = reasons;
        if (shown === this.shown) this.paint();
      },
      (failure: unknown) => {
        (subject.warnings ??= []).push(`The reasons are not shown. ${explain(failure)}`);
        run.changed();
      },
    );
  }

  /** Draws the controls as the subject on show has them. */
  paint(): void {
    if (!this.shown) return;
    const { run, rows, explainer } = this.shown;
    const [sought, columns] = [this.find.value.trim().toLowerCase(), columnsOf(run)];
    const found = [...rows.keys()].filter((i) => !sought || explainer.nameAt(i).toLowerCase().includes(sought));
    this.first = Math.max(0, Math.min(this.first, Math.floor((found.length - 1) / pageRows) * pageRows));
    const page = found.slice(this.first, this.first + pageRows);
    const [wishes, family] = [run.subject.wishes, run.subject.problem?.kind.case];
    this.card.classList.toggle("pins", Boolean(wishes) && family !== "coloring");
    this.card.classList.toggle("ticks", Boolean(wishes) && family !== "coloring" && family !== "formula");
    this.card.classList.toggle("teams", Boolean(wishes) && ["schedule", "cover", "search"].includes(family ?? ""));

    const focused = this.card.querySelector("#plan-body :focus, #plan-done :focus");
    const place = [...byId("plan-body").children].findIndex((row) => row.contains(focused));
    const heading = (kind: string, text: string) => html("th", { class: kind }, capital(tame(text)));
    byId("plan-head").replaceChildren(
      heading("tick", "done"),
      heading("count", "#"),
      heading("names", new Vocabulary(run.subject).item),
      ...columns.map(({ kind, heading: text }) => heading(kind, text)),
      heading("why", "why"),
      heading("pin", "first"),
    );
    byId("plan-body").replaceChildren(...page.flatMap((i) => this.lines(i, columns)));
    byId("plan-done").replaceChildren(
      ...(wishes ?? noWishes).done.map((wish) => html("label", { class: "check" }, this.tick(wish, true), wish.label)),
    );
    if (focused) {
      // After a tick the focus stays in the list, so that the next item can be ticked too.
      const next = focused.matches(":checked") && byId("plan-body").children[place]?.querySelector("input");
      (next || document.getElementById(focused.id) || this.find).focus({ preventScroll: true });
    }

    byId("plan-pages").hidden = found.length > 0 && found.length <= pageRows;
    const range = `${number(this.first + 1)} to ${number(this.first + page.length)} of ${number(found.length)}`;
    setText("plan-range", found.length > 0 ? range : sought ? "No name has that." : "Nothing is left to do.");
    enable("plan-earlier", this.first > 0);
    enable("plan-later", this.first + pageRows < found.length);
  }

  private turnTo(first: number): void {
    this.first = first;
    this.paint();
  }

  private reveal(item: number): void {
    const position = this.shown?.explainer.positionOf(item);
    if (position === undefined) return;
    [this.selected, this.find.value] = [item, ""];
    this.turnTo(position - (position % pageRows));
    byId(`item-${item}`).focus();
  }

  private tick(wish: Wish, checked: boolean): HTMLElement {
    const box = html("input", { type: "checkbox", id: `done-${wish.item}`, "aria-label": `${wish.label} is done` });
    box.checked = checked;
    box.onchange = () => this.toggle?.("done", wish);
    return box;
  }

  /** Returns the row of a position and, if its item is selected, one with the details. */
  private lines(position: number, columns: Column[]): HTMLElement[] {
    const row = this.shown?.rows[position];
    if (!this.shown || !row) return [];
    const [{ explainer, run }, [item = 0]] = [this.shown, row.items];
    const [wish, why] = [wishFor(item, row.names[0], explainer.nameAt(position)), explainer.why(position)];
    const [open, pinned] = [item === this.selected, holds(run.subject.wishes?.first ?? [], wish)];
    const name = html("button", { id: `item-${item}`, "aria-expanded": String(open), title: wish.label }, wish.label);
    name.onclick = () => {
      this.selected = open ? undefined : item;
      this.paint();
    };
    const pin = html("button", { id: `pin-${item}`, "aria-pressed": String(pinned), "aria-label": `Put ${wish.label} first` });
    pin.append(pinned ? "Unpin" : "Pin");
    pin.onclick = () => this.toggle?.("first", wish);
    const line = html(
      "tr",
      { draggable: String(this.card.classList.contains("pins") && !pinned) },
      html("td", { class: "tick" }, this.tick(wish, false)),
      html("td", { class: "count" }, number(position + 1)),
      html("td", { class: "names" }, name),
      ...columns.map(({ kind, cell }) => html("td", { class: kind, title: cell(row) }, cell(row))),
      html("td", { class: "why", title: why }, why),
      html("td", { class: "pin" }, pin),
    );
    line.ondragstart = line.ondragend = ({ type, dataTransfer }) => {
      this.dragged = type === "dragstart" ? wish : undefined;
      if (this.dragged) dataTransfer?.setData("text/plain", wish.label);
      this.card.classList.toggle("moving", Boolean(this.dragged));
    };
    if (!open) return [line];
    const facts = columns.map(({ heading, cell }) => `${capital(tame(heading))}: ${cell(row)}`).join(" · ");
    const details = [why && `Why here: ${why}.`, explainer.links(position), facts]
      .filter(Boolean)
      .map((text) => html("p", {}, text));
    return [line, html("tr", { id: "plan-details" }, html("td", {}, ...details))];
  }
}

/** Returns the columns after the item, as in the command's table. */
function columnsOf({ subject }: Run): Column[] {
  const [{ problem }, words, times] = [subject, new Vocabulary(subject), new Times(subject)];
  const column = (heading: string, cell: Column["cell"], kind = "figure") => ({ heading, cell, kind });
  const gain = column(problem?.kind.case === "cover" ? `new ${words.weight.toLowerCase()}` : words.weight, (row) =>
    figure(row.addedWeight),
  );
  if (isColoring(subject)) return [gain, column("colour", (row) => figure(row.spent), "figure key")];

  const variables = problem?.kind.case === "formula" ? problem.kind.value.variables : undefined;
  const chance = column("chance", (row) => `${figure(100 * (variables?.[row.items[0] ?? 0]?.probability ?? row.addedWeight))}%`);
  const [cost, scale] = times.calendar ? ["days", times.calendar.dayLength] : [words.cost, words.scale];
  const columns = [column(cost, (row) => figure(row.addedCost / scale)), variables || subject.failures ? chance : gain];
  if (problem?.team)
    columns.unshift(
      column(
        words.worker,
        (row) => workerName(problem, row.slot?.worker ?? 0),
        problem.team.members.length > 0 ? "figure wide" : "figure",
      ),
    );
  if (!isStaffed(problem) && problem?.kind.case !== "schedule")
    return [...columns, column("so far", (row) => figure(row.spent / scale))];
  const span = ({ slot, spent }: Row) =>
    times.calendar ? times.span(slot?.start ?? 0, spent) : [figure((slot?.start ?? 0) / scale), figure(spent / scale)];
  const kind = times.calendar ? "figure wide" : "figure";
  return [...columns, column("start", (row) => span(row)[0] ?? "", kind), column("finish", (row) => span(row)[1] ?? "", kind)];
}
