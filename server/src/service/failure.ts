import type { Span } from "../text/span";
import type { Diagnostic } from "./analysis";

/** For an analysis that threw. `what` names the function or file. */
export function failureOf(error: unknown, span: Span, what: string): Diagnostic {
  const reason = error instanceof Error ? error.message : String(error);
  const message = /call stack/.test(reason)
    ? `The code that ${what} runs nests too deeply to analyse. Split it into smaller steps.`
    : `Olver failed on ${what} (${reason}). This is a fault in Olver, not in your code: please report it.`;
  return { code: "limit", span, message, related: [] };
}
