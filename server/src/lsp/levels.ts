// How loudly the editor shows a diagnostic.
import type { Diagnostic, DiagnosticCode, FunctionAnalysis } from "../service/analysis";
import { narrowest } from "../service/editor/lookup";
import { encloses } from "../text/span";
import type { EditorSettings, Level } from "./settings";

/** These only say why a result has no bound. Where nothing is claimed of it, that is no fault. */
const MISSING_BOUND: readonly DiagnosticCode[] = ["unsupported", "sign"];

export function levelOf({ code, span }: Diagnostic, functions: FunctionAnalysis[], settings: EditorSettings): Level {
  const chosen = settings.severities[code];
  if (chosen !== "warning" || !MISSING_BOUND.includes(code)) return chosen;
  return narrowest(functions.filter((fn) => encloses(fn.span, span)))?.claims.length === 0 ? "hint" : chosen;
}
