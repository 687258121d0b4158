// Which of two bounds is larger, and by how much, where either may grow with a length.
import { readExpr } from "../annotations/expressions";
import { Malformed } from "../annotations/mistakes";
import { childrenOf, type SpecExpr } from "../annotations/syntax";
import { Tokens } from "../annotations/tokens";
import { boundAt } from "./sample-bound";
import { SAMPLE_LENGTHS, SIZE_SAMPLES } from "./tuning";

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

/** `undefined` where they are within `tolerance` of each other, as a fraction. */
export function compareBounds(before: Comparable, after: Comparable, tolerance: number): Growth | undefined {
  const [oldExpr, newExpr] = [parse(before.text), parse(after.text)];
  if (oldExpr && newExpr && [oldExpr, newExpr].some(hasCall))
    return compareOnSamples([oldExpr, newExpr], [before, after], tolerance);
  if (!oldExpr || !newExpr || !growsWithLength(oldExpr, before) || !growsWithLength(newExpr, after)) {
    return growth(before.limit ?? Infinity, after.limit ?? Infinity, tolerance);
  }
  for (const length of SAMPLE_LENGTHS) {
    const [was, is] = [
      boundAt(oldExpr, { length, roundoff: before.roundoff }),
      boundAt(newExpr, { length, roundoff: after.roundoff }),
    ];
    const found = growth(was, is, tolerance);
    if (found) return { ...found, ratioAt: length };
  }
  return undefined;
}

function hasCall(expr: SpecExpr): boolean {
  return expr.kind === "call" || childrenOf(expr).some(hasCall);
}

/** Bounds with calls, as in the size of the terms, are compared on samples. One is larger if it is so on any of them. */
function compareOnSamples(
  exprs: readonly SpecExpr[],
  [before, after]: readonly Comparable[],
  tolerance: number,
): Growth | undefined {
  // A number that holds for every input cannot be held against a formula, but for the formula's own limit.
  const isPlain = ({ text, limit }: Comparable): boolean => !text.includes("(") && limit !== null;
  if (isPlain(before) || isPlain(after)) return growth(before.limit ?? Infinity, after.limit ?? Infinity, tolerance);
  const found = SAMPLE_LENGTHS.flatMap((length) =>
    Array.from({ length: SIZE_SAMPLES }, (_, seed) => {
      const [was, is] = [before, after].map(({ roundoff }, at) => boundAt(exprs[at], { seed, length, roundoff }));
      return growth(was, is, tolerance) ?? [];
    }).flat(),
  );
  const larger = found.filter((each) => each.larger).sort((a, b) => (b.ratio ?? Infinity) - (a.ratio ?? Infinity));
  return larger[0] ?? found.sort((a, b) => (b.ratio ?? 0) - (a.ratio ?? 0))[0];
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
