import type { Location, Log, ReportingDescriptor, Result } from "sarif";
import { SEVERITIES } from "../service/analysis";
import type { Span } from "../text/span";
import { helpFor, paragraphsOf, problemsOf, type CheckRun, type Problem } from "./check-run";
import { markdownMessage } from "./markdown-text";
import { jsonText } from "./plain-text";
import type { Sources } from "./sources";

const DESCRIPTIONS: Record<Problem["code"], string> = {
  refuted: "An error bound is false: there is an input that breaks it.",
  unproved: "An error bound could be neither proved nor refuted.",
  precondition: "A call may break what the called function requires.",
  annotation: "An annotation is malformed, misplaced or contradictory.",
  nonzero: "A divisor may be zero.",
  domain: "An argument may be outside its function's domain.",
  overflow: "A result may be infinite although its inputs are bounded.",
  sign: "The terms of a sum may differ in sign, so relative accuracy is lost.",
  cancellation: "An operation greatly magnifies the relative error.",
  unstable: "Rounding may change a decision, and the result jumps.",
  unsupported: "A value depends on something that the analysis does not model.",
  limit: "A file is past a limit of size or nesting.",
  unreadable: "An annotated file does not parse, or is not text.",
  strict: "A proof assumes that nothing overflows or underflows.",
};

const CODES = Object.keys(DESCRIPTIONS) as Problem["code"][];

export function checkSarif({ files, sources }: CheckRun, version: string): string {
  const log: Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "Olver", version, rules: CODES.map(rule) } },
        columnKind: "utf16CodeUnits",
        results: files.flatMap(problemsOf).map((problem) => result(problem, sources)),
      },
    ],
  };
  return jsonText(log);
}

/** There is no `helpUri`: the manual has no address but on this machine, and the log is read on another. */
function rule(code: Problem["code"]): ReportingDescriptor {
  const text = DESCRIPTIONS[code];
  return {
    id: code,
    shortDescription: { text },
    fullDescription: { text },
    help: { text: `${text} See ${helpFor(code)} in the olver package.` },
    defaultConfiguration: { level: code === "strict" ? "warning" : SEVERITIES[code] },
  };
}

function result(problem: Problem, sources: Sources): Result {
  const message = paragraphsOf(problem).join(" ");
  const related = problem.related.filter(({ span }) => sources.has(span.file));
  return {
    ruleId: problem.code,
    ruleIndex: CODES.indexOf(problem.code),
    level: problem.severity,
    message: { text: plainMessage(message), markdown: withoutPlaceholders(markdownMessage(message)) },
    locations: [location(problem.span, sources)],
    relatedLocations: related.map(({ span, message }, id) => ({
      id,
      ...location(span, sources),
      message: { text: plainMessage(message) },
    })),
  };
}

/** SARIF reads `[text](target)` as a link even in plain text, and `f[0](x)` has that form. */
function plainMessage(message: string): string {
  return withoutPlaceholders(message.replaceAll("](", "] ("));
}

/** In every message, `{0}` stands for an argument, and a brace itself is written twice. */
function withoutPlaceholders(message: string): string {
  return message.replace(/[{}]/g, "$&$&");
}

function location(span: Span, sources: Sources): Location {
  const { line, column, endLine, endColumn } = sources.region(span);
  const uri = sources.displayPath(span.file).split("/").map(encodeURIComponent).join("/");
  return {
    physicalLocation: {
      artifactLocation: { uri },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  };
}
