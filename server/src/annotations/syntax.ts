// Annotations as written, before their names are looked up.
import type { Model } from "../numeric/format";
import type { Relation } from "../rules/comparison";
import type { Span } from "../text/span";
import type { Mistake } from "./mistakes";

export type Tag = "rp" | "ap" | "backward" | "decimal" | "pre" | "assume" | "model" | "ignore";
export type SpecOperator = "add" | "subtract" | "multiply" | "divide" | "remainder" | "pow" | "negate";

/** An expression of the annotation language. `frontend` lowers it to the IR's `Expression`. */
export type SpecExpr = { span: Span } & (
  | { kind: "number"; decimal: string }
  /** The `u` of `2u`. A `u` on its own is a `name`, because a variable may be called that. */
  | { kind: "roundoff" }
  /** With `this` and `return`. */
  | { kind: "name"; name: string }
  | { kind: "field"; object: SpecExpr; name: string; nameSpan: Span }
  | { kind: "element"; object: SpecExpr; index: SpecExpr }
  | { kind: "call"; callee: SpecExpr; arguments: SpecExpr[] }
  | { kind: "operation"; operator: SpecOperator; operands: SpecExpr[]; operatorSpan: Span }
);

export type Condition = { text: string } & (
  | { kind: "compare"; relation: Relation; left: SpecExpr; right: SpecExpr }
  | { kind: "integer"; operand: SpecExpr }
  /** True of every input, so it only has its names checked. */
  | { kind: "finite"; operand: SpecExpr }
);

export interface ErrorBound {
  kind: "error";
  measure: "rp" | "ap";
  /** Empty where the annotation's place implies the target. */
  targets: SpecExpr[];
  bound: SpecExpr;
}

export interface DecimalPlaces {
  kind: "error";
  measure: "decimal";
  targets: SpecExpr[];
  /** Absent for the shortest spelling. */
  places?: SpecExpr & { kind: "number" };
}

/** How far the computed value of each target is from the exact one. */
export type Accuracy = ErrorBound | DecimalPlaces;

export type Content =
  | Accuracy
  | { kind: "backward"; targets: SpecExpr[]; bound: SpecExpr }
  | { kind: "conditions"; conditions: Condition[] }
  | { kind: "model"; model: Model }
  | { kind: "ignore"; codes: { code: string; span: Span }[] }
  /** `targets` are those read before the mistake. */
  | { kind: "malformed"; mistake: Mistake; targets: SpecExpr[] };

export interface Annotation {
  tag: Tag;
  /** From its `@`, without prose. */
  span: Span;
  /** What follows the tag, without prose. */
  body: string;
  prose: string;
  content: Content;
}

export function childrenOf(expr: SpecExpr): SpecExpr[] {
  switch (expr.kind) {
    case "field":
      return [expr.object];
    case "element":
      return [expr.object, expr.index];
    case "call":
      return [expr.callee, ...expr.arguments];
    case "operation":
      return expr.operands;
    default:
      return [];
  }
}

export type Name = SpecExpr & { kind: "name" };

export function namesIn(expr: SpecExpr): Name[] {
  return expr.kind === "name" ? [expr] : childrenOf(expr).flatMap(namesIn);
}

/** `p` in `p.x[0]`; `undefined` where it is not a path. */
export function rootOf(expr: SpecExpr): Name | undefined {
  if (expr.kind === "field" || expr.kind === "element") return rootOf(expr.object);
  return expr.kind === "name" ? expr : undefined;
}

export function operandsOf(condition: Condition): SpecExpr[] {
  return condition.kind === "compare" ? [condition.left, condition.right] : [condition.operand];
}

export function exprsOf(content: Content): SpecExpr[] {
  if ("bound" in content) return [...content.targets, content.bound];
  if (content.kind === "conditions") return [...new Set(content.conditions.flatMap(operandsOf))];
  return "targets" in content ? content.targets : [];
}
