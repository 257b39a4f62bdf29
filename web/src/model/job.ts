// A job's facts in words.
import { timestampDate, type Timestamp } from "@bufbuild/protobuf/wkt";
import { JobState, type Job } from "#gen/jobs_pb";
import { capital, counted, tame } from "../words";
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
