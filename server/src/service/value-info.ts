// Judgements as the plain data that hovers and reports show.
import type { Inference, Inferred } from "../infer/inference";
import type { Measure } from "../ir/measure";
import type { FunctionIR } from "../ir/program";
import { DOUBLE, FORMATS, roundingCost, roundoff } from "../numeric/format";
import { magnitude } from "../numeric/interval";
import { mulUp } from "../numeric/outward";
import { assumptionNames } from "../rules/assumptions";
import { growthOf, isKnown } from "../rules/bound";
import { type Cause, withAdvice } from "../rules/causes";
import { DISTINCT_DIGITS, hasAtMostDigits, nearness, placesIn } from "../rules/decimals";
import { eitherSize, isNameable, type SizeBound } from "../rules/formulas/writable";
import { positivePart, retired, typicalValue, upperCoefficients } from "../rules/growth";
import { type Judgement, mayNotBeFinite } from "../rules/judgement";
import {
  collect,
  degree,
  enclose,
  LONGEST_ANYTHING,
  monomial,
  type Polynomial,
  quantitiesOf,
} from "../rules/polynomial";
import { CANCELLATION_FACTOR } from "../rules/tuning";
import { encloses, type Span } from "../text/span";
import type { BoundInfo, Loss, Share, ValueInfo } from "./analysis";
import { growthText, numberText, withoutNegligible } from "./bound-text";
import { sizeText } from "./size-text";
import { MAX_PLAIN_BOUND, MAX_SHARES, TELLING_RP, USELESS_AP, USELESS_RP, USELESS_UNBOUNDED_RP } from "./tuning";

/** Where in the function's own text a finding is shown. */
export function shownAt({ span, calls }: Pick<Cause, "span" | "calls">, fn: FunctionIR): Span {
  const place = calls[0] ?? span;
  return encloses(fn.span, place) || fn.claims.some((claim) => encloses(claim.span, place)) ? place : fn.nameSpan;
}

/** The order in which causes explain a missing bound: the gravest first. */
const GRAVITY: readonly Cause["code"][] = [
  "nonzero",
  "domain",
  "overflow",
  "unsupported",
  "unstable",
  "sign",
  "cancellation",
];

export function gravest(causes: readonly Cause[]): Cause | undefined {
  return causes.toSorted((a, b) => GRAVITY.indexOf(a.code) - GRAVITY.indexOf(b.code))[0];
}

/** Whether the bound is of the order of the value itself, for want of a model of something. */
function isUnmodelled(judgement: Judgement, measure: Measure): boolean {
  const { causes, computed, [measure]: own } = judgement;
  const least = own.growth ? typicalValue(own.growth) : own.value;
  const size = measure === "rp" ? 1 : magnitude(computed);
  return causes.some(({ code }) => code === "unsupported") && least > TELLING_RP * size;
}

export class Presenter {
  private readonly u: number;
  private readonly max: number;

  constructor(private readonly inference: Inference) {
    this.u = roundoff(inference.model);
    this.max = FORMATS[inference.model.format].max;
  }

  /** An end at the format's largest number only says "finite". A length or count may pass that of a narrow format. */
  private range({ computed, nan }: Judgement): ValueInfo["range"] {
    const end = (x: number): number | null =>
      nan || !(Math.abs(x) < this.max || (Number.isFinite(x) && computed.grid >= 1 && Math.abs(x) < 2 ** 64))
        ? null
        : x;
    return [end(computed.lo), end(computed.hi)];
  }

  bound(judgement: Judgement, measure: Measure): BoundInfo | null {
    const own = judgement[measure];
    if (!isKnown(own) || mayNotBeFinite(judgement)) return null;
    const assumes = assumptionNames(own.assumptions | judgement.assumptions);
    const growth = nameable(retired(growthOf(own)));
    const largest = enclose(growth).hi;
    // What the most passes that any loop can make would come to is no figure to show.
    const atMostPasses = enclose(growth, ({ range }) => ({
      ...range,
      hi: Math.min(range.hi, Math.max(range.lo, LONGEST_ANYTHING)),
    })).hi;
    const isUseless = (x: number): boolean =>
      measure === "ap"
        ? (judgement.unbounded || magnitude(judgement.computed) >= this.max) &&
          x >= Math.min(USELESS_AP, this.max * this.u ** 2)
        : x > (judgement.unbounded ? USELESS_UNBOUNDED_RP : USELESS_RP);
    const doubt = isUnmodelled(judgement, measure) && { isUnmodelled: true };
    const quantities = quantitiesOf(growth);
    const isLimited = quantities.every(({ limited }) => limited);
    // A number that is well below the polynomial's largest value came from elsewhere, and holds for any length.
    const isBeaten = own.value < (isLimited ? largest : atMostPasses) / 2;
    const saysMore = isLimited
      ? this.inference.repeats && !isBeaten && growth.length <= 2 && degree(growth) <= 2
      : !isBeaten || own.value > MAX_PLAIN_BOUND;
    if (quantities.length > 0 && saysMore && !growth.some(({ coefficient }) => isUseless(coefficient.hi))) {
      return {
        text: growthText(growth, this.u),
        bound: isLimited || isBeaten ? own.value : null,
        assumes,
        rule: own.rule,
        ...doubt,
      };
    }
    const value = Math.min(own.value, Math.max(largest, 0));
    return value === Infinity || isUseless(value)
      ? null
      : { text: numberText(value, measure, this.u), bound: value, assumes, rule: own.rule, ...doubt };
  }

