// The fields that say how to read a file. Each is a flag of the command, which is how errors name it.
import { create } from "@bufbuild/protobuf";
import type { DescribeResponse } from "#gen/dashboard_pb";
import { FileSchema, ReadOptionsSchema, type File as Upload, type ReadOptions } from "#gen/problem_service_pb";
import { byId, html } from "../dom";
import { pickedRoles } from "./preview";

export async function upload(file: File): Promise<Upload> {
  return create(FileSchema, { name: file.name, content: new Uint8Array(await file.arrayBuffer()) });
}

const plain = [
  "format",
  "kind",
  "root",
  "expression",
  "sheet",
  "separator",
  "decimal",
  "clock",
  "unit",
  "encoding",
  "start",
  "workdays",
  "top",
] as const;
const field = (flag: string) => byId<HTMLInputElement>(`read-${flag}`);

/** Fills the panel with empty fields. */
export function resetReadOptions(server: DescribeResponse): void {
  const choice = (values: string[]) => html("select", {}, new Option("Detect", ""), ...values.map((value) => new Option(value)));
  const text = (placeholder = "") => html("input", { placeholder, spellcheck: "false" });
  const fields: [flag: string, label: string, control: HTMLElement][] = [
    ["format", "Format", choice(server.formats)],
    ["kind", "Kind of table", choice(server.kinds)],
    ["column", "Columns", text("weight=Revenue; after=Needs")],
    ["root", "Start of a search", text("A name, or 13.40,52.52")],
    ["places", "Places on a map", html("input", { type: "file" })],
    ["snap", "Metres from a road", html("input", { type: "number", step: "any", placeholder: "100" })],
    ["join", "Close gaps up to", html("input", { type: "number", step: "any", placeholder: "Metres" })],
    ["open-value", "Means open", text("passable; cleared")],
    ["skip-unreachable", "Leave out islands", html("input", { type: "checkbox" })],
    ["expression", "Formula", text("a & (b | c)")],
    ["mission-time", "Time for failure rates", html("input", { type: "number", min: 0, step: "any" })],
    ["top", "Top event", text()],
    ["events", "Costs and chances", html("input", { type: "file" })],
    ["known", "Results so far", text("pump=true; valve=false")],
    ["failed", "The system is down", html("input", { type: "checkbox" })],
    ["sheet", "Sheet", text()],
    ["separator", "Between names", text()],
    ["decimal", "Decimal mark", choice(["point", "comma"])],
    ["clock", "1:30 means", choice(["h:m", "m:s"])],
    ["unit", "Unit of time", text("s, min, h or d")],
    ["hours-per-day", "A day", html("input", { type: "number", step: "any" })],
    ["encoding", "Code page", text("windows-1250")],
    ["weights", "Table of weights", html("input", { type: "file" })],
    ["durations", "Test durations", html("input", { type: "file", multiple: "" })],
    ["any", "One predecessor is enough", html("input", { type: "checkbox" })],
    ["date-order", "03/04/27 means", choice(["dmy", "mdy", "ymd"])],
    ["workdays", "Working days", text("mon-fri")],
    ["holidays", "Days off", html("input", { type: "file" })],
    ["done-status", "Also done", text("Live; Parked")],
    ["scale", "Numbers for words", text("priority:Low=1,High=5")],
    ["blank-size", "A missing size", html("input", { type: "number", step: "any", placeholder: "The median" })],
    ["link", "Jira's links", text("Dependency=outward")],
    ["ignore-lags", "No lags", html("input", { type: "checkbox" })],
    ["flat", "No hierarchy", html("input", { type: "checkbox" })],
  ];
  for (const flag of ["workers", "start", "points-per-day"]) field(flag).value = "";
  for (const flag of ["team", "include-done"]) field(flag).checked = false;
  byId("read-options").replaceChildren(
    ...fields.map(([flag, label, control]) => {
      control.id = `read-${flag}`;
      const caption = html("span", {}, `${label} `, html("code", {}, `--${flag}`));
      return control.getAttribute("type") === "checkbox"
        ? html("label", { class: "check" }, control, caption)
        : html("label", { class: "field" }, caption, control);
    }),
  );
}

export const codePage = () => field("encoding").value;

/** Opens the panel at the first of its flags that a message names, if there is one. */
export function revealFieldFor(message: string): void {
  const fields = [...message.matchAll(/--([a-z-]+)/g)].map(([, flag]) => document.getElementById(`read-${flag}`));
  const label = fields.find(Boolean)?.closest("label");
  const panel = label?.closest("details");
  if (panel) panel.open = true;
  if (label && panel?.id === "reading") byId("read-options").scrollTop = label.offsetTop - 10;
}

/** Returns what the fields hold, as a message and as flags. */
export async function readOptions(): Promise<{ options: ReadOptions; flags: string[] }> {
  const [options, flags] = [create(ReadOptionsSchema), [] as string[]];
  const flagged = (flag: string, value = field(flag).value) => {
    if (value) flags.push(`--${flag}`, value);
    return value;
  };
  for (const flag of plain) options[flag] = flagged(flag);
  options.hoursPerDay = Number(flagged("hours-per-day"));
  if (!field("workers").validity.valid) throw new Error("--workers: give a whole number above 0");
  options.workers = Number(flagged("workers"));
  const ticked = (flag: string) => field(flag).checked && flags.push(`--${flag}`) > 0;
  const entries = (flag: string) =>
    field(flag)
      .value.split(";")
      .map((entry) => entry.trim())
      .filter(Boolean);
  const list = (flag: string) => entries(flag).map((entry) => flagged(flag, entry));
  [options.any, options.team, options.includeDone] = [ticked("any"), ticked("team"), ticked("include-done")];
  [options.flat, options.ignoreLags, options.dateOrder] = [ticked("flat"), ticked("ignore-lags"), flagged("date-order")];
  [options.pointsPerDay, options.blankSize] = [Number(flagged("points-per-day")), Number(flagged("blank-size"))];
  [options.scales, options.doneStatuses] = [list("scale"), list("done-status")];
  for (const [type = "", direction = ""] of list("link").map((entry) => entry.split("="))) options.links[type] = direction;
  for (const entry of entries("column")) {
    const [role = "", ...header] = entry.split("=");
    if (header.length === 0) throw new Error(`--column: “${role}” should be ROLE=HEADER, such as weight=Revenue`);
    options.columns[role] = header.join("=").trim();
  }
  for (const [header, role] of pickedRoles) {
    if (role) options.columns[role] = header;
    else options.ignoreColumns.push(flagged("ignore-column", header));
  }
  for (const [role, header] of Object.entries(options.columns)) flagged("column", `${role}=${header}`);
  const files = (flag: string) =>
    Promise.all([...(field(flag).files ?? [])].filter((file) => flagged(flag, file.name)).map(upload));
  [options.known, options.failed] = [list("known"), ticked("failed")];
  if (flagged("mission-time")) options.missionTime = Number(field("mission-time").value);
  [options.events] = await files("events");
  [options.snap, options.join] = [Number(flagged("snap")), Number(flagged("join"))];
  [options.openValues, options.skipUnreachable] = [list("open-value"), ticked("skip-unreachable")];
  [options.places] = await files("places");
  [options.weights] = await files("weights");
  [options.holidays] = await files("holidays");
  options.durations = await files("durations");
  return { options, flags };
}
