// The fields that say how to read a file. Each is a flag of the command, which is how errors name it.
import { create } from "@bufbuild/protobuf";
import type { DescribeResponse } from "#gen/dashboard_pb";
import { FileSchema, ReadOptionsSchema, type File as Upload, type ReadOptions } from "#gen/problem_service_pb";
import { byId, html } from "../dom";

export async function upload(file: File): Promise<Upload> {
  return create(FileSchema, { name: file.name, content: new Uint8Array(await file.arrayBuffer()) });
}

const plain = ["format", "kind", "root", "expression", "sheet", "separator", "decimal", "clock", "unit", "encoding"] as const;
const field = (flag: string) => byId<HTMLInputElement>(`read-${flag}`);

/** Fills the panel with empty fields. */
export function resetReadOptions(server: DescribeResponse): void {
  const choice = (values: string[]) => html("select", {}, new Option("Detect", ""), ...values.map((value) => new Option(value)));
  const text = (placeholder = "") => html("input", { placeholder, spellcheck: "false" });
  const fields: [flag: string, label: string, control: HTMLElement][] = [
    ["format", "Format", choice(server.formats)],
    ["kind", "Kind of table", choice(server.kinds)],
    ["column", "Columns", text("weight=Revenue; after=Needs")],
    ["root", "Start of a search", text()],
    ["expression", "Formula", text("a & (b | c)")],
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
  ];
  field("workers").value = "";
  byId("read-options").replaceChildren(
    ...fields.map(([flag, label, control]) => {
      control.id = `read-${flag}`;
      const caption = html("span", {}, `${label} `, html("code", {}, `--${flag}`));
      return flag === "any"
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
  if (!label?.closest("#reading")) return;
  byId<HTMLDetailsElement>("reading").open = true;
  byId("read-options").scrollTop = label.offsetTop - 10;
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
  if ((options.any = field("any").checked)) flags.push("--any");
  for (const entry of field("column").value.split(";")) {
    const [role = "", ...header] = flagged("column", entry.trim()).split("=");
    if (role && header.length === 0) throw new Error(`--column: “${role}” should be ROLE=HEADER, such as weight=Revenue`);
    if (role) options.columns[role] = header.join("=").trim();
  }
  const files = (flag: string) =>
    Promise.all([...(field(flag).files ?? [])].filter((file) => flagged(flag, file.name)).map(upload));
  [options.weights] = await files("weights");
  options.durations = await files("durations");
  return { options, flags };
}
