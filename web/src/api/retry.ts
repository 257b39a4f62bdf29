// Waiting, and trying again.
import { Code, ConnectError } from "@connectrpc/connect";

/** Waits, unless the signal comes first. */
export function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resume) => {
    const wake = () => {
      clearTimeout(timer);
      signal.removeEventListener("abort", wake);
      resume();
    };
    const timer = setTimeout(wake, milliseconds);
    signal.addEventListener("abort", wake);
  });
}

/** Repeats a call for some seconds while the server has no room for it. */
export async function patiently<T>(call: () => Promise<T>, signal: AbortSignal): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await call();
    } catch (failure) {
      if (tries === 20 || ConnectError.from(failure).code !== Code.ResourceExhausted) throw failure;
      await pause(500, signal);
    }
  }
}
