// The judgement of one operation: its operands' errors passed on, then its own rounding.
import { FORMATS, isDouble, type Model, roundingCost } from "../numeric/format";
import { isFiniteRange, isPoint } from "../numeric/interval";
import { memo } from "../text/memo";
import { assumptionsOf, dependingOn, isGranted, NO_OVERFLOW, NO_UNDERFLOW } from "./assumptions";
import { better, type Bound, EXACT, isKnown, sum } from "./bound";
import { type Cause, joinCauses, NO_CAUSES } from "./causes";
import { apFromRp } from "./conversion";
import { hazardOf, poleOf } from "./hazards";
import { imageOf } from "./image";
import { bitsIn, type Judgement, mayNotBeFinite, top } from "./judgement";
import { type Operation, roundingModel } from "./operation";
import { degree, enclose } from "./polynomial";
import { propagate } from "./propagation";
import { isEmpty, leastWithoutUnderflow, MAY_BE_ZERO, NEVER_ZERO, type Range, range, tightened } from "./range";
import { reduce } from "./reduce";
import { clearOfZero, imageOfDoubles, spansRightAngle } from "./right-angles";
import { type RealResult, roundApproximately, type Rounded, roundOnce } from "./rounding";
import { acrossJump, mayJump } from "./steps";
import { formAfter, sizeAfter } from "./symbolic";
import { CANCELLATION_FACTOR } from "./tuning";

export interface Setting {
  readonly model: Model;
  readonly mathUlps?: number;
  /** Neither run can be here alone. */
  readonly together: boolean;
  /** Assume overflow away whatever the inputs, and leave that out of the assumptions: the caller checks it afterwards. */
  readonly finite?: boolean;
  /** Round an operand of unary `plus` to the model's format. */
  readonly converts?: boolean;
  /** The real result is known to need no more significant bits than this. */
  readonly bits?: number;
}

export interface Applied {
  readonly judgement: Judgement;
  /** What went wrong at this very operation. The caller, who knows where it is, makes a cause of it. */
  readonly trouble?: Exclude<Cause["code"], "unsupported">;
}

/** These give the right answer for an infinite operand too. */
const TAKES_INFINITY: ReadonlySet<string> = new Set(["min", "max", "negate", "abs", "plus"]);

export function apply(operation: Operation, given: readonly Judgement[], setting: Setting): Applied {
  const causes = given.reduce((all, operand) => joinCauses(all, operand.causes), NO_CAUSES);
  const chosen = dominant(operation, given);
  if (chosen) return { judgement: chosen };
  const isUnusable = (operand: Judgement): boolean =>
    operand.nan || (mayNotBeFinite(operand) && !TAKES_INFINITY.has(operation.name));
  if (given.some(isUnusable)) return { judgement: top(causes) };
  const hazard = hazardOf(operation, given);
  if (hazard) return { judgement: top(causes), trouble: hazard.code };

  const pole = poleOf(operation, given);
  const operands = pole === undefined ? given : given.with(pole, withoutUnderflow(given[pole], setting.model));
  const rangesIn = (run: "exact" | "computed"): Range[] => operands.map((operand) => operand[run]);
  let exact = imageOf(operation, rangesIn("exact"), pole);
  let values = operands.every(hasOneRange) ? exact : imageOf(operation, rangesIn("computed"), pole);
  const [first] = operands;
  const avoidsRightAngles = spansRightAngle(operation, values) && isDoubleInBothRuns(first, setting);
  if (avoidsRightAngles)
    [exact, values] = [
      imageOfDoubles(operation, first.exact, exact),
      imageOfDoubles(operation, first.computed, values),
    ];
  const size = sizeAfter(operation, operands);
  const rounded = round({ operation, operands, values, size }, setting);
  if (isEmpty(exact) || isEmpty(rounded.computed)) return { judgement: top(causes), trouble: "overflow" };

  const jump = mayJump(operation, operands) ? acrossJump(operation, operands) : undefined;
  const passed = jump ?? propagate(operation, operands);
  const isInexact = passed.ap.value > 0 && passed.rp.value > 0;
  const passedAp = isInexact ? better(passed.ap, apFromRp(passed.rp, values, exact, size)) : passed.ap;
  const form = rounded.ap === EXACT ? formAfter(operation, operands) : undefined;
  const draft: Judgement = {
    computed: avoidsRightAngles ? clearOfZero(operation, first.computed, rounded.computed) : rounded.computed,
    exact,
    nan: false,
    rp: thenRounded(passed.rp, rounded.rp),
    ap: thenRounded(passedAp, rounded.ap),
    bits: bitsIn(rounded.computed, rounded.bits),
    form,
    size: form ? undefined : rounded.size,
    assumptions: assumptionsOf(rounded, ...operands),
    unbounded: operands.some((operand) => operand.unbounded),
    causes,
  };
  const isFresh = !operands.some(mayNotBeFinite);
  const limited = isFresh ? withoutOverflow(withinSize(draft, operation, setting.model), setting) : draft;
  const judgement = reduce(limited, setting.together);
  if (mayNotBeFinite(judgement)) return { judgement, trouble: isFresh ? "overflow" : undefined };
  if (jump?.jumps) return { judgement, trouble: judgement.ap.value > 0 ? "unstable" : undefined };
  return { judgement, trouble: lossOfRp(operation, operands, judgement.rp, setting.model) };
}

