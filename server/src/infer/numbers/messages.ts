// What to tell a programmer when an operation costs a bound.
import { contains, mignitude } from "../../numeric/interval";
import type { Cause } from "../../rules/causes";
import { hazardOf } from "../../rules/hazards";
import type { Judgement } from "../../rules/judgement";
import type { Domain } from "../../rules/operation";
import { bothRuns } from "../../rules/propagation";
import { NEVER_ZERO } from "../../rules/range";
import { causeAt, type Context } from "../context/context";
import { mention, roughly, termText } from "../context/print";
import type { Application, Term } from "../domain/term";
import { operandsIf } from "../domain/terms";
import type { Site } from "./operate";

type Wording = [message: string, suggestedPre?: string];

export function causeOf(cx: Context, code: Cause["code"], term: Application, result: Judgement, site: Site): Cause {
  const operands = cx.state.operandsOf(term);
  const advise = code === "sign" ? signWording : code === "nonzero" || code === "domain" ? hazardWording : undefined;
  const [message, suggestedPre] = advise?.(term, operands, site) ?? [plainWording(code, term, operands, result, site)];
  const cause = { ...causeAt(cx, code, site.span, message), suggestedPre };
  return code === "cancellation" ? { ...cause, rp: result.rp.value } : cause;
}

/** For the causes that have no `@pre` to suggest. */
function plainWording(code: string, term: Application, operands: Judgement[], result: Judgement, site: Site): string {
  const { name, label } = term.operation;
  const called = name === "pow" ? "this power" : name === "square" ? "`*`" : `\`${label}\``;
  if (code === "overflow" && name === "divide" && mignitude(operands[1].computed) < 1e-100)
    return `The divisor ${mention(site.operands?.[1], "here")} is not zero, but may be so near it that the quotient becomes Infinity. Keep it away from zero with \`@pre\`, or test it against a small limit.`;
  if (code === "overflow")
    return `The result of ${called} may be too large to store, and become Infinity. Narrow the inputs' ranges with \`@pre\`, or scale the values down first.`;
  if (code === "unstable" && name === "atan2")
    return "Where x is negative or zero and y is near zero, `Math.atan2` jumps between π and −π, and a rounding error or a negative zero may decide which. Keep y from zero or x above it with `@pre`, or allow for a whole turn with `@ap`.";
  if (code === "unstable")
    return `${mention(site.operands?.[0], "The operand")} carries a rounding error, which may put it on the other side of a jump of \`${label}\`. The result is then off by a whole step. Work in exact integers, or allow for one step with \`@ap\`.`;
  if (result.rp.value === Infinity && contains(bothRuns(result), 0))
    return `The result of ${called} may be at or near zero, and then smaller than the error that it inherits, so it has no relative bound. Narrow the inputs with \`@pre\`, or bound the absolute error with \`@ap\`.`;
  const factor = result.rp.value / Math.max(...operands.map((operand) => operand.rp.value));
  const growth = factor < 1e16 ? `up to ${roughly(factor)} times` : "without limit";
  const how = label === "+" || label === "-" ? "The terms may nearly cancel, which" : `Here ${called}`;
  return `${how} magnifies earlier rounding errors ${growth}, relative to the result. Rewrite the formula, narrow the inputs with \`@pre\`, or bound the absolute error with \`@ap\`.`;
}

function hazardWording(term: Application, operands: Judgement[], site: Site): Wording {
  const { label, name } = term.operation;
  const hazard = hazardOf(term.operation, operands);
  const at = hazard?.operand ?? 0;
  const subject = (fallback: string): string => mention(site.operands?.[at], fallback);
  const inInputs = termText(term.operands[at]);
  const advise = (pre: string | undefined, otherwise: string): string =>
    pre ? `Add \`@pre ${pre}\`, or ${otherwise}.` : `Narrow the inputs with \`@pre\`, or ${otherwise}.`;
  const { computed, exact } = operands[at];
  if (!hazard?.domain) {
    const pre = inInputs && `${inInputs} ${bothRuns(operands[at]).lo >= 0 ? ">" : "!="} 0`;
    const what = name === "pow" ? `The base ${subject("of this negative power")}` : `The divisor ${subject("here")}`;
    const why = exact.nonzero === NEVER_ZERO ? "may round to zero" : "may be zero";
    return [`${what} ${why}, which gives Infinity or NaN. ${advise(pre, "test for zero first")}`, pre];
  }
  const { domain } = hazard;
  const pre = inInputs && domainCondition(inInputs, domain);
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
  const what = name === "pow" ? "a power with an exponent that may not be whole" : `\`${label}\``;
  return [
    `${subject(name === "pow" ? "The base" : "The argument")} may ${byRounding ? "round to a value that is" : "be"} ${side}${extent}, where ${what} has no finite value. ${advise(pre, "clamp or test it first")}`,
    pre,
  ];
}

function domainCondition(subject: string, { lo, hi, open }: Domain): string {
  if (hi === Infinity) return `${subject} ${open ? ">" : ">="} ${lo}`;
  return `${lo} ${open ? "<" : "<="} ${subject} ${open ? "<" : "<="} ${hi}`;
}

function signWording(term: Application, operands: Judgement[], site: Site): Wording {
  const subtracts = term.operation.name === "subtract";
  const [first, second] = [0, 1].map((at) => mention(site.operands?.[at], at === 0 ? "one term" : "the other"));
  const pre = subtracts ? undefined : sameSignCondition(term.operands, operands);
  const how = subtracts ? "may be nearly equal" : "may differ in sign and cancel";
  const mend = pre ? `Add \`@pre ${pre}\`` : `${subtracts ? "Keep them apart" : "Give them one sign"} with \`@pre\``;
  return [
    `${first[0].toUpperCase()}${first.slice(1)} and ${second} ${how}. The result may then be smaller than the rounding errors already in them, so it has no relative bound. ${mend}, or bound the absolute error with \`@ap\`${operands.some((operand) => operand.unbounded) ? ", in the size of the terms or from ranges" : ""}.`,
    pre,
  ];
}

function withoutPositiveFactor(term: Term): Term {
  const isPositive = (each: Term): boolean => each.kind === "literal" && each.given.computed.lo > 0;
  const [factors, parts] = [operandsIf(term, "multiply"), operandsIf(term, "divide")];
  const other = factors?.some(isPositive) && factors.find((each) => !isPositive(each));
  const rest = other || (parts && isPositive(parts[1]) && parts[0]);
  return rest ? withoutPositiveFactor(rest) : term;
}

function sameSignCondition(terms: readonly Term[], operands: readonly Judgement[]): string | undefined {
  if (operands.some((operand) => bothRuns(operand).hi <= 0)) return undefined;
  const texts = terms
    .filter((_, at) => bothRuns(operands[at]).lo < 0)
    .map((term) => termText(withoutPositiveFactor(term)));
  return texts.length > 0 && !texts.includes(undefined)
    ? [...new Set(texts)].map((text) => `${text} >= 0`).join(" && ")
    : undefined;
}
