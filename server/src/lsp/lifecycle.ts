// The protocol's rules for messages that come before `initialize` or after `shutdown`. The library leaves them to us.
import {
  ErrorCodes,
  ExitNotification,
  InitializeRequest,
  Message,
  type MessageStrategy,
  type MessageWriter,
  type ResponseMessage,
  ShutdownRequest,
} from "vscode-languageserver";
import { send } from "./publisher";

type Phase = "starting" | "running" | "stopping";

/** A request that is out of turn gets an error, and a notification other than `exit` is dropped. */
export function enforceLifecycle(writer: MessageWriter): MessageStrategy {
  let phase: Phase = "starting";
  return {
    handleMessage(message, next) {
      if (Message.isNotification(message)) {
        return phase === "running" || message.method === ExitNotification.method ? next(message) : undefined;
      }
      if (!Message.isRequest(message)) return next(message);
      const error = refusal(phase, message.method);
      if (error) return send(writer.write({ jsonrpc: "2.0", id: message.id, error } as ResponseMessage));
      phase = message.method === ShutdownRequest.method ? "stopping" : "running";
      return next(message);
    },
  };
}

function refusal(phase: Phase, method: string): ResponseMessage["error"] {
  const initializes = method === InitializeRequest.method;
  if (phase === "stopping") return { code: ErrorCodes.InvalidRequest, message: "The server has been shut down." };
  if (phase === "running") {
    return initializes ? { code: ErrorCodes.InvalidRequest, message: "The server is already initialized." } : undefined;
  }
  return initializes ? undefined : { code: ErrorCodes.ServerNotInitialized, message: "Send `initialize` first." };
}
