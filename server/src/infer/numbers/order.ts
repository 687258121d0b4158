// Which of two numbers is the larger, from tests, preconditions and how they were made. Each run is taken by itself.
import type { Model } from "../../numeric/format";
import { magnitude, mignitude } from "../../numeric/interval";
import { isExact, type Judgement, mayNotBeFinite, withinRanges } from "../../rules/judgement";
import type { Polynomial, Quantity } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import { type IntegerFacts, provesNonNegative } from "../../rules/prover";
import { ANY_RANGE, MAY_BE_ZERO, NEVER_ZERO, range, type Range } from "../../rules/range";
import { memo } from "../../text/memo";
import type { Premises } from "../context/premises";
import type { Comparison } from "../domain/condition";
import type { Application, Term } from "../domain/term";
import { operandsIf, unpinned } from "../domain/terms";
import { MAX_ORDER_FACTS, ORDER_DEPTH, PROOF_EFFORT } from "../domain/tuning";
import { dominatedBy, isAboveAll, isExtreme, type Run } from "./extremes";

export interface Signed {
  readonly term: Term;
  readonly sign: number;
}

export function signed(given: Term, sign = 1): Signed {
  const term = unpinned(given);
  const [negated] = operandsIf(term, "negate") ?? [];
  return negated ? signed(negated, -sign) : { term, sign };
}

function opposite({ term, sign }: Signed): Signed {
  return { term, sign: -sign };
}

/** Those of a sum that is rounded to nearest in `model`. Only that rounding treats both signs alike. */
export function addendsOf({ term, sign }: Signed, model: Model): [Signed, Signed] | undefined {
  if (term.kind !== "application" || term.model !== model || model.rounding !== "nearest") return undefined;
  const { name } = term.operation;
  if (name !== "add" && name !== "subtract") return undefined;
  return [signed(term.operands[0], sign), signed(term.operands[1], name === "add" ? sign : -sign)];
}

/** The comparisons on this path between numbers that are neither constants nor counts. */
function relationsOn(given: Premises): Comparison[] {
  const isFree = (term: Term): boolean => term.kind !== "literal" && !term.given?.form;
  return given
    .comparisons(MAX_ORDER_FACTS)
    .filter(({ left, right, comparator }) => comparator !== "!=" && isFree(left) && isFree(right));
}

/** Takes away a positive number that is below every gap in a strict comparison. */
const LESS_A_LITTLE = poly.negated(
  poly.variable({ id: 0, role: "unknown", name: "", range: { lo: 0, hi: Infinity }, limited: true }),
);

/** Linear reasoning in one run. A sum is its addends in the exact run, and a number of its own in the computed one. */
class Linear {
  private readonly atoms = new Map<Term, Quantity>();

  constructor(
    private readonly given: Premises,
    private readonly run: Run,
    private readonly depth = 0,
  ) {}

  of({ term, sign }: Signed, depth = 0): Polynomial {
    const values = this.given.judge(term)[this.run];
    if (term.kind === "literal") return poly.timesNumber(poly.constant(values), sign);
    const name = term.kind === "application" && this.run === "exact" && depth < ORDER_DEPTH ? term.operation.name : "";
    if (
      name === "add" ||
      name === "subtract" ||
      (name === "multiply" && term.operands.some(({ kind }) => kind === "literal"))
    ) {
      const [a, b] = term.operands.map((operand) => this.of(signed(operand), depth + 1));
      return poly.timesNumber(poly.ringOperation(name, a, b)!, sign);
    }
    const atom = memo(this.atoms, term, (): Quantity => ({
      id: term.id,
      role: "unknown",
      name: "",
      range: values,
      limited: true,
    }));
    return poly.timesNumber(poly.variable(atom), sign);
  }

  /** Whether the sum of `parts` is at least zero, or with `isStrict` above it. */
  proves(parts: readonly Signed[], isStrict: boolean): boolean {
    const { given, run } = this;
    const goal = parts.map((part) => this.of(part)).reduce(poly.plus, isStrict ? LESS_A_LITTLE : []);
    if (poly.enclose(goal).lo >= 0) return true;
    const own = [...this.atoms.keys()];
    const facts: Polynomial[] = [];
    const note = (high: Signed, low: Signed, isAbove = false): unknown =>
      facts.push(poly.plus(poly.minus(this.of(high), this.of(low)), isAbove && isStrict ? LESS_A_LITTLE : []));
    for (const term of own) {
      for (const sign of [1, -1]) {
        for (const other of dominatedBy(given, term, sign, run)) note(signed(term, sign), signed(other, sign));
        for (const other of own)
          if (isAboveAll(given, term, sign, other, run)) note(signed(term, sign), signed(other, sign));
      }
      for (const inner of operandsIf(term, "abs") ?? [])
        for (const sign of [1, -1]) note(signed(term), signed(inner, sign));
    }
    for (const { left, comparator, right } of relationsOn(given)) {
      if (mayNotBeFinite(given.peek(left)) || mayNotBeFinite(given.peek(right))) continue;
      if (!comparator.startsWith("<")) note(signed(left), signed(right), comparator === ">");
      if (!comparator.startsWith(">")) note(signed(right), signed(left), comparator === "<");
    }
    // The prover takes a quantity with a limit of its own to be whole. The ranges have those limits already.
    const relations = facts.filter((fact) => poly.quantitiesOf(fact).length > 1);
    const known = relations.reduce<IntegerFacts>((older, fact) => ({ fact, older }), undefined);
    return provesNonNegative(goal, known, PROOF_EFFORT, given.tick) || this.provesByCases(parts, isStrict);
  }

