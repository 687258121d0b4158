// Annotations as written, before their names are looked up.
import type { Model } from "../numeric/format";
import type { Span } from "../text/span";
import type { Mistake } from "./mistakes";

export type Tag = "rp" | "ap" | "pre" | "assume" | "model" | "ignore";
export type Relation = "<" | "<=" | ">" | ">=" | "==" | "!=";
export type TermOperator = "add" | "subtract" | "multiply" | "divide" | "remainder" | "pow" | "negate";

export type Term = { span: Span } & (
  | { kind: "number"; decimal: string }
  /** The `u` of `2u`. A `u` on its own is a `name`, because a variable may be called that. */
  | { kind: "roundoff" }
  /** With `this` and `return`. */
  | { kind: "name"; name: string }
  | { kind: "field"; object: Term; name: string; nameSpan: Span }
  | { kind: "element"; object: Term; index: Term }
  | { kind: "call"; callee: Term; arguments: Term[] }
  | { kind: "operation"; operator: TermOperator; operands: Term[]; operatorSpan: Span }
);

export type Condition = { text: string } & (
  | { kind: "compare"; relation: Relation; left: Term; right: Term }
  | { kind: "integer"; operand: Term }
  /** True of every input, so it only has its names checked. */
  | { kind: "finite"; operand: Term }
);

export interface ErrorBound {
  kind: "error";
  measure: "rp" | "ap";
  /** Empty where the annotation's place implies the target. */
  targets: Term[];
  bound: Term;
}

export type Content =
  | ErrorBound
  | { kind: "conditions"; conditions: Condition[] }
  | { kind: "model"; model: Model }
  | { kind: "ignore"; codes: { code: string; span: Span }[] }
  /** `targets` are those read before the mistake. */
  | { kind: "malformed"; mistake: Mistake; targets: Term[] };

export interface Annotation {
  tag: Tag;
  /** From its `@`, without prose. */
  span: Span;
  /** What follows the tag, without prose. */
  body: string;
  prose: string;
  content: Content;
}

export function subterms(term: Term): Term[] {
  switch (term.kind) {
    case "field":
      return [term.object];
    case "element":
      return [term.object, term.index];
    case "call":
      return [term.callee, ...term.arguments];
    case "operation":
      return term.operands;
    default:
      return [];
  }
}

export type Name = Term & { kind: "name" };

export function namesIn(term: Term): Name[] {
  return term.kind === "name" ? [term] : subterms(term).flatMap(namesIn);
}

/** `p` in `p.x[0]`; `undefined` where the term is not a path. */
export function rootOf(term: Term): Name | undefined {
  if (term.kind === "field" || term.kind === "element") return rootOf(term.object);
  return term.kind === "name" ? term : undefined;
}

export function operandsOf(condition: Condition): Term[] {
  return condition.kind === "compare" ? [condition.left, condition.right] : [condition.operand];
}

export function termsOf(content: Content): Term[] {
  if (content.kind === "error") return [...content.targets, content.bound];
  if (content.kind === "conditions") return [...new Set(content.conditions.flatMap(operandsOf))];
  return content.kind === "malformed" ? content.targets : [];
}
