// One operation, written out from its operands.
import { FORMATS } from "../../numeric/format";
import { divide, interval, magnitude, mignitude, ONE } from "../../numeric/interval";
import { addUp, divUp, mulUp, subDown } from "../../numeric/outward";
import { roundingIn } from "../../rules/apply";
import { NO_UNDERFLOW } from "../../rules/assumptions";
import { isKnown } from "../../rules/bound";
import { relativeError } from "../../rules/conversion";
import { applyAtom } from "../../rules/formulas/atoms";
import * as formulas from "../../rules/formulas/formula";
import { type Atom, type Formula, multiplied, NO_FORMULA, sizeOfFormula, sumOf } from "../../rules/formulas/formula";
import { wholeBelow } from "../../rules/formulas/gather";
import { limitOf } from "../../rules/formulas/limits";
import { typicalValue } from "../../rules/growth";
import { isExact, type Judgement, knownValue } from "../../rules/judgement";
import * as poly from "../../rules/polynomial";
import { bothRuns } from "../../rules/propagation";
import type { Rounded } from "../../rules/rounding";
import { mayJump } from "../../rules/steps";
import { Premises } from "../context/premises";
import type { State } from "../domain/state";
import type { Application, Term } from "../domain/term";
import { LARGEST_USEFUL_RP, LONGEST_NAME, MAX_ERROR_PRODUCTS, MAX_VALUE_PRODUCTS } from "../domain/tuning";
import { errorFree } from "../numbers/error-free";
import type { Expanded, Expansion } from "./expansion";
import { judgedError, relativeErrorOf } from "./leaves";
import { soleError } from "./recurrence";

/**
 * The real result of the operation on the computed operands. With `isFinal` it has the rounding in it already, so that flag
 * must not reach the next operation.
 */
type Real = Omit<Expanded, "name"> & { readonly isFinal?: boolean };

interface Site {
  readonly expansion: Expansion;
  readonly term: Application;
  readonly state: State;
  readonly operands: readonly Expanded[];
  readonly judgements: readonly Judgement[];
}

export function ofApplication(expansion: Expansion, term: Application, state: State): Expanded {
  const judgement = expansion.judge(term, state);
  const operands = term.operands.map((operand) => expansion.expand(operand, state));
  const site = {
    expansion,
    term,
    state,
    operands,
    judgements: term.operands.map((each) => expansion.judge(each, state)),
  };
  const ring = ringResult(site);
  const [real, name] = ring ? named(site, ring, judgement) : ofFunction(site, judgement);
  if (expansion.hasErrors && isExact(judgement)) {
    expansion.of.relyOn(judgement.ap);
    return { value: real.value, error: [], size: real.size, name };
  }
  const { value, error, size } =
    real.isFinal || (expansion.setting.valuesOnly && expansion.of.purpose !== "ranges") ? real : rounded(site, real);
  return { value, error: condensed(expansion, error), size, name };
}

function ringResult(site: Site): Real | undefined {
  const [a, b = a] = site.operands;
  switch (site.term.operation.name) {
    case "plus":
    case "fround":
    case "f16round":
      return a;
    case "negate":
      return negated(a);
    case "add":
      return added(a, b);
    case "subtract":
      return added(a, negated(b));
    case "multiply":
    case "square":
      return product(site, a, b);
    case "divide":
      return quotient(site, a, b);
    case "pow":
      return power(site, a);
    default:
      return undefined;
  }
}

function negated({ value, error, size }: Real): Real {
  return { value: formulas.scaled(value, -1), error: formulas.scaled(error, -1), size };
}

function added(a: Real, b: Real): Real {
  const value = sumOf(a.value, b.value);
  const hasMerged = value.length < a.value.length + b.value.length;
  return { value, error: sumOf(a.error, b.error), size: hasMerged ? sizeOfFormula(value) : sumOf(a.size, b.size) };
}