  /** A minimum is one of its operands, so it is at least whatever both are: a clamped number lies between its limits. */
  private provesByCases(parts: readonly Signed[], isStrict: boolean): boolean {
    const at = parts.findIndex(({ term, sign }) => operandsIf(term, sign > 0 ? "min" : "max"));
    if (at < 0 || this.depth >= ORDER_DEPTH) return false;
    const { term, sign } = parts[at];
    return term.operands.every(
      (operand) =>
        !mayNotBeFinite(this.given.judge(operand)) &&
        new Linear(this.given, this.run, this.depth + 1).proves(parts.with(at, signed(operand, sign)), isStrict),
    );
  }
}

/** Whether the sum of `parts`, without rounding, is at least zero in a run. */
function isNotNegative(given: Premises, parts: readonly Signed[], run: Run, isStrict = false): boolean {
  const judgements = parts.map(({ term }) => given.judge(term));
  if (judgements.some(mayNotBeFinite)) return false;
  const isAsExact = run === "computed" && given.together && judgements.every(isExact);
  if (isAsExact) given.relyOn(...judgements.map(({ ap }) => ap));
  return new Linear(given, isAsExact ? "exact" : run).proves(parts, isStrict);
}

/** For a product by a number between 0 and 1, or a quotient by one of at least 1: what it is a part of. */
function shrunk(given: Premises, { term, sign }: Signed, run: Run, model: Model): Signed | undefined {
  if (term.kind !== "application" || term.model !== model) return undefined;
  const [factors, parts] = [operandsIf(term, "multiply"), operandsIf(term, "divide")];
  if (parts && given.judge(parts[1])[run].lo >= 1) return signed(parts[0], sign);
  const isFraction = (each: Term): boolean => given.judge(each)[run].lo >= 0 && given.judge(each)[run].hi <= 1;
  const at =
    factors?.[0].kind === "application" ? factors.findLastIndex(isFraction) : (factors?.findIndex(isFraction) ?? -1);
  return at < 0 ? undefined : signed(factors![1 - at], sign);
}

/** Rounding never reverses the order of two results, so each may be taken before its rounding. */
function isAtMost(given: Premises, low: Signed, high: Signed, run: Run, model: Model): boolean {
  // That holds only against a number that the format has, as each operand of one of the model's operations is.
  const readings = (part: Signed): Signed[][] => {
    const addends = run === "computed" ? addendsOf(part, model) : undefined;
    return addends ? [[part], addends] : [[part]];
  };
  if (
    readings(high).some((highs) =>
      readings(opposite(low)).some((lows) => isNotNegative(given, [...highs, ...lows], run)),
    )
  )
    return true;
  const [below, above] = [shrunk(given, low, run, model), shrunk(given, high, run, model)];
  const keepsSign = (part: Signed): boolean => isNotNegative(given, [part], run);
  if (below && keepsSign(high) && isAtMost(given, below, high, run, model)) return true;
  return above !== undefined && keepsSign(opposite(low)) && isAtMost(given, low, above, run, model);
}

/** Whether anything but their ranges could order these. It keeps the many plain operations cheap. */
function mayBeOrdered(given: Premises, terms: readonly Term[]): boolean {
  const near: Term[] = [];
  for (const term of terms) near.push(unpinned(term), ...term.operands.map(unpinned));
  if (near.some(isExtreme)) return true;
  return relationsOn(given).some(({ left, right }) =>
    [left, right].some((side) => [side, ...side.operands].some((each) => near.includes(unpinned(each)))),
  );
}

function inEachRun(plain: Judgement, limit: (run: Run) => Range): Judgement | undefined {
  const found = withinRanges(plain, limit("computed"), limit("exact"));
  return found.computed === plain.computed && found.exact === plain.exact ? undefined : found;
}

