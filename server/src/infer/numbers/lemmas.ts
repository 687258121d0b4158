// Rules that look past an operation's own operands, for what the forward rules alone cannot see.
import { DOUBLE } from "../../numeric/format";
import type { Applied } from "../../rules/apply";
import { assuming, type Bound, EXACT } from "../../rules/bound";
import { type Judgement, largestMagnitude, mayNotBeFinite } from "../../rules/judgement";
import type { Operation } from "../../rules/operation";
import { operation } from "../../rules/operations/table";
import { bothRuns } from "../../rules/propagation";
import { reduce } from "../../rules/reduce";
import { TO_INTEGER } from "../../rules/steps";
import type { Context } from "../context/context";
import { Premises } from "../context/premises";
import type { Application, Term } from "../domain/term";
import { operandsIf } from "../domain/terms";
import { cancellingErrors } from "./cancellation";
import { stableStep } from "./decimals";
import { limitedExponent } from "./exponents";
import { isSafeWhole } from "./integers";
import { operate } from "./operate";
import { partOfWhole, signOfProduct, signOfSum } from "./order";
import { boundedQuotient, throughQuotient } from "./quotients";
import { componentOverLength, lengthOfSquares } from "./roots";
import { commonFactor } from "./vanishing";

/** Makes a term that the program does not compute. */
export type Operate = (operation: Operation, operands: readonly Term[]) => Term;

/** Gives a tighter judgement than `plain`, which is finite; or nothing where it does not apply. */
type Lemma = (given: Premises, term: Application, plain: Judgement, operate: Operate) => Judgement | undefined;

/** By the name of the operation. Each starts from what the one before has found. */
const LEMMAS: Readonly<Record<string, readonly Lemma[] | undefined>> = {
  add: [cancellingErrors, signOfSum],
  subtract: [cancellingErrors, signOfSum],
  multiply: [signOfProduct, componentOverLength, throughQuotient],
  divide: [boundedQuotient, signOfProduct, partOfWhole, componentOverLength, commonFactor],
  exp: [limitedExponent],
  pow: [limitedExponent],
  sqrt: [lengthOfSquares],
};

export function withLemmas(cx: Context, term: Application, plain: Judgement): Judgement {
  const lemmas = mayNotBeFinite(plain) ? undefined : LEMMAS[term.operation.name];
  if (!lemmas) return plain;
  const aside: Operate = (op, operands) => operate(cx.with({ inAnnotation: true }), op, operands, { span: term.span! });
  return lemmas.reduce(
    (known, lemma) => Premises.derive(cx, (given) => lemma(given, term, known, aside)) ?? known,
    plain,
  );
}

/** For a step function whose operand has an error: an exact result, where that error cannot reach a jump. */
export function withoutJump(cx: Context, term: Application, result: Judgement): Applied | undefined {
  const judgement = Premises.derive(cx, (given) => {
    const exact = wholeQuotient(given, term) ?? stableSign(given, term) ?? stableStep(given, term);
    return exact && { ...result, rp: exact, ap: exact };
  });
  return judgement && { judgement: reduce(judgement, cx.state.together) };
}

/** A quotient of safe integers that is not whole lies further from every integer than rounding can move it. */
function wholeQuotient(given: Premises, { operation: { name }, operands: [quotient] }: Application): Bound | undefined {
  if (!TO_INTEGER.has(name) || !operandsIf(quotient, "divide")) return undefined;
  const [a, b] = given.operandsOf(quotient);
  // `round` jumps at the halves, which is as if the dividend were doubled.
  const isSmall = name !== "round" || largestMagnitude(a) < 2 ** 52;
  const applies = (quotient as Application).model === DOUBLE && isSafeWhole(a) && isSafeWhole(b) && isSmall;
  return applies ? assuming(EXACT, a.ap, b.ap) : undefined;
}

/** Numbers on different sides of zero are further apart than the least magnitude that a guard allows them. */
function stableSign(given: Premises, { operation: { name }, operands, model }: Application): Bound | undefined {
  const size = name === "sign" ? given.find(operation("abs"), operands, model) : undefined;
  const [least, { ap }] = [size && given.judge(size), given.judge(operands[0])];
  return least && !least.nan && ap.value < bothRuns(least).lo ? assuming(EXACT, ap) : undefined;
}
