// Which of two bounds is larger, and by how much, where either may grow with a length.
import { readExpr } from "../annotations/expressions";
import { Malformed } from "../annotations/mistakes";
import { childrenOf, type SpecExpr, type SpecOperator } from "../annotations/syntax";
import { Tokens } from "../annotations/tokens";
import { SAMPLE_LENGTHS } from "./tuning";

export interface Comparable {
  text: string;
  /** Its largest value; `null` where nothing limits it. */
  limit: number | null;
  roundoff: number;
}

export interface Growth {
  larger: boolean;
  ratio: number | null;
  ratioAt?: number;
}

const ARITHMETIC: Record<SpecOperator, (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  remainder: (a, b) => a % b,
  pow: (a, b) => a ** b,
  negate: (a) => -a,
};

/** `undefined` where they are within `tolerance` of each other, as a fraction. */
export function compareBounds(before: Comparable, after: Comparable, tolerance: number): Growth | undefined {
  const [oldExpr, newExpr] = [parse(before.text), parse(after.text)];
  if (!oldExpr || !newExpr || !growsWithLength(oldExpr, before) || !growsWithLength(newExpr, after)) {
    return growth(before.limit ?? Infinity, after.limit ?? Infinity, tolerance);
  }
  for (const length of SAMPLE_LENGTHS) {
    const [was, is] = [valueAt(oldExpr, length, before.roundoff), valueAt(newExpr, length, after.roundoff)];
    const found = growth(was, is, tolerance);
    if (found) return { ...found, ratioAt: length };
  }
  return undefined;
}

function growth(before: number, after: number, tolerance: number): Growth | undefined {
  const ratio = after / before;
  // A formula such as `n * u / (1 - n * u)` turns negative past the lengths that it is meant for.
  if (before < 0 || after < 0 || !(ratio > 1 + tolerance || ratio < 1 / (1 + tolerance))) return undefined;
  return { larger: ratio > 1, ratio: ratio > 0 && Number.isFinite(ratio) ? ratio : null };
}

function parse(text: string): SpecExpr | undefined {
  try {
    return readExpr(new Tokens(text, { file: "", start: 0, end: text.length }, 0));
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}

/** A name in a bound may also be a constant; `limit` then has the value that the text alone does not give. */
function growsWithLength(expr: SpecExpr, { limit }: Comparable): boolean {
  const hasLength = (part: SpecExpr): boolean =>
    (part.kind === "field" && part.name === "length") || childrenOf(part).some(hasLength);
  return limit === null || hasLength(expr);
}

/** With every length and integer parameter set to `length`. */
function valueAt(expr: SpecExpr, length: number, roundoff: number): number {
  if (expr.kind === "number") return Number(expr.decimal);
  if (expr.kind === "roundoff" || (expr.kind === "name" && expr.name === "u")) return roundoff;
  if (expr.kind === "field" && expr.name === "EPSILON") return Number.EPSILON;
  if (expr.kind !== "operation") return length;
  const [left, right] = expr.operands.map((operand) => valueAt(operand, length, roundoff));
  return ARITHMETIC[expr.operator](left, right);
}
