// A job's facts in words, and those that only its submitter knows.
import { timestampDate, type Timestamp } from "@bufbuild/protobuf/wkt";
import { JobState, type Job } from "#gen/jobs_pb";
import { capital, counted, tame } from "../words";
import type { Subject } from "./run";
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

/** How a job's file was read. The server gets only the problem, so this stays in the tab. */
type Reading = Pick<Subject, "unit" | "notes" | "warnings">;

export function keepReading(id: string, { unit, notes, warnings }: Reading): void {
  try {
    sessionStorage.setItem(`job ${id}`, JSON.stringify({ unit, notes, warnings }));
  } catch {
    // The storage is full, and the job runs all the same.
  }
}

export function readingOf(id: string): Reading {
  return JSON.parse(sessionStorage.getItem(`job ${id}`) ?? "{}") as Reading;
}
