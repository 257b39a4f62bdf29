// Puts together the answers that come in pieces.
import { create, fromBinary, merge, type DescMessage, type MessageShape } from "@bufbuild/protobuf";
import { ConnectError } from "@connectrpc/connect";
import { ResultSchema, type Result } from "#gen/events_pb";
import type { Problem } from "#gen/problem_pb";
import { ConvertResponseSchema, type ConvertRequest, type ConvertResponse, type TablePreview } from "#gen/problem_service_pb";
import { SolveRequestSchema, SolveResponseSchema, type SolveRequest, type SolveResponse } from "#gen/solver_pb";
import { checkReading } from "../model/features";
import { checkUnderstood } from "../model/team";
import { jobs, problems } from "./clients";

/** Passes a stream on, with pauses for input and painting, which a backlog of messages would starve. */
export async function* paced<T>(stream: AsyncIterable<T>): AsyncIterable<T> {
  const channel = new MessageChannel(); // unlike a timer, it is not slowed in a hidden tab
  let since = performance.now();
  for await (const message of stream) {
    yield message;
    if (performance.now() - since > 12) {
      await new Promise((resume) => {
        channel.port1.onmessage = resume;
        channel.port2.postMessage(null);
      });
      since = performance.now();
    }
  }
}

/** Returns a function that takes each message of a solve and gives back the events that are whole. */
export function eventJoiner(): (piece: SolveResponse) => SolveResponse | undefined {
  let begun: SolveResponse | undefined;
  return (piece) => {
    const event = begun ?? piece;
    if (begun) merge(SolveResponseSchema, begun, piece);
    begun = piece.continued ? event : undefined;
    return piece.continued ? undefined : event;
  };
}

async function decode<D extends DescMessage>(schema: D, pieces: Uint8Array[]): Promise<MessageShape<D>> {
  return fromBinary(schema, new Uint8Array(await new Blob(pieces as BlobPart[]).arrayBuffer()));
}

/** `previewed` is given any preview, even that of a table which then turns out to be faulty. */
export async function convert(
  request: ConvertRequest,
  signal?: AbortSignal,
  previewed?: (preview: TablePreview) => void,
): Promise<ConvertResponse> {
  const pieces = [];
  let whole;
  for await (const response of problems.convert(request, { signal })) {
    if (response.piece.length > 0) pieces.push(response.piece);
    else whole = response;
    if (response.preview && !response.problem) previewed?.(response.preview);
  }
  const response = whole ?? (await decode(ConvertResponseSchema, pieces));
  checkReading(request, response.features);
  if (response.preview) previewed?.(response.preview);
  return response;
}

export async function jobRequest(id: string, signal: AbortSignal): Promise<SolveRequest> {
  const pieces = [];
  let whole;
  for await (const { content } of jobs.getJobProblem({ id }, { signal })) {
    if (content.case === "piece") pieces.push(content.value);
    else whole = content.value;
  }
  return whole ?? decode(SolveRequestSchema, pieces);
}

/** Returns the order that starts as given and then keeps to the input order, unless its team would finish too late. */
export async function trace(
  problem: Problem | undefined,
  order: number[],
  signal: AbortSignal,
  workers: number[] = [],
  explain = false,
): Promise<Result | undefined> {
  const [whole, features] = [create(ResultSchema), [] as string[]];
  try {
    for await (const response of problems.trace({ problem, order, workers, explain }, { signal })) {
      if (response.result) merge(ResultSchema, whole, response.result);
      features.push(...response.features);
    }
  } catch (failure) {
    if (problem?.team?.finishBy !== undefined && ConnectError.from(failure).rawMessage.startsWith("order[")) return undefined;
    throw failure;
  }
  checkUnderstood(problem, features);
  return whole;
}
