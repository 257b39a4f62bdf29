// Streams a solve from a minsum server.
//
//   npm ci && npm run build
//   node build/solve.js 127.0.0.1:50051 ../tests.json

import { readFileSync } from "node:fs";
import { fromJsonString, mergeFromBinary, toBinary } from "@bufbuild/protobuf";
import { createClient } from "@connectrpc/connect";
import { createGrpcTransport } from "@connectrpc/connect-node";
import { ProblemSchema } from "./gen/minsum/v1/problem_pb.js";
import { type SolveResponse, SolveResponseSchema, SolverService } from "./gen/minsum/v1/solver_pb.js";

/** Joins the messages of each event that the server had to split. */
async function* wholeEvents(pieces: AsyncIterable<SolveResponse>): AsyncGenerator<SolveResponse> {
  let event: SolveResponse | undefined;
  for await (const piece of pieces) {
    event = event ? mergeFromBinary(SolveResponseSchema, event, toBinary(SolveResponseSchema, piece)) : piece;
    if (!piece.continued) {
      event.continued = false;
      yield event;
      event = undefined;
    }
  }
}

const [address, path] = process.argv.slice(2);
if (!address || !path) {
  console.error("usage: solve.js ADDRESS PROBLEM.json");
  process.exit(2);
}
const client = createClient(SolverService, createGrpcTransport({ baseUrl: `http://${address}` }));
const problem = fromJsonString(ProblemSchema, readFileSync(path, "utf8"));
for await (const { event } of wholeEvents(client.solve({ problem }))) {
  if (event.case === "step") {
    const { number, items, marginalDensity } = event.value;
    console.log(`step ${number}: ${items.length} items at density ${marginalDensity}`);
  } else if (event.case === "result") {
    const { objective, gap, names } = event.value;
    console.log(`objective ${objective}, gap ${(100 * gap).toFixed(2)}%, ${names.length} names`);
  }
}
