// A job's facts in words, and those that only its submitter knows.
import { create, fromBinary, fromJsonString, toBinary, toJsonString } from "@bufbuild/protobuf";
import { timestampDate, type Timestamp } from "@bufbuild/protobuf/wkt";
import { JobState, type Job } from "#gen/jobs_pb";
import { CalendarSchema, ConvertResponseSchema, type Calendar } from "#gen/problem_service_pb";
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

/** Leaves room for the other labels within a job's 1 KiB. */
const longestCalendar = 900;

/** Returns the labels by which a job's times and verdict are shown if an older server has dropped its reading. */
export function labelsOf({ unit, showHours, calendar, assumed }: Reading): Record<string, string> {
  const days = calendar && toJsonString(CalendarSchema, create(CalendarSchema, calendar));
  const labels = { unit, hours: showHours, assumed, calendar: days && days.length <= longestCalendar && days };
  return Object.fromEntries(
    Object.entries(labels).flatMap(([name, value]) => (value ? [[`minsum/${name}`, String(value)]] : [])),
  );
}

export function packReading(reading: Reading): Uint8Array {
  return toBinary(ConvertResponseSchema, create(ConvertResponseSchema, readingIn(reading)));
}

/** Any client may have made the job, so its reading and its labels may hold anything. */
export function readingOf({ labels }: Job, packed: Uint8Array): Reading {
  const attempt = <T>(read: () => T) => {
    try {
      return read();
    } catch {
      return undefined;
    }
  };
  const reading = (packed.length > 0 && attempt(() => fromBinary(ConvertResponseSchema, packed))) || {
    unit: labels["minsum/unit"] ?? "",
    showHours: labels["minsum/hours"] === "true",
    assumed: labels["minsum/assumed"] === "true",
    calendar: attempt(() => fromJsonString(CalendarSchema, labels["minsum/calendar"] ?? "")),
  };
  return { ...readingIn(reading), unit: tame(reading.unit), calendar: isSound(reading.calendar) ? reading.calendar : undefined };
}

function isSound(calendar: Calendar | undefined): boolean {
  return Boolean(
    calendar && Number.isFinite(Date.parse(calendar.start)) && calendar.workdays.length > 0 && calendar.dayLength > 0,
  );
}
