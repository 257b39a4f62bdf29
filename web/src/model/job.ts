// A job's facts in words, and those that only its submitter knows.
import { create, fromJsonString, toJsonString } from "@bufbuild/protobuf";
import { timestampDate, type Timestamp } from "@bufbuild/protobuf/wkt";
import { JobState, type Job } from "#gen/jobs_pb";
import { CalendarSchema } from "#gen/problem_service_pb";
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

/** How a job's file was read. The server gets only the problem and some labels, so the rest stays in the tab. */
type Reading = Pick<Subject, "unit" | "showHours" | "calendar" | "assumed" | "notes" | "warnings">;

/** Leaves room for the other labels within a job's 1 KiB. */
const longestCalendar = 900;

/** Returns the labels by which the command, and any other tab, shows a job's times and verdict. */
export function labelsOf({ unit, showHours, calendar, assumed }: Reading): Record<string, string> {
  const days = calendar && toJsonString(CalendarSchema, create(CalendarSchema, calendar));
  const labels = { unit, hours: showHours, assumed, calendar: days && days.length <= longestCalendar && days };
  return Object.fromEntries(
    Object.entries(labels).flatMap(([name, value]) => (value ? [[`minsum/${name}`, String(value)]] : [])),
  );
}

export function keepReading(id: string, { calendar, notes, warnings }: Reading): void {
  try {
    sessionStorage.setItem(`job ${id}`, JSON.stringify({ calendar, notes, warnings }));
  } catch {
    // The storage is full, and the job runs all the same.
  }
}

export function readingOf({ id, labels }: Job): Reading {
  return {
    unit: tame(labels["minsum/unit"] ?? ""),
    showHours: labels["minsum/hours"] === "true",
    assumed: labels["minsum/assumed"] === "true",
    calendar: calendarIn(labels["minsum/calendar"] ?? ""),
    ...(JSON.parse(sessionStorage.getItem(`job ${id}`) ?? "{}") as Reading),
  };
}

/** Any client may have set the label, so it may hold anything. */
function calendarIn(label: string): Reading["calendar"] {
  try {
    const calendar = fromJsonString(CalendarSchema, label);
    return Number.isFinite(Date.parse(calendar.start)) && calendar.workdays.length > 0 && calendar.dayLength > 0
      ? calendar
      : undefined;
  } catch {
    return undefined;
  }
}
