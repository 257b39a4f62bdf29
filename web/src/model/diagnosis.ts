// A diagnosis in progress: the results so far, and the server's advice on each.
import { create } from "@bufbuild/protobuf";
import { Code, ConnectError } from "@connectrpc/connect";
import type { Result } from "#gen/events_pb";
import type { FormulaProblem } from "#gen/formula_pb";
import type { Problem } from "#gen/problem_pb";
import { SolveRequestSchema, type NextTestResponse } from "#gen/solver_pb";
import { StateSchema, State_OutcomeSchema, type State_Outcome } from "#gen/state_pb";
import { explain, solver } from "../api/clients";
import { eventJoiner } from "../api/streams";
import { tame } from "../words";

/** How long to look for a fixed order to compare with, in milliseconds. */
const comparisonTime = 3000;

export class Diagnosis {
  /** The results that were given here, beyond those of the problem. */
  readonly answers: State_Outcome[] = [];
  /** The advice at the start, and after each answer. */
  readonly advice: NextTestResponse[] = [];
  /** The best fixed order from the start. */
  fixed?: Result;
  /** The variable that the user would rather check. */
  chosen?: number;
  error = "";
  busy = false;
  private readonly calls = new AbortController();

  constructor(
    private readonly problem: Problem,
    readonly formula: FormulaProblem,
    private readonly changed: () => void,
  ) {}

  get outcomes(): State_Outcome[] {
    return [...(this.problem.state?.outcomes ?? []), ...this.answers];
  }

  /** The variable that an answer would be about. */
  get asked(): number | undefined {
    return this.chosen ?? this.advice.at(-1)?.variable;
  }

  get spent(): number {
    return this.answers.reduce((sum, { variable }) => sum + this.costOf(variable), 0);
  }

  costOf(variable: number): number {
    return this.formula.variables[variable]?.cost ?? 1;
  }

  nameOf(variable: number): string {
    return tame(this.formula.variables[variable]?.name || `#${variable}`);
  }

  async start(): Promise<void> {
    if (this.advice.length > 0) return;
    await this.ask([]);
    if (this.asked !== undefined) await this.compare();
  }

  async answer(value: boolean): Promise<void> {
    if (this.asked !== undefined) await this.ask([create(State_OutcomeSchema, { variable: this.asked, value })]);
  }

  choose(variable: number): void {
    if (this.busy || this.asked === undefined) return;
    [this.chosen, this.error] = [variable === this.advice.at(-1)?.variable ? undefined : variable, ""];
    this.changed();
  }

  /** Takes back all but so many answers. */
  rewind(count: number): void {
    if (this.busy || count < 0) return;
    this.answers.splice(count);
    this.advice.splice(count + 1);
    [this.chosen, this.error] = [undefined, ""];
    this.changed();
  }

  close(): void {
    this.calls.abort();
  }

  /** Keeps the new results only if the server takes them. */
  private async ask(added: State_Outcome[]): Promise<void> {
    if (this.busy) return;
    [this.busy, this.error] = [true, ""];
    this.changed();
    try {
      const state = { ...(this.problem.state ?? create(StateSchema)), outcomes: [...this.outcomes, ...added] };
      this.advice.push(await solver.nextTest({ problem: { ...this.problem, state } }, { signal: this.calls.signal }));
      this.answers.push(...added);
      this.chosen = undefined;
    } catch (failure) {
      const { code, rawMessage } = ConnectError.from(failure);
      const impossible = code === Code.InvalidArgument && added.length > 0;
      if (code === Code.Unimplemented) this.error = "The server that answered is too old to advise. Upgrade it, then try again.";
      else this.error = impossible ? `That cannot be: ${rawMessage.replace(/^problem\S*: /, "")}.` : explain(failure);
    }
    this.busy = false;
    this.changed();
  }

  private async compare(): Promise<void> {
    const [request, join] = [create(SolveRequestSchema, { problem: this.problem, options: { omitSteps: true } }), eventJoiner()];
    try {
      for await (const piece of solver.solve(request, { signal: this.calls.signal, timeoutMs: comparisonTime })) {
        const event = join(piece)?.event;
        if (event?.case === "result") this.fixed = event.value;
      }
    } catch {
      // The advice stands without a comparison.
    }
    this.changed();
  }
}
