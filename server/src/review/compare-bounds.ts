// Which of two bounds is larger, and by how much, where either may grow with a length.
import { subterms, type Term, type TermOperator } from "../annotations/syntax";
import { readTerm } from "../annotations/terms";
import { Malformed } from "../annotations/mistakes";
import { Tokens } from "../annotations/tokens";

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

/** Long arrays matter most; the short ones tell `(n + 1) * u` from `n * u`. */
const SAMPLE_LENGTHS = [1000, 10, 1];

const ARITHMETIC: Record<TermOperator, (a: number, b: number) => number> = {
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
  const [oldTerm, newTerm] = [parse(before.text), parse(after.text)];
  const [oldGrows, newGrows] = [growsWithLength(oldTerm, before), growsWithLength(newTerm, after)];
  if (!oldTerm || !newTerm || !oldGrows || !newGrows) {
    return growth(before.limit ?? Infinity, after.limit ?? Infinity, tolerance);
  }
  for (const length of SAMPLE_LENGTHS) {
    const found = growth(
      valueAt(oldTerm, length, before.roundoff),
      valueAt(newTerm, length, after.roundoff),
      tolerance,
    );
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

function parse(text: string): Term | undefined {
  try {
    return readTerm(new Tokens(text, { file: "", start: 0, end: text.length }, 0));
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}

/** A name in a bound may also be a constant; `limit` then has the value that the text alone does not give. */
function growsWithLength(term: Term | undefined, { limit }: Comparable): boolean {
  const hasLength = (part: Term): boolean =>
    (part.kind === "field" && part.name === "length") || subterms(part).some(hasLength);
  return term !== undefined && (limit === null || hasLength(term));
}

/** With every length and integer parameter set to `length`. */
function valueAt(term: Term, length: number, roundoff: number): number {
  if (term.kind === "number") return Number(term.decimal);
  if (term.kind === "roundoff" || (term.kind === "name" && term.name === "u")) return roundoff;
  if (term.kind === "field" && term.name === "EPSILON") return Number.EPSILON;
  if (term.kind !== "operation") return length;
  const [left, right] = term.operands.map((operand) => valueAt(operand, length, roundoff));
  return ARITHMETIC[term.operator](left, right);
}
