// The opening rows of a table, with a role on each column that the user can change.
import type { TablePreview, TablePreview_Column } from "#gen/problem_service_pb";
import { byId, html } from "../dom";
import { tame } from "../words";

/** What the user has picked for each header: a role, or "" to leave the column out. */
export const pickedRoles = new Map<string, string>();
/** The columns that had a role at first stand in front, and stay there. */
let places: number[] = [];

/** Forgets the last file's table. That of the next is shown open or folded. */
export function resetPreview(open: boolean): void {
  pickedRoles.clear();
  places = [];
  Object.assign(byId("preview"), { hidden: true, open });
}

export function foldPreview(): void {
  byId<HTMLDetailsElement>("preview").open = false;
}

export function drawPreview({ columns, roles }: TablePreview): void {
  if (places.length !== columns.length) {
    places = [...columns.keys()].sort((a, b) => Number(!columns[a]?.role) - Number(!columns[b]?.role));
  }
  const shown = places.flatMap((place) => columns[place] ?? []);
  const cell = (tag: "th" | "td", text: string, { role }: TablePreview_Column) =>
    html(tag, { class: role ? "" : "muted", title: text }, tame(text));
  const focused = byId("preview-table").querySelector(":focus")?.id;
  byId("preview-table").replaceChildren(
    html(
      "thead",
      {},
      html("tr", {}, ...shown.map((column) => cell("th", column.header, column))),
      html("tr", {}, ...shown.map((column, i) => html("td", {}, chooser(column, roles, `role-${places[i]}`)))),
    ),
    html(
      "tbody",
      {},
      ...(shown[0]?.cells ?? []).map((_, row) =>
        html("tr", {}, ...shown.map((column) => cell("td", column.cells[row] ?? "", column))),
      ),
    ),
  );
  byId("preview").hidden = false;
  byId("preview-plan").hidden = !roles.includes("assignee");
  if (focused) document.getElementById(focused)?.focus();
}

/** Its change goes on up to the panel, which reads the file again. */
function chooser({ header, role }: TablePreview_Column, roles: string[], id: string): HTMLElement {
  const current = pickedRoles.get(header) ?? role;
  const choices = [...new Set([...roles, current])].filter(Boolean).map((name) => new Option(name));
  const select = html("select", { id, "aria-label": `The role of ${header}` }, new Option("not used", ""), ...choices);
  select.value = current;
  select.onchange = () => {
    for (const [other, taken] of pickedRoles) if (taken && taken === select.value) pickedRoles.delete(other);
    pickedRoles.set(header, select.value);
  };
  return select;
}
