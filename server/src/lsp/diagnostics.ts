import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Diagnostic as ProtocolDiagnostic } from "vscode-languageserver";
import type { Diagnostic } from "../service/analysis";
import { type Places, rangeOf } from "./places";
import type { OpenDocument } from "./session";
import { LEVELS } from "./settings";

/** The manual is shipped beside dist/. */
const MANUAL = pathToFileURL(join(__dirname, "..", "docs", "diagnostics.md")).href;

export function isSwitchedOn({ settings }: OpenDocument, { code }: Diagnostic): boolean {
  return settings.severities[code] !== "off";
}

export function toProtocol(document: OpenDocument, places: Places, diagnostic: Diagnostic): ProtocolDiagnostic {
  const { code, span, message, related } = diagnostic;
  return {
    source: "olver",
    code,
    codeDescription: { href: `${MANUAL}#${code}` },
    severity: LEVELS[document.settings.severities[code]],
    range: rangeOf(document.content, span),
    message,
    relatedInformation: related.flatMap((note) => {
      const location = places.locate(note.span);
      return location ? [{ location, message: note.message }] : [];
    }),
  };
}
