import type { Expression } from "../../ir/expression";

const known = new WeakMap<Expression, Expression[]>();

/** An annotation's expression and all that is in it, each part before the whole. */
export function partsOf(whole: Expression): Expression[] {
  let parts = known.get(whole);
  if (parts) return parts;
  parts = [whole];
  for (const part of parts) {
    if (part.kind === "arithmetic") parts.push(...part.operands);
    else if (part.kind === "member") parts.push(part.object, part.key);
    else if (part.kind === "call") parts.push(...part.arguments.map(({ value }) => value));
  }
  known.set(whole, parts.reverse());
  return parts;
}

export function mentionsResult(expression: Expression): boolean {
  return partsOf(expression).some(({ kind }) => kind === "result");
}
