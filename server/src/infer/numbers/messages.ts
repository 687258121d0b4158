// What to tell a programmer when an operation costs a bound.
import { contains, mignitude } from "../../numeric/interval";
import type { Cause } from "../../rules/causes";
import { hazardOf } from "../../rules/hazards";
import type { Judgement } from "../../rules/judgement";
import type { Domain } from "../../rules/operation";
import { bothRuns } from "../../rules/propagation";
import { NEVER_ZERO } from "../../rules/range";
import { causeAt, type Context } from "../context/context";
import { mention, roughly, sourceText, termText } from "../context/print";
import type { Application } from "../domain/term";
import { allOf, comparisonText, forEveryElement, marginCondition, signCondition } from "./conditions";
import type { Site } from "./operate";

interface Wording {
  readonly message: string;
  readonly advice: string;
  readonly conditions?: readonly (string | undefined)[];
  readonly isWhole?: boolean;
}

/** An operation that has gone wrong. */
class Trouble {
  readonly operands: Judgement[];

  constructor(
    readonly cx: Context,
    readonly term: Application,
    readonly result: Judgement,
    readonly site: Site,
  ) {
    this.operands = cx.state.operandsOf(term);
  }

  get name(): string {
    return this.term.operation.name;
  }

  /** The whole operation. */
  get code(): string {
    return mention(this.cx, this.site, this.name === "pow" ? "this power" : `\`${this.term.operation.label}\``);
  }

  /** An operand as it is written. A callee's variable means little to the caller, so the inputs are named if they can be. */
  operand(at: number, fallback: string): string {
    const written = this.site.operands?.[at];
    const inInputs = this.cx.mode.calls.length > 0 || !written ? termText(this.term.operands[at]) : undefined;
    const named = mention(this.cx, written, inInputs ? `\`${inInputs}\`` : fallback);
    const isNews = inInputs && /^[^\d-]/.test(inInputs) && named !== `\`${inInputs}\``;
    return isNews ? `${named} (here \`${inInputs}\`)` : named;
  }

  /** The ways to write conditions on an operand that may be an element: with its own indices, and with free ones. */
  spellings(at: number, conditions: readonly (string | undefined)[]): (string | undefined)[] {
    const { cx, term, site } = this;
    const [operand, written] = [term.operands[at], site.operands?.[at]];
    const path = operand.kind === "leaf" && operand.name?.includes("[") ? operand.name : undefined;
    const own = path && written?.kind === "member" && cx.mode.calls.length === 0 && sourceText(cx.fn, written);
    const isSameArray = own && own.split("[")[0] === path.split("[")[0];
    return conditions.flatMap((condition) =>
      condition === undefined
        ? []
        : [isSameArray ? condition.replaceAll(path, () => own) : condition, forEveryElement(condition)],
    );
  }
}

export function causeOf(cx: Context, code: Cause["code"], term: Application, result: Judgement, site: Site): Cause {
  const trouble = new Trouble(cx, term, result, site);
  // Beside an error of many steps that comes from something unknown, one more step is no news.
  const [first] = trouble.operands;
  const unknown = code === "unstable" && first.ap.value > 1 && first.causes.find((each) => each.code === "unsupported");
  if (unknown) return unknown;
  const { message, advice, conditions = [], isWhole } = WORDINGS[code as keyof typeof WORDINGS](trouble);
  const guesses = [...new Set(conditions)].filter((condition) => condition !== undefined);
  const cause = { ...causeAt(cx, code, site.span, message[0].toUpperCase() + message.slice(1), advice), guesses };
  return code === "cancellation" ? { ...cause, rp: result.rp.value } : { ...cause, isWhole };
}

const WORDINGS = {
  nonzero: hazardWording,
  domain: hazardWording,
  overflow: overflowWording,
  unstable: jumpWording,
  sign: signWording,
  cancellation: cancellationWording,
};

function overflowWording(trouble: Trouble): Wording {
  const { cx, term, operands } = trouble;
  if (trouble.name !== "divide" || mignitude(operands[1].computed) >= 1e-100) {
    return {
      message: `The result of ${trouble.code} may be too large to store, and become Infinity.`,
      advice: "Scale the values down first, or narrow the inputs' ranges.",
    };
  }
  return {
    message: `The divisor ${trouble.operand(1, "here")} is not zero, but may be so near it that the quotient becomes Infinity.`,
    advice: "Test it against a small limit first.",
    conditions: trouble.spellings(1, [marginCondition(cx, term.operands[1])]),
  };
}

function jumpWording(trouble: Trouble): Wording {
  if (trouble.name === "atan2") {
    const [y, x] = [trouble.operand(0, "y"), trouble.operand(1, "x")];
    return {
      message: `Where ${x} is negative or zero and ${y} is near zero, \`Math.atan2\` jumps between π and −π, and a rounding error or a negative zero may decide which.`,
      advice: "Treat that case apart, or allow for a whole turn with `@ap`.",
    };
  }
  // `| 0` and a store into an array of integers truncate too.
  const isImplicit = trouble.name === "trunc" && !trouble.code.includes("trunc");
  const effect = isImplicit
    ? "change the whole number that it is cut to"
    : `put it on the other side of a jump of \`${trouble.term.operation.label}\``;
  return {
    message: `${trouble.operand(0, `The number in ${trouble.code}`)} carries a rounding error, which may ${effect}. The result is then off by a whole step.`,
    advice: "Work in exact integers, or allow for one step with `@ap`.",
    isWhole: trouble.operands[0].exact.grid >= 1,
  };
}

