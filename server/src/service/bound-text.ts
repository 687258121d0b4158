// Bounds in the annotations' own grammar, rounded up so that they prove when pasted as claims.
import { Decimal } from "decimal.js";
import type { Measure } from "../ir/measure";
import { mulUp } from "../numeric/outward";
import { upperCoefficients } from "../rules/growth";
import type { Monomial, Polynomial } from "../rules/polynomial";
import { collect, monomial } from "../rules/polynomial";
import { withPlainExponent } from "../text/numerals";
import { NEGLIGIBLE_RATIO } from "./tuning";

/** Well within the slack of a claim, and enough that 2.0000000000001u reads as 2u. */
const FORGIVEN = 1e-13;
/** Past this many `u`, a plain number is easier to read. */
const MOST_ROUNDOFFS = 1e4;

/** To three digits, towards +∞. */
function roundedUp(x: number, forgiven = FORGIVEN): string {
  const decimal = new Decimal(x).times(1 - Math.sign(x) * forgiven).toSignificantDigits(3, Decimal.ROUND_CEIL);
  const size = decimal.abs();
  return withPlainExponent(size.gte(1e6) || size.lt(1e-3) ? decimal.toExponential() : decimal.toFixed());
}

function inRoundoffs(x: number, u: number): string {
  const count = roundedUp(x / u);
  return count === "1" ? "u" : count.includes("e") ? `${count} * u` : `${count}u`;
}

export function numberText(x: number, measure: Measure, u: number): string {
  if (x === 0) return "0";
  return measure === "rp" && x / u >= 0.01 && x / u < MOST_ROUNDOFFS ? inRoundoffs(x, u) : roundedUp(x);
}

function termText({ factors }: Monomial, coefficient: string): string {
  const names = [...new Set(factors)].map((factor) => {
    const power = factors.filter((other) => other === factor).length;
    return power === 1 ? factor.name : `${factor.name} ** ${power}`;
  });
  return [...(coefficient === "1" && names.length > 0 ? [] : [coefficient]), ...names].join(" * ");
}

export function growthText(growth: Polynomial, u: number): string {
  const terms = growth.toSorted((a, b) => b.factors.length - a.factors.length);
  const largest = Math.max(...terms.map(({ coefficient }) => Math.abs(coefficient.hi)));
  const unit = largest / u < MOST_ROUNDOFFS && largest / u >= 0.01 ? u : 1;
  // Where terms cancel, as in `(n - 1) * u` at 1, what is forgiven may be all of the bound.
  const mayCancel = terms.some(({ coefficient }) => coefficient.hi < 0);
  const sum = terms
    .map((term) => {
      const coefficient = roundedUp(term.coefficient.hi / unit, mayCancel ? 0 : FORGIVEN);
      return `${coefficient.startsWith("-") ? "-" : "+"} ${termText(term, coefficient.replace(/^-/, ""))}`;
    })
    .join(" ")
    .replace(/^\+ /, "")
    .replace(/^- /, "-");
  return unit === 1 ? sum : terms.length === 1 ? `${sum} * u` : `(${sum}) * u`;
}

/** A term that is always negligible beside one of lower degree is folded into that. */
export function withoutNegligible(growth: Polynomial): Polynomial {
  for (const term of growth) {
    for (const [at, factor] of term.factors.entries()) {
      const most = mulUp(term.coefficient.hi, factor.range.hi);
      const folded = monomial(term.factors.toSpliced(at, 1), { lo: most, hi: most });
      const lower = growth.find(({ key }) => key === folded.key);
      if (most > 0 && lower && most < lower.coefficient.hi / NEGLIGIBLE_RATIO)
        return withoutNegligible(upperCoefficients(collect([...growth.filter((other) => other !== term), folded])));
    }
  }
  return growth;
}
