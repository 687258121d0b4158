// Remedies that may mend the code itself. None has been tried.
import { outlineOf } from "../../frontend/outline";
import type { Subject } from "../../frontend/subject";
import { encloses, type Span } from "../../text/span";
import type { CodeChange, Remedy } from "../analysis";
import type { Candidate, Rewrite } from "../rewrites/rewriter";
import { ASSUMED_ERROR, MAX_REWRITES } from "../tuning";
import type { Draft } from "./draft";
import type { Trials } from "./trials";

interface Proposal {
  remedy: Remedy;
  /** The conditions that it needs to keep the exact result, and that the analysis does not show as the function stands. */
  provisos: string[];
  /** Whether it does show them once the function has these annotations too. */
  isValidWith(annotations: string[]): boolean;
}

export function rewritesFor(trials: Trials, { rewriteAt = [], mayClamp }: Draft): Proposal[] {
  const { module, span: own } = trials.subject;
  const places = rewriteAt.filter((place) => encloses(own, place));
  const clamps = mayClamp ? places.slice(0, 1).flatMap((place) => trials.rewriter.clampsAt(place)) : [];
  const identities = [...new Set(places.flatMap((place) => trials.rewritesAt(place)))];
  const fitsInMessage = ({ span }: Rewrite): boolean => !module.text(span).includes("`");
  const proposal = (rewrite: Rewrite | Candidate): Proposal => {
    const { span, text, declares, removes, provisos } = rewrite;
    // As spans, so that they move with a cached analysis.
    const edits = rewrite.edits.map(({ start, end, text }) => ({ span: { ...span, start, end }, text }));
    return {
      remedy: { annotations: [], rewrite: { span, text, edits, declares, removes } },
      provisos,
      isValidWith: (annotations) => {
        const copy = provisos.length > 0 && trials.rewriterWith(annotations);
        return copy && "isShownBy" in rewrite ? rewrite.isShownBy(copy) : provisos.length === 0;
      },
    };
  };
  return [...clamps, ...identities].filter(fitsInMessage).slice(0, MAX_REWRITES).map(proposal);
}

/** It keeps the meaning only where the operand is a whole number on paper. */
export function roundingFor({ module, span: own }: Subject, call: Span): CodeChange | undefined {
  const callee = encloses(own, call) ? /^Math\.(?:floor|ceil|trunc)\b/.exec(module.text(call))?.[0] : undefined;
  return callee ? { span: { ...call, end: call.start + callee.length }, text: "Math.round" } : undefined;
}

/** For a value from outside that a variable is declared with. */
export function assumptionFor({ module, span: own }: Subject, value: Span): Remedy | undefined {
  if (!encloses(own, value)) return undefined;
  const statement = module.derive(outlineOf).statements.findLast((span) => encloses(span, value));
  const declaration = /^(?:const|let|var)\s+([\w$]+)\s*(?::[^=]*)?=\s*(?:await\s+)?$/;
  const name = statement && declaration.exec(module.text({ ...statement, end: value.start }))?.[1];
  const isAllOfIt = statement && /^[\s;!]*$/.test(module.text({ ...statement, start: value.end }));
  return name && isAllOfIt ? { annotations: [`@assume rp ${name} <= ${ASSUMED_ERROR}`], above: statement } : undefined;
}
