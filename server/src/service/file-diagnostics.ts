import { mistakesOnTypes } from "../frontend/contracts/inherited";
import type { SourceModule } from "../frontend/modules/source-module";
import { leadingErrors } from "../frontend/syntax/errors";
import type { AnalysisOptions, Diagnostic, FunctionAnalysis } from "./analysis";
import { applyIgnores } from "./ignores";

/** A file's syntax errors and its functions' diagnostics: each once, in order, after `olver-ignore`. */
export function diagnosticsOfFile(
  module: SourceModule,
  functions: FunctionAnalysis[],
  options: AnalysisOptions,
): Diagnostic[] {
  const unreadable = leadingErrors(module).map(({ span, message }): Diagnostic => ({
    code: "unreadable",
    span,
    message: `The code here does not parse, so Olver cannot check it: ${message}`,
    related: [],
  }));
  const onTypes = module
    .derive(mistakesOnTypes)
    .map((mistake): Diagnostic => ({ code: "annotation", ...mistake, related: [] }));
  // A function and one written inside it can find the same thing.
  const distinct = new Map<string, Diagnostic>();
  for (const diagnostic of [...unreadable, ...onTypes, ...functions.flatMap(({ diagnostics }) => diagnostics)]) {
    const { code, span, message } = diagnostic;
    distinct.set(`${code} ${span.start} ${span.end} ${message}`, diagnostic);
  }
  return applyIgnores(module, [...distinct.values()], options).sort((a, b) => a.span.start - b.span.start);
}
