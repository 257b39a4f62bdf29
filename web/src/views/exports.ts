// The panel with the downloads and the commands.
import { toJsonString } from "@bufbuild/protobuf";
import { ResultSchema, type Result } from "#gen/events_pb";
import type { Problem } from "#gen/problem_pb";
import { SolveRequestSchema } from "#gen/solver_pb";
import { byId, copyOnClick, download, enable, setText, withWholeFlags } from "../dom";
import type { Commands } from "../model/commands";
import { csv } from "../model/csv";
import type { Run } from "../model/run";

const programs = ["cli", "grpcurl"] as const;
let result: Result | undefined;
let problem: Problem | undefined;
let commands: Commands | undefined;

export function offerResult(run: Run): void {
  [result, problem] = [run.result, run.subject.problem];
  for (const id of ["save-csv", "save-json"]) enable(id, Boolean(result));
}

/** Without commands there is nothing to take away, and the panel is hidden. */
export function offerCommands(offered: Commands | undefined): void {
  commands = offered;
  byId("exports").hidden = !commands;
  byId("save-request").hidden = !commands?.request;
  for (const id of programs) setText(id, commands?.[id] ?? "", withWholeFlags);
}

const saveJSON = (name: string, text: string) => download(name, "application/json", `${text}\n`);

byId("save-csv").onclick = () => result && download("order.csv", "text/csv", csv(result, problem));
byId("save-json").onclick = () =>
  result && saveJSON("result.json", toJsonString(ResultSchema, result, { alwaysEmitImplicit: true }));
byId("save-request").onclick = () =>
  commands?.request && saveJSON("request.json", toJsonString(SolveRequestSchema, commands.request));
for (const id of programs) copyOnClick(`copy-${id}`, () => commands?.[id] ?? "");
