// One job, replayed and then followed live.
import { Code, ConnectError } from "@connectrpc/connect";
import type { DescribeResponse } from "#gen/dashboard_pb";
import { JobState, type Job } from "#gen/jobs_pb";
import { disconnected, explain, jobs } from "../api/clients";
import { patiently, pause } from "../api/retry";
import { eventJoiner, jobRequest, paced, trace } from "../api/streams";
import { byId, copyOnClick, html } from "../dom";
import { watchCommands } from "../model/commands";
import { finished, moment, problemOf, readingOf, states, titleOf } from "../model/job";
import { Run, secondsOf, setInputOrder } from "../model/run";
import { showRun } from "../views/board";
import { offerCommands } from "../views/exports";
import { duration } from "../words";
import { arrange } from "./page";

copyOnClick("job-link", () => location.href);

export async function showJob(server: DescribeResponse, id: string, signal: AbortSignal): Promise<void> {
  const run = new Run({ title: "Job", question: "" }, "reading");
  const report = (failure: unknown) => signal.aborted || run.fail(explain(failure));
  arrange("job");
  drawFacts(id);
  offerCommands(undefined);
  showRun(run);
  byId("job-cancel").onclick = () => jobs.cancelJob({ id }, { signal }).catch(report);
  try {
    const [{ job }, { problem, reading }] = await Promise.all([
      jobs.getJob({ id }, { signal }),
      patiently(() => jobRequest(id, signal), signal),
    ]);
    if (!job) return;
    Object.assign(run.subject, { title: titleOf(job), question: problemOf(job), problem }, readingOf(job, reading));
    drawFacts(id, job);
    offerCommands(watchCommands(server, id));
    run.hasRun(finished(job) ? 0 : secondsOf(job.runTime));
    run.enter("waiting");
    void compare(run, signal);
    await follow(run, id, signal);
  } catch (failure) {
    report(failure);
  }
}

/** Adds the input order when the server has a slot for it. Watching needs none, and so does not wait. */
async function compare(run: Run, signal: AbortSignal): Promise<void> {
  try {
    setInputOrder(run.subject, await patiently(() => trace(run.subject.problem, [], signal), signal));
  } catch (failure) {
    (run.subject.warnings ??= []).push(`The input order is not shown. ${explain(failure)}`);
  }
  run.changed();
}

/** Watches until the job has finished, and resumes after the last whole event if the connection is lost. */
async function follow(run: Run, id: string, signal: AbortSignal): Promise<void> {
  for (let afterSequence = 0n; !signal.aborted; await pause(1000, signal)) {
    try {
      const join = eventJoiner();
      for await (const { event, sequence } of paced(jobs.watchJob({ id, afterSequence }, { signal }))) {
        signal.throwIfAborted();
        run.error = undefined;
        if (event.case === "solve") {
          const whole = join(event.value);
          if (!whole) continue;
          run.add(whole);
        } else if (event.case === "job") {
          drawFacts(id, event.value);
          if (event.value.state === JobState.FAILED) run.fail(event.value.error);
          else run.enter(finished(event.value) ? "ended" : "waiting");
        }
        afterSequence = sequence;
      }
      return;
    } catch (failure) {
      if (!disconnected(failure) && ConnectError.from(failure).code !== Code.Unavailable) throw failure;
      run.error = { message: "The server cannot be reached. Trying again…" };
      run.changed();
    }
  }
}

function drawFacts(id: string, job?: Job): void {
  const facts = {
    ID: id,
    State: job && states.get(job.state)?.[0],
    Submitted: moment(job?.createTime),
    Finished: moment(job?.finishTime),
    "Time limit": job?.timeLimit && duration(secondsOf(job.timeLimit)),
    Attempt: job && job.attempt > 1 && String(job.attempt),
  };
  byId("job-facts").replaceChildren(
    ...Object.entries(facts).flatMap(([name, value]) => (value ? [html("dt", {}, name), html("dd", {}, value)] : [])),
  );
  byId("job-cancel").hidden = !job || finished(job);
}
