// How a problem's times are shown: as they are, seconds as hours, or as the dates of a calendar.
import type { Calendar } from "#gen/problem_service_pb";
import { brief, number } from "../words";

/** What the reading of a file says about its times. */
export interface Timing {
  unit?: string;
  showHours?: boolean;
  calendar?: Pick<Calendar, "start" | "workdays" | "holidays" | "dayLength">;
}

const [hourSeconds, dayMilliseconds] = [3600, 86_400_000];
/** The share of a day by which a sum of thirds may spill into the next one. */
const slack = 1e-7;
/** Days count from Monday 5 January 1970. These are the first and last that have a year of four digits. */
const [monday, firstDay, lastDay] = [4, -719_166, 2_932_892];

const dayOf = (date: string) => Date.parse(date) / dayMilliseconds - monday;

export class Times {
  readonly unit: string;
  /** How many of the problem's units make one that is shown. */
  readonly scale: number;
  readonly calendar: Timing["calendar"];
  private readonly holidays: number[];

  constructor({ unit = "", showHours, calendar }: Timing) {
    [this.unit, this.scale] = showHours ? ["h", hourSeconds] : [unit, 1];
    this.calendar = calendar;
    this.holidays = calendar?.holidays.map(dayOf) ?? [];
  }

  /** Writes a cost or an objective. */
  figure(value: number): string {
    return number(value / this.scale);
  }

  /** Words a span of time, in working days if there is a calendar. */
  length(time: number): string {
    return this.calendar ? `${number(time / this.calendar.dayLength)} d` : `${this.figure(time)} ${this.unit}`.trim();
  }

  /** Returns when some work starts and finishes. Work that ends as a day does is finished on that day. */
  span(start: number, finish: number): [string, string] {
    if (!this.calendar) return [this.figure(start), this.figure(finish)];
    const hair = 2 * slack * this.calendar.dayLength;
    return [this.due(Math.min(start + hair, Math.max(finish, hair))), this.due(Math.max(finish, hair))];
  }

  /** Returns a due time or, with a calendar, the working day that ends at or next after it. */
  due(time: number): string {
    if (!this.calendar) return this.figure(time);
    const wanted = this.worked(dayOf(this.calendar.start)) + Math.floor(time / this.calendar.dayLength - slack);
    let [low, high] = [firstDay, lastDay + 1];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.worked(middle + 1) > wanted) high = middle;
      else low = middle + 1;
    }
    return low > lastDay ? "after 9999" : new Date((low + monday) * dayMilliseconds).toISOString().slice(0, 10);
  }

  /** Labels a place on an axis that goes up to `end`. */
  tick(time: number, end: number): string {
    if (this.calendar) return this.span(time, time)[1];
    return `${(end / this.scale < 1e5 ? brief : number)(time / this.scale)} ${this.unit}`;
  }

  /** Returns how many working days there are before a day. */
  private worked(day: number): number {
    const [workdays, weeks] = [this.calendar?.workdays ?? [], Math.floor(day / 7)];
    const thisWeek = workdays.filter((weekday) => weekday <= day - 7 * weeks).length;
    return weeks * workdays.length + thisWeek - this.holidays.filter((holiday) => holiday < day).length;
  }
}
