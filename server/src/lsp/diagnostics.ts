import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Diagnostic as ProtocolDiagnostic } from "vscode-languageserver";
import type { Diagnostic } from "../service/analysis";
import { baseName } from "../text/paths";
import type { Abilities } from "./abilities";
import { levelOf } from "./levels";
import { type Places, rangeOf } from "./places";
import type { OpenDocument } from "./session";
import { LEVELS } from "./settings";

/** The manual as a browser can show it. */
const MANUAL = pathToFileURL(join(__dirname, "manual", "diagnostics.html")).href;

export function toProtocol(
  document: OpenDocument,
  places: Places,
  abilities: Abilities,
  diagnostic: Diagnostic,
): ProtocolDiagnostic {
  const { code, span, message, related, witness } = diagnostic;
  const notes = related.flatMap((note) => {
    const location = places.locate(note.span);
    // A counterexample that names the operation has said what goes wrong there.
    const isTold = witness !== undefined && message.includes(`\`${places.textOf(note.span)}\``);
    return location ? [{ location, message: isTold ? "It happens here." : note.message, file: note.span.file }] : [];
  });
  const inline = notes.map(
    ({ file, location, message }) => `${baseName(file)}:${location.range.start.line + 1}: ${message}`,
  );
  return {
    source: "olver",
    code,
    codeDescription: abilities.codeLinks ? { href: `${MANUAL}#${code}` } : undefined,
    severity: LEVELS[levelOf(diagnostic, document.round.shown?.analysis.functions ?? [], document.settings)],
    range: rangeOf(document.content, span),
    ...(abilities.relatedInformation
      ? { message, relatedInformation: notes.map(({ location, message }) => ({ location, message })) }
      : { message: [message, ...inline].join("\n") }),
  };
}
