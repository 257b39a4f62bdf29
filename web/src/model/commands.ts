// Shell commands that do what the page does.
import { toJsonString } from "@bufbuild/protobuf";
import type { DescribeResponse } from "#gen/dashboard_pb";
import { SolveRequestSchema, type SolveRequest } from "#gen/solver_pb";
import { token } from "../api/clients";

export interface Commands {
  cli: string;
  grpcurl: string;
  /** Set if the grpcurl command reads it from request.json. */
  request?: SolveRequest;
}

/** The most that is worth pasting into a terminal. */
const inlineBytes = 4000;

function shell(words: string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)).join(" ");
}

function address(server: DescribeResponse): string {
  return `${location.hostname}:${server.grpcPort}`;
}

/** Names the token's variable, since a command may be passed around. */
function grpcurl(server: DescribeResponse, data: string, method: string): string {
  const access = (server.tls ? "" : " -plaintext") + (token.get() ? ` -H "authorization: Bearer $MINSUM_TOKEN"` : "");
  return `grpcurl${access} ${shell(["-d", data, address(server), `minsum.v1.${method}`])}`;
}

/** `small` says that the request is cheap to write out, and `flags` how the command is to read and solve the file. */
export function solveCommands(
  server: DescribeResponse,
  request: SolveRequest,
  small: boolean,
  path: string,
  flags: string[],
): Commands {
  const cli = shell(["minsum", "solve", path.replace(/^-/, "./-"), ...flags]);
  const json = small && toJsonString(SolveRequestSchema, request);
  if (json && json.length <= inlineBytes) return { cli, grpcurl: grpcurl(server, json, "SolverService/Solve") };
  return { cli, grpcurl: `${grpcurl(server, "@", "SolverService/Solve")} < request.json`, request };
}

export function watchCommands(server: DescribeResponse, id: string): Commands {
  return {
    cli: shell(["minsum", "jobs", "watch", id, "--server", address(server), ...(server.tls ? ["--tls"] : [])]),
    grpcurl: grpcurl(server, JSON.stringify({ id }), "JobService/WatchJob"),
  };
}
