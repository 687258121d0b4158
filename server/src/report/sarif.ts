import type { Location, Log, ReportingDescriptor, Result } from "sarif";
import type { Span } from "../text/span";
import { markdownMessage } from "./markdown-text";
import type { Notice } from "./notice";
import { jsonText } from "./plain-text";
import type { Sources } from "./sources";

export interface Rule extends Pick<Notice, "code" | "severity" | "help"> {
  description: string;
}

export function sarifLog(rules: Rule[], notices: Notice[], sources: Sources, version: string): string {
  const log: Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "Olver", version, rules: rules.map(descriptor) } },
        columnKind: "utf16CodeUnits",
        results: notices.map((notice) => result(notice, rules, sources)),
      },
    ],
  };
  return jsonText(log);
}

/** There is no `helpUri`: the manual has no address but on this machine, and the log is read on another. */
function descriptor({ code, description: text, severity, help }: Rule): ReportingDescriptor {
  return {
    id: code,
    shortDescription: { text },
    fullDescription: { text },
    help: { text: `${text} See ${help} in the olver package.` },
    defaultConfiguration: { level: severity },
  };
}

function result(notice: Notice, rules: Rule[], sources: Sources): Result {
  const message = notice.paragraphs.join(" ");
  const related = notice.related.filter(({ span }) => sources.has(span.file));
  return {
    ruleId: notice.code,
    ruleIndex: rules.findIndex(({ code }) => code === notice.code),
    level: notice.severity,
    message: { text: plainMessage(message), markdown: withoutPlaceholders(markdownMessage(message)) },
    locations: [location(notice.span, sources)],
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