  /** One bound that covers all of these. `plain` is the same as a number, where ranges give one. */
  sizeBound(sizes: readonly (SizeBound | undefined)[], plain: BoundInfo | null = null): BoundInfo | null {
    const all = eitherSize(sizes);
    const taken = this.inference.fn.parameters.map(({ binding }) => binding.name);
    const text = all && sizeText(all.size, this.u, taken);
    if (!text) return null;
    const assumes = [...new Set([...assumptionNames(all.assumptions), ...(plain?.assumes ?? [])])].sort();
    return { text, bound: plain?.bound ?? null, assumes, rule: "size of the terms" };
  }

  value({ judgement, shares, size }: Inferred): ValueInfo {
    const [rp, plain] = [this.bound(judgement, "rp"), this.bound(judgement, "ap")];
    // A number that only says how far apart the ends of a sine can be tells less than a formula.
    const ap = plain && (plain.bound ?? 0) <= MAX_PLAIN_BOUND ? plain : (this.sizeBound([size]) ?? plain);
    const loss = rp && ap && !rp.isUnmodelled ? undefined : this.loss(judgement, rp !== null && !rp.isUnmodelled);
    return {
      range: this.range(judgement),
      rp,
      ap,
      ...(loss && { loss }),
      ...((rp ?? ap) && decimalOf(judgement)),
      ...(shares?.length && { shares: this.shares(shares) }),
    };
  }

  private loss(judgement: Judgement, hasRp: boolean): Loss {
    const cause = hasRp ? undefined : gravest(judgement.causes);
    if (cause) return { code: cause.code, span: shownAt(cause, this.inference.fn), message: withAdvice(cause) };
    const message = judgement.unbounded
      ? "An input or a length has no limit, so neither has the error. Give each a range with `@pre`."
      : "The value may be zero or change sign while it carries an error, so only its absolute error has a bound.";
    return { code: judgement.unbounded ? "unproved" : "sign", span: this.inference.fn.nameSpan, message };
  }

  private shares(shares: NonNullable<Inferred["shares"]>): Share[] {
    const bySpan = new Map<Span, number>();
    for (const { span, share } of shares) bySpan.set(span, (bySpan.get(span) ?? 0) + share);
    return [...bySpan]
      .map(([span, share]) => ({ span, share }))
      .sort((a, b) => b.share - a.share)
      .slice(0, MAX_SHARES);
  }
}

function decimalOf(judgement: Judgement): Pick<ValueInfo, "places" | "printsCleanly"> {
  const places = placesIn(judgement.exact);
  if (!places) return {};
  if (hasAtMostDigits(judgement.exact, DISTINCT_DIGITS, places))
    return { places, printsCleanly: nearness(judgement) !== undefined };
  // One that is within a rounding may well be an input with no range.
  return judgement.rp.value > roundingCost(DOUBLE) ? { places, printsCleanly: false } : { places };
}

/** At least `growth`, in the quantities that an annotation can name. */
function nameable(growth: Polynomial): Polynomial {
  const named = upperCoefficients(growth).flatMap((term) => {
    const others = term.factors.filter((factor) => !isNameable(factor));
    if (others.length > 0 && term.coefficient.hi < 0) return [];
    const most = others.reduce((product, { range }) => mulUp(product, range.hi), term.coefficient.hi);
    return [monomial(term.factors.filter(isNameable), { lo: most, hi: most })];
  });
  const terms = withoutNegligible(upperCoefficients(collect(named)));
  const largest = Math.max(...positivePart(terms).map(({ coefficient }) => coefficient.hi));
  return terms.filter(({ coefficient }) => coefficient.hi > 0 || -coefficient.hi * CANCELLATION_FACTOR > largest);
}
