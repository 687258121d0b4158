import { type Mistake, quoted, unknownWord } from "../annotations/mistakes";
import type { Annotation } from "../annotations/syntax";
import { type Placed, placementOf, reachOf } from "../frontend/contracts/placement";
import type { SourceModule } from "../frontend/modules/source-module";
import { type Subject, subjectAt } from "../frontend/subject";
import { encloses, type Span } from "../text/span";
import { type AnalysisOptions, type Diagnostic, SEVERITIES } from "./analysis";
import { FAULT_KINDS, type FaultKind } from "./scan/finding";
import { isFaultKind } from "./scan/kinds";

/** These say that something was not analysed at all. */
const NEVER_IGNORED = ["annotation", "limit", "unreadable"];
const IGNORABLE = [...Object.keys(SEVERITIES).filter((code) => !NEVER_IGNORED.includes(code)), ...FAULT_KINDS];

/** To silence a scan's finding is not to ask for the function to be checked. */
export function isAnnotated({ annotations }: Subject): boolean {
  return annotations.some(({ annotation }) => !silencesOnlyFindings(annotation));
}

function silencesOnlyFindings(annotation: Annotation): boolean {
  // Reading the content parses it.
  const content = annotation.tag === "ignore" ? annotation.content : undefined;
  return content?.kind === "ignore" && content.codes.every(({ code }) => isFaultKind(code));
}

/** The reason, which may be empty, of the `olver-ignore` that silences a scan's finding at `span`. */
export function reasonToIgnore(module: SourceModule, kind: FaultKind, span: Span): string | undefined {
  return placementOf(module).all.findLast((placed) => {
    const { content } = placed.annotation;
    if (content.kind !== "ignore" || !content.codes.some(({ code }) => code === kind)) return false;
    const reach = reachOf(module, placed);
    return reach !== undefined && encloses(reach, span);
  })?.annotation.prose;
}

/** `diagnostics` less those that are silenced, and with one for each `olver-ignore` that is at fault. */
export function applyIgnores(
  module: SourceModule,
  diagnostics: Diagnostic[],
  { depth }: AnalysisOptions,
): Diagnostic[] {
  const silenced = new Set<Diagnostic>();
  const added: Diagnostic[] = [];
  const report = (mistake: Mistake, provisional = false): void => {
    added.push({ code: "annotation", ...mistake, related: [], ...(provisional && { provisional }) });
  };
  for (const placed of placementOf(module).all) {
    if (placed.annotation.tag !== "ignore") continue;
    const { content, span } = placed.annotation;
    if (content.kind === "malformed") report(content.mistake);
    if (content.kind !== "ignore") continue;
    const reach = reachOf(module, placed);
    const inReach = diagnostics.filter((diagnostic) => reach && encloses(reach, diagnostic.span));
    for (const { code, span: codeSpan } of content.codes) {
      // Only a scan can tell what it silences.
      if (isFaultKind(code)) continue;
      const matching = inReach.filter((diagnostic) => diagnostic.code === code);
      if (!IGNORABLE.includes(code)) report(badCode(code, codeSpan));
      else if (matching.length > 0) for (const diagnostic of matching) silenced.add(diagnostic);
      else if (!isMoot(placed, diagnostics, module)) {
        const message = `This silences nothing: the next statement or function has no \`${code}\` diagnostic. Remove it.`;
        report({ span: content.codes.length > 1 ? codeSpan : span, message }, depth === "quick");
      }
    }
  }
  return [...diagnostics.filter((diagnostic) => !silenced.has(diagnostic)), ...added];
}

function badCode(code: string, span: Mistake["span"]): Mistake {
  if (NEVER_IGNORED.includes(code)) return { span, message: `\`${code}\` cannot be ignored: mend what it reports.` };
  const listed = IGNORABLE.map((known) => `\`${known}\``).join(", ");
  return unknownWord(code, span, IGNORABLE, `There is no diagnostic ${quoted(code)}.`, `Choose from ${listed}.`);
}

/** In a function that could not be analysed in full, there is no telling what it would silence. */
function isMoot({ annotation }: Placed, diagnostics: Diagnostic[], module: SourceModule): boolean {
  const { extent } = subjectAt(module, annotation.span.start);
  return diagnostics.some(({ code, span }) => NEVER_IGNORED.includes(code) && encloses(extent, span));
}