function cancellationWording(trouble: Trouble): Wording {
  const { result, operands, name } = trouble;
  const advice = "Rewrite the formula, or bound the absolute error with `@ap`.";
  if (result.rp.value === Infinity && contains(bothRuns(result), 0)) {
    const message = `The result of ${trouble.code} may be at or near zero, and then smaller than the error that it inherits, so it has no relative bound.`;
    return { message, advice };
  }
  const factor = result.rp.value / Math.max(...operands.map((operand) => operand.rp.value));
  const growth = factor < 1e16 ? `up to ${roughly(factor)} times` : "without limit";
  const how = name === "add" || name === "subtract" ? `${termsOf(trouble)} may nearly cancel, which` : trouble.code;
  return { message: `${how} magnifies earlier rounding errors ${growth}, relative to the result.`, advice };
}

function hazardWording(trouble: Trouble): Wording {
  const { cx, term, operands, name } = trouble;
  const hazard = hazardOf(term.operation, operands);
  const at = hazard?.operand ?? 0;
  if (hazard?.domain) return domainWording(trouble, at, hazard.domain);
  const operand = term.operands[at];
  const what =
    name === "pow"
      ? `the base ${trouble.operand(at, "of this negative power")}`
      : `the divisor ${trouble.operand(at, `in ${trouble.code}`)}`;
  const nonzero = signCondition(cx, operand, bothRuns(operands[at]).lo >= 0 ? ">" : "!=");
  const conditions = trouble.spellings(at, [nonzero, marginCondition(cx, operand)]);
  const array = /^([^ ]+)\.length > 0$/.exec(nonzero ?? "")?.[1];
  if (array) {
    const message = `\`${array}\` may be empty, and then ${what} is zero, which gives Infinity or NaN.`;
    return { message, advice: "Test for an empty array first.", conditions };
  }
  const why = operands[at].exact.nonzero === NEVER_ZERO ? "may round to zero" : "may be zero";
  const cancels = operands[at].causes.some(({ code }) => code === "sign" || code === "cancellation");
  return {
    message: `${what} ${why}, which gives Infinity or NaN.`,
    advice: cancels
      ? "It comes from terms that may cancel, so it loses its digits before it gets to zero. Rewrite it so that they do not, and test for a true zero."
      : "Test for zero first.",
    conditions,
  };
}

function domainWording(trouble: Trouble, at: number, domain: Domain): Wording {
  const { term, operands, name } = trouble;
  const { computed, exact } = operands[at];
  const { lo, hi } = bothRuns(operands[at]);
  const isLow = domain.open ? lo <= domain.lo : lo < domain.lo;
  const end = isLow ? domain.lo : domain.hi;
  const isBoth = isLow && hi > domain.hi;
  const beyond = `${domain.open ? "at or " : ""}${isLow ? "below" : "above"} ${end}`;
  const negative = domain.open ? "zero or negative" : "negative";
  const side = isBoth ? `outside ${domain.lo} to ${domain.hi}` : end === 0 ? negative : beyond;
  const byRounding =
    exact.lo >= domain.lo && exact.hi <= domain.hi && (computed.lo < domain.lo || computed.hi > domain.hi);
  const reach = !isBoth && Math.abs(isLow ? lo : hi) < 1e300 && !byRounding && roughly(isLow ? lo : hi) !== String(end);
  const extent = reach ? ` (as far as Olver can tell, ${isLow ? "down" : "up"} to ${roughly(isLow ? lo : hi)})` : "";
  const what = name === "pow" ? "a power with an exponent that may not be whole" : `\`${term.operation.label}\``;
  return {
    message: `${trouble.operand(at, name === "pow" ? "The base" : "The argument")} may ${byRounding ? "round to a value that is" : "be"} ${side}${extent}, where ${what} has no finite value.`,
    advice: byRounding ? "Clamp it." : "Test it first, or clamp it if only rounding takes it there.",
    conditions: trouble.spellings(at, [domainCondition(trouble, at, domain)]),
  };
}

function domainCondition({ cx, term }: Trouble, at: number, { lo, hi, open }: Domain): string | undefined {
  const operand = term.operands[at];
  if (hi < Infinity) {
    const upper = comparisonText(operand, open ? "<" : "<=", String(hi));
    return upper && `${lo} ${open ? "<" : "<="} ${upper}`;
  }
  const above = open ? ">" : ">=";
  return lo === 0 ? signCondition(cx, operand, above) : comparisonText(operand, above, String(lo));
}

function termsOf(trouble: Trouble): string {
  const names = [0, 1].map((at) => trouble.operand(at, ""));
  return names.includes("") ? `the terms of ${trouble.code}` : names.join(" and ");
}

function signWording(trouble: Trouble): Wording {
  const { cx, term, operands } = trouble;
  const subtracts = trouble.name === "subtract";
  const mayBePositive = !subtracts && operands.every((operand) => bothRuns(operand).hi > 0);
  const signed = mayBePositive ? term.operands.filter((_, at) => bothRuns(operands[at]).lo < 0) : [];
  const sameSign = allOf(signed.map((operand) => signCondition(cx, operand, ">=")));
  const sizes = operands.some((operand) => operand.unbounded) ? ", in the size of the terms or from ranges" : "";
  return {
    message: `${termsOf(trouble)} ${subtracts ? "may be nearly equal" : "may differ in sign and cancel"}. The result may then be smaller than the rounding errors already in them, so it has no relative bound.`,
    advice: `Rewrite the formula so that they do not cancel, or bound the absolute error with \`@ap\`${sizes}.`,
    conditions: [sameSign, sameSign && forEveryElement(sameSign)],
  };
}