/** A sum stays whole in a product, unless the other factor is a plain number. */
function asFactor({ expansion }: Site, { value, name }: Real & Pick<Expanded, "name">, other: Formula): Formula {
  const longest = expansion.of.purpose === "sizes" ? 1 : 4;
  return name && value.length > longest && other.some(({ key }) => key !== "") ? formulas.ofAtom(name) : value;
}

function product(site: Site, a: Real, b: Real): Real {
  const [x, y] = [asFactor(site, a, b.value), asFactor(site, b, a.value)];
  site.expansion.of.spend((x.length + a.error.length) * (y.length + b.error.length));
  return {
    value: multiplied(x, y),
    error: sumOf(multiplied(x, b.error), multiplied(a.error, y), multiplied(a.error, b.error)),
    size: multiplied(x === a.value ? a.size : x, y === b.value ? b.size : y),
  };
}

function power(site: Site, base: Real): Real | undefined {
  const exponent = knownValue(site.judgements[1]) ?? NaN;
  if (!Number.isInteger(exponent) || exponent < 1 || exponent > 8) return undefined;
  const factor = { ...base, value: asFactor(site, base, base.value) };
  const one = { ...factor, size: factor.value === base.value ? base.size : factor.value };
  return Array<Real>(exponent)
    .fill(one)
    .reduce((all, each) => product(site, all, each));
}

/** 1/b̃ = (1 + η)/b, where η is b's relative error. */
function quotient(site: Site, a: Real, b: Expanded): Real {
  const { expansion, judgements } = site;
  const [only] = b.value.length === 1 && poly.degree(b.value[0].coefficient) === 0 ? b.value : [];
  const isProduct =
    only &&
    mignitude(poly.enclose(only.coefficient)) > 0 &&
    b.name &&
    (only.key === "" || expansion.of.purpose === "sizes");
  const isNamed = b.name && (expansion.of.purpose === "sizes" || b.name.kind === "integer");
  const atom = isNamed ? b.name : expansion.opaque(expansion.rangeOf(judgements[1]));
  const value = isProduct
    ? [formulas.inverted(only)]
    : (inverseOfTotal(expansion, b, judgements[1]) ?? formulas.ofAtom(atom, poly.constant(-1)));
  const error = b.error.length === 0 ? [] : multiplied(value, relativeErrorOfDivisor(site, b));
  return product(site, a, { value, error, size: sizeOfFormula(value) });
}

/** For a total of weights: its inverse is at most that of their sum over the whole array, which an annotation can write. */
function inverseOfTotal(expansion: Expansion, { value }: Expanded, judgement: Judgement): Formula | undefined {
  const { of } = expansion;
  const size = of.purpose === "sizes" && formulas.hasOneSign(value) ? formulas.sizeOfFormula(value) : [];
  const hasPlainWeights = value.every(({ coefficient }) => poly.hasExactCoefficients(coefficient));
  const whole = hasPlainWeights ? wholeBelow(size, (goal) => of.proves(goal)) : undefined;
  if (!whole) return undefined;
  const upper = sizeOfFormula([formulas.inverted(whole)]);
  return formulas.ofAtom(expansion.opaque(divide(ONE, expansion.rangeOf(judgement)), { upper }));
}

function relativeErrorOfDivisor({ expansion, judgements }: Site, { error }: Expanded): Formula {
  const { rp, computed } = judgements[1];
  const relative = relativeErrorOf(expansion, rp);
  if (relative) return expansion.error(relative, 2 * rp.value);
  return expansion.error(formulas.scaled(sizeOfFormula(error), divUp(1, mignitude(computed))));
}