/** A difference has the sign of its operands' order. */
export function signOfSum(given: Premises, term: Application, plain: Judgement): Judgement | undefined {
  const { computed, exact } = plain;
  if (computed.lo > 0 || computed.hi < 0 || plain.form) return undefined;
  const isOnlyRounding = computed.lo < 0 && computed.hi > 0 && (exact.lo >= 0 || exact.hi <= 0);
  if (!isOnlyRounding && !mayBeOrdered(given, term.operands)) return undefined;
  const [a, b] = [signed(term.operands[0]), signed(term.operands[1], term.operation.name === "add" ? -1 : 1)];
  return inEachRun(plain, (run) => {
    const sign = [1, -1].find((each) =>
      each > 0
        ? exact.hi > 0 && (plain[run].lo >= 0 || isAtMost(given, b, a, run, term.model))
        : exact.lo < 0 && (plain[run].hi <= 0 || isAtMost(given, a, b, run, term.model)),
    );
    if (!sign) return ANY_RANGE;
    // A sum never rounds to zero.
    const isNonzero =
      plain[run].nonzero === NEVER_ZERO ||
      isNotNegative(given, sign > 0 ? [a, opposite(b)] : [b, opposite(a)], run, true);
    return range(sign > 0 ? 0 : -Infinity, sign > 0 ? Infinity : 0, isNonzero ? NEVER_ZERO : MAY_BE_ZERO);
  });
}

/** A part over a whole is at most 1 in size. */
export function partOfWhole(given: Premises, term: Application, plain: Judgement): Judgement | undefined {
  const [part, whole] = term.operands;
  const isShare = [whole, ...whole.operands].some((each) => unpinned(each) === unpinned(part));
  if (magnitude(plain.computed) <= 1 || whole.kind === "literal" || !(isShare || mayBeOrdered(given, term.operands)))
    return undefined;
  return inEachRun(plain, (run) => {
    const { lo, hi } = given.judge(whole)[run];
    const sign = hi <= 0 ? -1 : 1;
    const isWithin = (side: number): boolean =>
      isAtMost(given, signed(part, side * sign), signed(whole, sign), run, term.model);
    const [isAbove, isBelow] = [isWithin(-1), isWithin(1)];
    // A whole that is at least both its part and the opposite of that is not negative.
    if (lo < 0 && hi > 0 && !(isAbove && isBelow)) return ANY_RANGE;
    return range(isAbove ? -1 : -Infinity, isBelow ? 1 : Infinity);
  });
}

/** Whether |a| ≥ |b| in the computed run. */
export function isAtLeastAsLarge(given: Premises, a: Term, b: Term): boolean {
  if (mignitude(given.judge(a).computed) >= magnitude(given.judge(b).computed)) return true;
  const isSizeOf = (side: Term, term: Term): boolean =>
    signed(operandsIf(unpinned(side), "abs")?.[0] ?? side).term === term && given.judge(side).computed.lo >= 0;
  return relationsOn(given).some(({ left, comparator, right }) => {
    const [low, high] = comparator.startsWith("<") ? [left, right] : [right, left];
    return isSizeOf(high, a) && isSizeOf(low, b);
  });
}

/** Whether two addends have opposite signs, and neither is more than twice the other in the computed run. */
export function isWithinTwice(given: Premises, [a, b]: readonly Signed[]): boolean {
  const signOf = ({ term, sign }: Signed): number => {
    const { lo, hi } = given.peek(term).computed;
    return lo >= 0 ? sign : hi <= 0 ? -sign : 0;
  };
  if (signOf(a) * signOf(b) >= 0 || relationsOn(given).length < 2 || !mayBeOrdered(given, [a.term, b.term]))
    return false;
  const [x, y] = [a, b].map((part) => ({ term: part.term, sign: part.sign * signOf(part) }));
  return isNotNegative(given, [x, x, opposite(y)], "computed") && isNotNegative(given, [y, y, opposite(x)], "computed");
}

/** `k * x * x` has the sign of k, although `k * x` has any: a factor that comes twice does not count. */
export function signOfProduct(given: Premises, term: Application, plain: Judgement): Judgement | undefined {
  if (plain.computed.lo >= 0 || plain.computed.hi <= 0) return undefined;
  const all: Term[] = [];
  const addFactors = (each: Term, depth: number): void => {
    const parts = depth < ORDER_DEPTH ? (operandsIf(each, "multiply") ?? operandsIf(each, "divide")) : undefined;
    if (parts) for (const part of parts) addFactors(part, depth + 1);
    else all.push(each);
  };
  addFactors(term, 0);
  if (all.every((each, at) => all.indexOf(each) === at)) return undefined;
  const odd = [...new Set(all)].filter((each) => all.filter((other) => other === each).length % 2 === 1);
  return inEachRun(plain, (run) => {
    const sign = odd
      .map((each) => given.judge(each)[run])
      .reduce((product, { lo, hi }) => product * (lo >= 0 ? 1 : hi <= 0 ? -1 : 0), 1);
    return range(sign > 0 ? 0 : -Infinity, sign < 0 ? 0 : Infinity);
  });
}
