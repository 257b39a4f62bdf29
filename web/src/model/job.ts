// A job's facts in words, and those that only its submitter knows.
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { timestampDate, type Timestamp } from "@bufbuild/protobuf/wkt";
import { JobState, type Job } from "#gen/jobs_pb";
import { ConvertResponseSchema } from "#gen/problem_service_pb";
import { capital, counted, tame } from "../words";
import { readingIn, type Reading } from "./run";
import type { Tone } from "./verdict";

export const states = new Map<JobState, [text: string, tone: Tone]>([
  [JobState.QUEUED, ["Queued", ""]],
  [JobState.RUNNING, ["Running", "busy"]],
  [JobState.SUCCEEDED, ["Succeeded", "good"]],
  [JobState.FAILED, ["Failed", "bad"]],
  [JobState.CANCELLED, ["Cancelled", ""]],
]);

export const finished = (job: Job) => job.state !== JobState.QUEUED && job.state !== JobState.RUNNING;
export const titleOf = (job: Job) => tame(job.title || job.id);
export const problemOf = (job: Job) => `${capital(job.family)}, ${counted(job.itemCount, "item")}`;

export function moment(time: Timestamp | undefined): string {
  return time
    ? timestampDate(time).toLocaleString(undefined, { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" })
    : "";
}

/** Returns the label by which the first release shows a job, and one if its result may mislead without its reading. */
export function labelsOf({ unit, assumed, failures, calendar }: Reading): Record<string, string> {
  return { ...(unit && { "minsum/unit": unit }), ...((assumed || failures || calendar) && { "minsum/reading": "true" }) };
}

export function packReading(reading: Reading): Uint8Array {
  return toBinary(ConvertResponseSchema, create(ConvertResponseSchema, readingIn(reading)));
}

/** Any client may have made the job, so its reading and its labels may hold anything. */
export function readingOf({ labels }: Job, packed: Uint8Array): Reading {
  const needed = labels["minsum/reading"] === "true";
  let reading: Reading = { unit: labels["minsum/unit"], assumed: needed, warnings: needed ? [dropped] : [] };
  try {
    if (packed.length > 0) reading = readingIn(fromBinary(ConvertResponseSchema, packed));
  } catch {
    // The labels stand in for it.
  }
  return { ...reading, unit: tame(reading.unit ?? ""), calendar: isSound(reading.calendar) ? reading.calendar : undefined };
}

const dropped =
  "The server is too old to keep how the file was read, so no dates are shown, and chances of failure show as coverage. Upgrade it.";

function isSound(calendar: Reading["calendar"]): boolean {
  return Boolean(
    calendar && Number.isFinite(Date.parse(calendar.start)) && calendar.workdays.length > 0 && calendar.dayLength > 0,
  );
}