/** Gives a sum an atom of its own as its size, so that a claim may speak of the sum or of its terms. */
function named({ expansion, term, operands }: Site, real: Real, judgement: Judgement): [Real, Atom | undefined] {
  const relations = { value: real.value, upper: real.size };
  const names = operands.flatMap(({ name }) => name ?? []);
  const isLong = real.value.length > MAX_VALUE_PRODUCTS;
  if (names.length < operands.length && !isLong) return [real, undefined];
  if (/^(plus|fround|f16round)$/.test(term.operation.name) && expansion.of.purpose === "sizes" && !isLong)
    return [real, names[0]];
  const written = expansion.of.purpose === "sizes" && !isLong ? applyAtom(term.operation, names, relations) : undefined;
  const name =
    written && written.key.length <= LONGEST_NAME
      ? written
      : expansion.opaque(expansion.rangeOf(judgement), expansion.of.purpose === "ranges" ? {} : relations);
  const isWhole =
    isLong || (written !== undefined && real.value.length > 1 && /^(add|subtract)$/.test(term.operation.name));
  const whole = formulas.ofAtom(name);
  return [
    { ...real, value: isLong ? whole : real.value, size: isWhole ? whole : real.size },
    names.length < operands.length ? undefined : name,
  ];
}

/** Any other function is an atom. By the mean value theorem, it passes on each operand's error times some slope. */
function ofFunction(site: Site, judgement: Judgement): [Real, Atom | undefined] {
  const { expansion, term, operands, judgements } = site;
  const { operation } = term;
  const { purpose } = expansion.of;
  const names = operands.flatMap(({ name }) => name ?? []);
  const isNamed = names.length === operands.length;
  const upper = purpose === "sizes" ? upperOf(site) : undefined;
  // The sine and the cosine of one angle keep their names, for the sum of their squares.
  const keepsName = isNamed && (purpose === "sizes" || operation.name === "sin" || operation.name === "cos");
  const written = keepsName ? applyAtom(operation, names, { upper }) : undefined;
  const atom =
    written && written.key.length <= LONGEST_NAME ? written : expansion.opaque(expansion.rangeOf(judgement), { upper });
  const value = formulas.ofAtom(atom);
  const result = (error: Formula, isFinal: boolean): [Real, Atom | undefined] => [
    { value, error, size: value, isFinal },
    isNamed ? atom : undefined,
  ];
  if (!expansion.hasErrors) return result([], atom !== written);
  if (isExact(judgement)) return result([], true);
  if (operands.every(({ error }) => error.length === 0) && !mayJump(operation, judgements)) return result([], false);
  const slopes = operation.slopes(judgements.map(bothRuns));
  const isSmooth =
    !mayJump(operation, judgements) &&
    slopes.every((slope, at) => operands[at].error.length === 0 || magnitude(slope) < Infinity);
  const hasRp = purpose === "sizes" && judgement.rp.value <= LARGEST_USEFUL_RP;
  const ofLength =
    !hasRp && !isSmooth && operation.name === "sqrt" && purpose === "sizes" ? errorOfLength(site, value) : undefined;
  if (ofLength) return result(ofLength, false);
  if (hasRp || !isSmooth) {
    if (expansion.setting.alone) throw NO_FORMULA;
    return result(judgedError(expansion, judgement, value), true);
  }
  const parts = operands.map(({ error }, at) =>
    error.length === 0 ? [] : multiplied(formulas.ofAtom(expansion.opaque(slopes[at])), error),
  );
  return result(sumOf(...parts), false);
}

/** Before its own rounding, the root of a sum of squares errs by at most the errors of what is squared, and half the roundings. */
function errorOfLength({ expansion, term, state }: Site, size: Formula): Formula | undefined {
  const [pending, bases]: Term[][] = [[term.operands[0]], []];
  let relative = 0;
  for (const each of pending) {
    if (each.kind !== "application" || pending.length > MAX_VALUE_PRODUCTS) return undefined;
    const { operation, operands, model } = each;
    const judgements = operands.map((operand) => expansion.judge(operand, state));
    if (operation.name === "square" || (operation.name === "pow" && knownValue(judgements[1]) === 2))
      bases.push(operands[0]);
    else if (operation.name === "add") pending.push(...operands);
    else return undefined;
    const rounding = roundingIn(operation, judgements, { model, mathUlps: state.mathUlps, together: false });
    expansion.of.relyOn(rounding, rounding.rp);
    relative = addUp(relative, rounding.rp.value / 2);
  }
  const passed = sumOf(...bases.map((base) => sizeOfFormula(expansion.expand(base, state).error)));
  return expansion.error(sumOf(passed, formulas.scaled(sumOf(size, passed), relativeError(relative))));
}

