// Annotations that cannot be used, and what dropping one does to the verdicts around it.
import { ts } from "ts-morph";
import { Malformed, type Mistake, refuse } from "../../annotations/mistakes";
import { type Annotation, rootOf } from "../../annotations/syntax";
import type { Context, Fault } from "../emit/context";
import { isBroken } from "../syntax/errors";
import { type Placed, placementOf } from "./placement";

/** Runs `lower` on a well-formed annotation. A mistake drops the annotation whole. */
export function attempt(context: Context, placed: Placed, lower: () => void): void {
  const { annotation } = placed;
  context.usedAnnotations.add(annotation);
  if (annotation.tag === "ignore") return;
  try {
    if (annotation.content.kind === "malformed") throw new Malformed(annotation.content.mistake);
    lower();
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    context.faults.push(faultOf(placed, error.mistake));
  }
}

export function reportUnused(context: Context): void {
  for (const placed of placementOf(context.module).byOwner.get(context.owner) ?? []) {
    const { annotation, place } = placed;
    if (context.usedAnnotations.has(annotation) || isBroken(context.module.parsed, place.node)) continue;
    const isField =
      ts.isClassLike(place.node) || ts.isInterfaceDeclaration(place.node) || ts.isTypeLiteralNode(place.node);
    const where = isField
      ? "Only `@pre`, `@rp`, `@ap` and `@decimal` may stand above a field, and not above a static one."
      : "Put it above a function, a statement, a field or a type alias, or beside a parameter.";
    attempt(context, placed, () => refuse(annotation.span, `This annotation is attached to nothing. ${where}`));
  }
}

function faultOf({ annotation, place }: Placed, mistake: Mistake): Fault {
  const { tag, content, body } = annotation;
  // With no places in it, this may be another tool's `@decimal`.
  if (tag === "backward" || (tag === "decimal" && content.kind === "malformed" && !/\d/.test(body))) return mistake;
  if (tag === "model") return { ...mistake, spoils: "proofs" };
  if (tag === "pre" || tag === "assume") return { ...mistake, spoils: "refutations" };
  const inHeader =
    place.kind === "function" || (place.kind === "nowhere" && !!ts.findAncestor(place.node, ts.isParameter));
  const besideParameter = place.kind !== "function" || place.part !== undefined;
  return inHeader && !isOfResult(annotation, besideParameter) ? { ...mistake, spoils: "proofs" } : mistake;
}

/** Whether it is surely about the result alone, so that dropping it hides no input's error. */
function isOfResult({ content, body }: Annotation, besideParameter: boolean): boolean {
  if (content.kind !== "error" && content.kind !== "malformed") return false;
  const { targets } = content;
  if (targets.length === 0) return !besideParameter && (content.kind === "error" || /^[(:<=≤\s]*\d/.test(body));
  return (
    targets.every((target) => rootOf(target)?.name === "return") && (content.kind === "error" || !/^[^<≤]*,/.test(body))
  );
}
