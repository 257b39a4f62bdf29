// The panel with the downloads and the commands.
import { toJsonString } from "@bufbuild/protobuf";
import { ResultSchema } from "#gen/events_pb";
import { SolveRequestSchema } from "#gen/solver_pb";
import { explain } from "../api/clients";
import { byId, copyOnClick, download, enable, setText, withWholeFlags } from "../dom";
import type { Commands } from "../model/commands";
import { csv } from "../model/csv";
import type { Run } from "../model/run";

const programs = ["cli", "grpcurl"] as const;
const planFormats = ["xlsx", "csv", "geojson"];
let shown: Run | undefined;
let commands: Commands | undefined;

export function offerResult(run: Run): void {
  shown = run;
  byId("save-plan").hidden = !run.subject.savePlan;
  for (const format of planFormats) byId(`save-plan-${format}`).hidden = !run.subject.planFormats?.includes(format);
  for (const id of ["save-csv", "save-json", ...planFormats.map((format) => `save-plan-${format}`)])
    enable(id, Boolean(run.result));
}

async function savePlan(run: Run, format: string): Promise<void> {
  run.error = undefined;
  try {
    const file = run.result && (await run.subject.savePlan?.(format, run.result));
    if (file) download(file.name, "application/octet-stream", file.content);
  } catch (failure) {
    run.error = { message: `The plan was not saved. ${explain(failure)}` };
  }
  run.changed();
}

/** Without commands there is nothing to take away, and the panel is hidden. */
export function offerCommands(offered: Commands | undefined): void {
  commands = offered;
  byId("exports").hidden = !commands;
  byId("save-request").hidden = !commands?.request;
  for (const id of programs) setText(id, commands?.[id] ?? "", withWholeFlags);
}

const saveJSON = (name: string, text: string) => download(name, "application/json", `${text}\n`);

byId("save-csv").onclick = () => shown?.result && download("order.csv", "text/csv", csv(shown.result, shown.subject));
for (const format of planFormats) byId(`save-plan-${format}`).onclick = () => shown && void savePlan(shown, format);
byId("save-json").onclick = () =>
  shown?.result && saveJSON("result.json", toJsonString(ResultSchema, shown.result, { alwaysEmitImplicit: true }));
byId("save-request").onclick = () =>
  commands?.request && saveJSON("request.json", toJsonString(SolveRequestSchema, commands.request));
for (const id of programs) copyOnClick(`copy-${id}`, () => commands?.[id] ?? "");
