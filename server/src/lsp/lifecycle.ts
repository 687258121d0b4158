// The protocol's rules for messages that come before `initialize` or after `shutdown`. The library leaves them to us.
import * as lsp from "vscode-languageserver";
import { send } from "./publisher";

type Phase = "starting" | "running" | "stopping";

/** A request that is out of turn gets an error, and a notification other than `exit` is dropped. */
export function enforceLifecycle(writer: lsp.MessageWriter): lsp.MessageStrategy {
  let phase: Phase = "starting";
  return {
    handleMessage(message, next) {
      if (lsp.Message.isNotification(message)) {
        return phase === "running" || message.method === lsp.ExitNotification.method ? next(message) : undefined;
      }
      if (!lsp.Message.isRequest(message)) return next(message);
      const error = refusal(phase, message.method);
      if (error) return send(writer.write({ jsonrpc: "2.0", id: message.id, error } as lsp.ResponseMessage));
      phase = message.method === lsp.ShutdownRequest.method ? "stopping" : "running";
      return next(message);
    },
  };
}

function refusal(phase: Phase, method: string): lsp.ResponseMessage["error"] {
  const { InvalidRequest, ServerNotInitialized } = lsp.ErrorCodes;
  if (phase === "stopping") return { code: InvalidRequest, message: "The server has been shut down." };
  if (method === lsp.InitializeRequest.method) {
    return phase === "running" ? { code: InvalidRequest, message: "The server is already initialized." } : undefined;
  }
  return phase === "starting" ? { code: ServerNotInitialized, message: "Send `initialize` first." } : undefined;
}