function upperOf({ term: { operation }, operands }: Site): Formula | undefined {
  const sizes = operands.map(({ size }) => size);
  if (operation.selects || operation.name === "abs") return formulas.largestOf(...sizes);
  return operation.name === "hypot" ? sumOf(...sizes) : undefined;
}

function rounded(site: Site, real: Real): Real {
  const { expansion, term, state, judgements } = site;
  const { of, setting } = expansion;
  const { model, operation } = term;
  const converts = operation.name === "plus";
  const fit = Premises.derive(of.cx, (given) => errorFree(given, term), setting.alone ?? state);
  const rounding = roundingIn(operation, judgements, {
    model,
    mathUlps: state.mathUlps,
    together: false,
    converts,
    bits: fit?.bits,
  });
  of.relyOn(rounding, fit);
  if (rounding.ap.value === 0) return real;
  const { rp, ap } = rounding;
  if (of.purpose === "sizes") {
    of.relyOn(rp);
    const upper = formulas.scaled(sumOf(real.size, sizeOfFormula(real.error)), rp.value);
    return { ...real, error: sumOf(real.error, expansion.error(upper, ap.value)) };
  }
  // Below the normal range, a rounding errs as much as it does at the bottom of that range.
  const tiny =
    rp.assumptions & NO_UNDERFLOW
      ? FORMATS[operation.accuracy.kind === "rounded" ? (operation.accuracy.format ?? model.format) : model.format]
      : undefined;
  const floor = tiny ? addUp(tiny.minSubnormal, mulUp(tiny.minNormal, rp.value)) : 0;
  if (of.purpose === "errors")
    return { ...real, error: sumOf(real.error, roundingInNumbers(expansion, real, rounding, floor)) };
  const value = sumOf(
    formulas.scaled(real.value, interval(subDown(1, rp.value), addUp(1, rp.value))),
    formulas.ofNumber(interval(-floor, floor)),
  );
  return { value, error: [], size: sizeOfFormula(value) };
}

/** Half an ULP of the range, unless the formula shows the result to be smaller, or to change with a length. */
function roundingInNumbers(expansion: Expansion, real: Real, { rp, ap }: Rounded, floor: number): Formula {
  const byRange = expansion.limitOf(ap);
  const shrinks =
    formulas.atomsOf(real.size).some(({ kind }) => kind === "integer") ||
    real.size.some(({ coefficient }) => poly.degree(coefficient) > 0);
  const limit = isKnown(rp) ? limitOf(real.size) : undefined;
  const isSmaller = limit && (shrinks || typicalValue(limit) * rp.value < typicalValue(byRange) / 2);
  const bySize = (): Formula =>
    sumOf(formulas.scaled(sumOf(real.size, sizeOfFormula(real.error)), rp.value), formulas.ofNumber(floor));
  return expansion.error(isSmaller ? bySize() : formulas.ofNumber(byRange), ap.value);
}

/** A long error first loses the signs of its products of errors, then those of all that is no error of a loop's variable. */
function condensed(expansion: Expansion, error: Formula): Formula {
  const isSingle = (each: formulas.Product): boolean => soleError(each) !== undefined;
  const isCarried = (each: formulas.Product): boolean => isSingle(each) && !soleError(each)!.upper;
  for (const isKept of [isSingle, isCarried]) {
    if (error.length <= MAX_ERROR_PRODUCTS) break;
    error = sumOf(error.filter(isKept), expansion.error(sizeOfFormula(error.filter((each) => !isKept(each)))));
  }
  return error;
}
