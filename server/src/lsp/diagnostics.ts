import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type {
  CodeDescription,
  Diagnostic as ProtocolDiagnostic,
  DiagnosticRelatedInformation,
} from "vscode-languageserver";
import type { Diagnostic } from "../service/analysis";
import { baseName } from "../text/paths";
import type { Abilities } from "./abilities";
import { levelOf } from "./levels";
import { type Places, rangeOf } from "./places";
import type { OpenDocument } from "./session";
import { LEVELS } from "./settings";

interface Note extends DiagnosticRelatedInformation {
  file: string;
}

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
  return {
    source: "olver",
    code,
    codeDescription: linkTo("diagnostics", code, abilities),
    severity: LEVELS[levelOf(diagnostic, document.round.shown?.analysis.functions ?? [], document.settings)],
    range: rangeOf(document.content, span),
    ...withNotes(message, notes, abilities),
  };
}

/** A section of the manual, as a browser can show it. */
export function linkTo(page: string, section: string, abilities: Abilities): CodeDescription | undefined {
  if (!abilities.codeLinks) return undefined;
  return { href: `${pathToFileURL(join(__dirname, "manual", `${page}.html`)).href}#${section}` };
}

export function withNotes(
  message: string,
  notes: Note[],
  abilities: Abilities,
): Pick<ProtocolDiagnostic, "message" | "relatedInformation"> {
  if (abilities.relatedInformation) {
    return { message, relatedInformation: notes.map(({ location, message }) => ({ location, message })) };
  }
  const inline = notes.map(
    ({ file, location, message }) => `${baseName(file)}:${location.range.start.line + 1}: ${message}`,
  );
  return { message: [message, ...inline].join("\n") };
}
