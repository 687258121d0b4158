// Remedies that may mend the code itself, by syntax alone. None has been tried.
import { arithmeticAt } from "../../frontend/formula";
import { outlineOf } from "../../frontend/outline";
import type { Subject } from "../../frontend/subject";
import { encloses, type Span } from "../../text/span";
import type { Remedy } from "../analysis";
import { plainText } from "../editor/fix";
import { textAt } from "../editor/lookup";
import { candidatesIn } from "../editor/rewrites";
import { ASSUMED_ERROR, MAX_REWRITES } from "../tuning";
import type { Draft } from "./draft";

type Rewrite = NonNullable<Remedy["rewrite"]>;

export function rewritesFor({ module, span: own }: Subject, { rewriteAt = [], mayClamp }: Draft): Rewrite[] {
  const { text } = module.file;
  const around = (place: Span): Rewrite[] =>
    candidatesIn(arithmeticAt(module, place.start), text, place)
      .filter(({ needsWarning }) => mayClamp || !needsWarning)
      .map(({ start, end, pieces }) => ({ span: { file: own.file, start, end }, text: plainText(pieces) }))
      .filter(({ span }) => encloses(span, place) && !textAt(text, span).includes("`"));
  const all = rewriteAt.filter((place) => encloses(own, place)).flatMap(around);
  return [...new Map(all.map((each) => [`${each.span.start} ${each.text}`, each])).values()].slice(0, MAX_REWRITES);
}

/** It keeps the meaning only where the operand is a whole number on paper. */
export function roundingFor({ module, span: own }: Subject, call: Span): Rewrite | undefined {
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
