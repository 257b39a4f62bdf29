// Getting in to a server that wants a token.
import { Code, ConnectError } from "@connectrpc/connect";
import type { DescribeResponse } from "#gen/dashboard_pb";
import { dashboard, token } from "../api/clients";
import { byId, setText } from "../dom";

/** Describes the server, asking for a token until it accepts one. */
export async function signIn(): Promise<DescribeResponse> {
  for (;;) {
    try {
      return await dashboard.describe({});
    } catch (failure) {
      if (ConnectError.from(failure).code !== Code.Unauthenticated) throw failure;
      token.set(await ask(token.get() ? "The server does not accept that token." : "It is kept until you close this tab."));
    }
  }
}

function ask(hint: string): Promise<string> {
  const [dialog, field] = [byId<HTMLDialogElement>("token-dialog"), byId<HTMLInputElement>("token")];
  setText("token-hint", hint);
  field.value = "";
  byId("token-form").onsubmit = (event) => {
    event.preventDefault();
    dialog.close();
  };
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(field.value.trim().replace(/[^ -~]/g, ""))));
}
