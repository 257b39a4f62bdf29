// The generated clients, and the token that they send.
import { Code, ConnectError, createClient } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-web";
import { DashboardService } from "#gen/dashboard_pb";
import { JobService } from "#gen/jobs_pb";
import { ProblemService } from "#gen/problem_service_pb";
import { SolverService } from "#gen/solver_pb";
import { capital } from "../words";

export const token = {
  get: () => sessionStorage.getItem("token"),
  set: (value: string) => sessionStorage.setItem("token", value),
};

const transport = createConnectTransport({
  baseUrl: new URL(".", location.href).href,
  useBinaryFormat: true,
  interceptors: [
    (next) => (request) => {
      if (token.get()) request.header.set("Authorization", `Bearer ${token.get()}`);
      return next(request);
    },
  ],
});

export const dashboard = createClient(DashboardService, transport);
export const jobs = createClient(JobService, transport);
export const problems = createClient(ProblemService, transport);
export const solver = createClient(SolverService, transport);

/** Reports whether a call failed for want of a connection. */
export function disconnected(failure: unknown): boolean {
  return ConnectError.from(failure).cause instanceof TypeError;
}

/** Puts the failure of a call in words. */
export function explain(failure: unknown): string {
  const error = ConnectError.from(failure);
  if (disconnected(error)) return "The server cannot be reached. Check that it is running, then try again.";
  if (error.code === Code.Unauthenticated) return "The server no longer accepts the token. Reload the page to enter another.";
  if (error.code === Code.PermissionDenied) return "The server refuses this page's address. Allow it with --allow-origin.";
  if (error.code === Code.Unimplemented) return "This server does not offer that. One started with --no-jobs keeps no jobs.";
  // A message about input starts with a file's name or a field's path, whose case matters.
  return error.code === Code.InvalidArgument ? error.rawMessage : error.rawMessage.replace(/^(the|there|this) /, capital);
}
