// Gathers the fixes on offer at a selection. Rewrites, which cost an analysis each, are found apart.
import type { Outline } from "../../frontend/outline";
import { MODULE } from "../../ir/program";
import { sameSpan, type Stretch, touches } from "../../text/span";
import type { Diagnostic, FunctionAnalysis } from "../analysis";
import { annotateFix, claimFixes, insertBoundFix } from "./claim-fixes";
import { ignoreFix, remedyFixes, replacementFix } from "./diagnostic-fixes";
import type { Fix } from "./fix";
import { functionAround } from "./lookup";
import { renameFixes } from "./rename-fixes";

interface FixContext {
  text: string;
  outline: Outline;
  /** The outline from when the annotations were last in order. */
  earlierOutline(): Outline | undefined;
  /** Those that the user sees. */
  diagnostics: Diagnostic[];
  /** The function around `offset`; nothing while its bounds may still change. */
  analysisAt(offset: number): FunctionAnalysis | undefined;
}

/** The likeliest first; ignoring comes last. */
export function fixesAt(selection: Stretch, context: FixContext): Fix[] {
  const { text, outline, diagnostics } = context;
  const here = diagnostics.filter(({ span }) => touches(span, selection));
  const blamed = here.flatMap(({ related }) => related);
  const causes = diagnostics.filter(({ span }) => blamed.some((note) => sameSpan(note.span, span)));
  const fixes = [
    ...here.flatMap((diagnostic) => [
      ...renameFixes(outline, () => context.earlierOutline(), diagnostic, diagnostics),
      replacementFix(diagnostic),
      ...remedyFixes(text, outline, diagnostic, diagnostics),
    ]),
    ...causes.flatMap((diagnostic) => remedyFixes(text, outline, diagnostic, diagnostics)),
    ...contractFixes(context, selection),
    ...here.map((diagnostic) => ignoreFix(text, outline, diagnostic)),
  ];
  return withoutRepeats(fixes.filter((fix) => fix !== undefined));
}

/** Offered on a function's header and annotations only, so that no light bulb follows the cursor through its body. */
function contractFixes(context: FixContext, selection: Stretch): (Fix | undefined)[] {
  const { text, outline } = context;
  const syntax = functionAround(outline, text, selection.start);
  if (!syntax) return [];
  const header = { start: syntax.span.start, end: (syntax.parameters.at(-1)?.span ?? syntax.nameSpan).end };
  const onHeader = syntax.name !== MODULE && touches(header, selection);
  const annotation = syntax.annotations.find(({ span }) => touches(span, selection));
  const fn = (onHeader || annotation) && context.analysisAt(annotation?.span.start ?? syntax.nameSpan.start);
  if (!fn) return [];
  return [
    ...fn.claims
      .filter(({ span }) => touches(span, selection))
      .flatMap((claim) => claimFixes(fn, claim, context.diagnostics)),
    annotateFix(text, fn),
    insertBoundFix(text, fn),
  ];
}

function withoutRepeats(fixes: Fix[]): Fix[] {
  const byEffect = new Map<string, Fix>();
  for (const fix of fixes) {
    const effect = JSON.stringify(fix.edits);
    const first = byEffect.get(effect) ?? fix;
    byEffect.set(effect, {
      ...first,
      mends: [...new Set([...first.mends, ...fix.mends])],
      preferred: first.preferred || fix.preferred,
    });
  }
  return [...byEffect.values()];
}