function hasOneRange({ computed, exact }: Judgement): boolean {
  return computed === exact;
}

function isDoubleInBothRuns(a: Judgement, { together, model }: Setting): boolean {
  return together && model.format === "binary64" && a.ap.value === 0 && isGranted(a.ap, a);
}

/** The operand that `min` or `max` gives in both runs, whatever their values. */
function dominant({ name, selects }: Operation, [a, b]: readonly Judgement[]): Judgement | undefined {
  if (!selects || a.nan || b.nan) return undefined;
  const isBelow = (x: Judgement, y: Judgement): boolean => x.computed.hi <= y.computed.lo && x.exact.hi <= y.exact.lo;
  const chosen = isBelow(a, b) ? (name === "min" ? a : b) : isBelow(b, a) ? (name === "min" ? b : a) : undefined;
  return chosen && dependingOn(chosen, a, b);
}

function withoutUnderflow(a: Judgement, model: Model): Judgement {
  const { lo, hi, grid } = a.computed;
  const least = leastWithoutUnderflow(a.computed, FORMATS[model.format].minNormal);
  if (!least) return a;
  const normal = range(lo === 0 ? least : lo, hi === 0 ? -least : hi, NEVER_ZERO, grid);
  return dependingOn({ ...a, computed: isEmpty(normal) ? range(lo, hi, MAY_BE_ZERO, grid) : normal }, NO_UNDERFLOW);
}

function round(real: RealResult, { model, mathUlps, converts, bits: most }: Setting): Rounded {
  const { accuracy } = real.operation;
  if (accuracy.kind === "approximate") {
    const ulps = accuracy.ulps(real.operands.map((operand) => operand.computed));
    const rounded = roundApproximately(real, model, mathUlps ?? ulps, accuracy.values);
    const isExact = mathUlps === undefined && isDouble(model) && isWholePower(real);
    return isExact ? { ...rounded, computed: real.values, rp: EXACT, ap: EXACT } : rounded;
  }
  if (accuracy.kind === "rounded" || converts) return roundOnce(real, roundingModel(real.operation, model), most);
  const bits = real.operation.jumps ? 53 : Math.max(...real.operands.map((operand) => operand.bits));
  return { computed: real.values, rp: EXACT, ap: EXACT, bits, assumptions: 0, size: real.size };
}

/** Such as `10 ** places`. Multiplying gets it right, and so does any `pow` that errs by less than an ULP. */
function isWholePower({ operation, operands: [base, exponent], values }: RealResult): boolean {
  if (operation.name !== "pow" || !isPoint(base.computed) || ![2, 10].includes(base.computed.lo)) return false;
  return exponent.computed.grid >= 1 && exponent.computed.lo >= 0 && values.hi <= 2 ** 53;
}

/** RP VI and AP VI: errors made one after the other add. */
function thenRounded(passed: Bound, rounding: Bound): Bound {
  if (rounding === EXACT) return passed;
  return passed === EXACT
    ? rounding
    : sum(passed, rounding, passed.value === 0 ? rounding.rule : joinedRules(passed.rule, rounding.rule));
}

const JOINED_RULES = new Map<string, Map<string, string>>();

/** Every judgement of a long function keeps two such names, so there is one copy of each. */
function joinedRules(first: string, second: string): string {
  const known = memo(JOINED_RULES, second, () => new Map<string, string>());
  return memo(known, first, () => `${first}, ${second}`);
}

function withinSize(a: Judgement, operation: Operation, model: Model): Judgement {
  if (!a.size) return a;
  const most = enclose(a.size).hi;
  const limit = range(-most, most);
  const size = degree(a.size) > 0 ? a.size : undefined;
  // A size knows nothing of overflow, so it rules that out only where it is within the format.
  const { max } = FORMATS[roundingModel(operation, model).format];
  const computed = most <= max || isFiniteRange(a.computed) ? tightened(a.computed, limit) : a.computed;
  return { ...a, computed, exact: tightened(a.exact, limit), size };
}

function withoutOverflow(a: Judgement, { model, finite }: Setting): Judgement {
  if (isFiniteRange(a.computed) || !(a.unbounded || finite)) return a;
  const { max } = FORMATS[model.format];
  const computed = tightened(a.computed, range(-max, max));
  return dependingOn({ ...a, computed }, a.unbounded && NO_OVERFLOW);
}

function lossOfRp({ name }: Operation, operands: readonly Judgement[], rp: Bound, model: Model): Applied["trouble"] {
  if (rp.value === 0 || !operands.every((operand) => isKnown(operand.rp))) return undefined;
  if (!isKnown(rp)) return name === "add" || name === "subtract" ? "sign" : "cancellation";
  const worst = operands.reduce((most, operand) => Math.max(most, operand.rp.value), 0);
  const isMultiplied = worst > 0 && rp.value > CANCELLATION_FACTOR * Math.max(worst, roundingCost(model));
  return isMultiplied && name !== "fround" && name !== "f16round" ? "cancellation" : undefined;
}

/** What the operation's own rounding adds, on operands for which it has a finite value. */
export function roundingIn(operation: Operation, operands: readonly Judgement[], setting: Setting): Rounded {
  const computed = operands.map((operand) => operand.computed);
  const values = imageOf(operation, computed, poleOf(operation, operands));
  return round({ operation, operands, values, size: sizeAfter(operation, operands) }, setting);
}
