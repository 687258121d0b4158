// A recursion that moves the elements of arrays about, as quickselect does, is solved like a loop. Its invariant covers
// the numbers that any level is passed, the elements of its arrays before and after, and the number that it returns.
import { dependingOn, isGranted } from "../../rules/assumptions";
import { bound } from "../../rules/bound";
import { isExact, isInteger, type Judgement } from "../../rules/judgement";
import { join } from "../../rules/lattice";
import { DEAD } from "../context/paths";
import type { Call } from "../contracts/callers";
import { unknown } from "../domain/condition";
import { ELEMENTS } from "../domain/objects";
import { Cell, type Scope } from "../domain/scope";
import type { Term } from "../domain/term";
import { MAX_INVARIANT_ROUNDS } from "../domain/tuning";
import { alternativesOf, isSame, isTerm, type Reference, UNDEFINED, type Value } from "../domain/values";
import { coversWithErrors, widened } from "../domain/widening";
import { failIf } from "../flow/branch";
import { unknownIndex } from "../heap/indices";
import { asNumber } from "../heap/input-numbers";
import { asJoined, BOTTOM, instantiate, type JoinedValue, joinValues } from "../heap/joined";
import { put } from "../heap/store";
import { named } from "../numbers/integers";
import { isArrayLike } from "../transfer/array-making";
import { anyElement } from "../transfer/elements";
import { enter } from "../transfer/variables";
import { runBody } from "./calls";
import type { Interpreter } from "./interpreter";

interface Invariant {
  /** The variables that the function has captured. Another closure of it may do anything else. */
  readonly scope: Scope;
  /** As the outermost level got them. All but the numbers are the same at every level. */
  readonly passed: readonly Value[];
  /** For each of those: the number, or the elements of the array. */
  readonly numbers: (Judgement | undefined)[];
  /** What it may return. */
  result: JoinedValue;
  mayThrow: boolean;
  hasGrown: boolean;
  isBroken: boolean;
}

/** The result of a recursive call, and its writes; nothing where no invariant is found. */
export function byInvariant(cx: Interpreter, call: Call): Value | undefined {
  const { closure, scope } = call;
  const passed = [
    closure.fn.usesThis ? scope.frame.receiver : UNDEFINED,
    ...closure.fn.parameters.map(({ binding }) => cx.state.read(scope.find(binding)!)!),
  ];
  const invariant = cx.mode.invariants.get(closure.fn) as Invariant | undefined;
  if (invariant) {
    invariant.isBroken ||= closure.scope !== invariant.scope;
    include(cx, invariant, passed);
  }
  const found = invariant ?? solve(cx, call, passed);
  if (!found) return undefined;
  scramble(cx, found);
  if (found.mayThrow || cx.mode.inTry) failIf(cx, unknown());
  const result = instantiate(cx, cx.state, found.result);
  if (result.kind === "hole") throw DEAD;
  return result;
}

function solve(outer: Interpreter, call: Call, passed: readonly Value[]): Invariant | undefined {
  const invariant: Invariant = {
    scope: call.closure.scope,
    passed,
    numbers: [],
    result: BOTTOM,
    mayThrow: false,
    hasGrown: true,
    isBroken: false,
  };
  const invariants = new Map(outer.mode.invariants).set(call.closure.fn, invariant);
  const cx = outer.with({ invariants, recording: false, inFixpoint: true, mayRefine: false, inTry: false });
  include(cx, invariant, passed);
  const isSimple = cx.state.together && !call.closure.fn.argumentsObject && !call.closure.fn.deferred;
  for (let round = 0; isSimple && round < MAX_INVARIANT_ROUNDS && !invariant.isBroken; round++) {
    if (!invariant.hasGrown) return invariant;
    invariant.hasGrown = false;
    const [checkpoint, hasChanged] = [cx.paths.checkpoint(), cx.heap.watch(cx.terms.nextId())];
    cx.paths.aside(() => {
      try {
        runOneLevel(cx, call, invariant);
      } finally {
        const { abandoned } = cx.paths.since(checkpoint);
        invariant.hasGrown ||= hasChanged() || (abandoned.length > 0 && !invariant.mayThrow);
        invariant.mayThrow ||= abandoned.length > 0;
        invariant.isBroken ||= abandoned.some((tests) => tests.length > 0);
      }
    });
  }
  return undefined;
}

function runOneLevel(cx: Interpreter, { closure, scope: callers }: Call, invariant: Invariant): void {
  const { passed, numbers } = invariant;
  const [mark, { unknownCalls }] = [cx.terms.nextId(), cx.heap];
  scramble(cx, invariant);
  const start = cx.state;
  cx.paths.state = start.fork();
  const [, ...values] = passed.map((value, at) => (isList(value) || !numbers[at] ? value : anyNumber(cx, numbers[at])));
  const scope = enter(
    cx,
    closure.scope,
    { ...callers.frame, result: new Cell(cx.terms.nextId()) },
    values,
    () => UNDEFINED,
  );
  const returned = runBody(cx.with({ writesInBounds: true }), closure.fn, scope);
  const isElement = ({ store }: Cell): boolean =>
    store?.part === ELEMENTS && passed.some((each) => isList(each) && each.object === store.object);
  const writesMore = [...cx.state.cellsWrittenSince(start)].some(
    (cell) => !cell.dead && (cell.store?.object.age ?? cell.age) <= mark && !isElement(cell),
  );
  const isNew = (value: Value): boolean =>
    value.kind !== "constant" &&
    value.kind !== "boolean" &&
    !isTerm(value) &&
    !passed.some((each) => isSame(each, value));
  invariant.isBroken ||=
    writesMore || !cx.state.together || cx.heap.unknownCalls > unknownCalls || alternativesOf(returned).some(isNew);
  include(
    cx,
    invariant,
    passed.map((value) => (isList(value) ? value : undefined)),
  );
  const { number, ...rest } = dependingOn(asJoined(cx, cx.state, returned), cx.state);
  const before = invariant.result;
  const joined = joinValues(cx, cx.state, { ...before, number: undefined }, rest);
  invariant.result = { ...joined, number: number ? grown(invariant, before.number, number) : before.number };
  invariant.hasGrown ||=
    joined.others !== before.others || !isGranted(joined, before) || joined.causes !== before.causes;
}

function isList(value: Value): value is Reference {
  return isArrayLike(value) && (value.object.kind === "array" || value.object.input!.children.has(ELEMENTS));
}

/** Widens the invariant to cover these arguments. */
function include(cx: Interpreter, invariant: Invariant, values: readonly (Value | undefined)[]): void {
  values.forEach((value, at) => {
    if (!value) return;
    const first = invariant.passed[at];
    const part = isList(value) ? anyElement(cx, value) : value;
    const number = part.kind === "hole" || (at === 0 && !isList(value)) ? undefined : asNumber(cx, cx.state, part);
    invariant.isBroken ||=
      isList(first) || !number || !asNumber(cx, cx.state, first)
        ? !isSame(value, first) || (isList(value) && !number)
        : false;
    if (number)
      invariant.numbers[at] = grown(invariant, invariant.numbers[at], dependingOn(cx.state.judge(number), cx.state));
  });
}

function grown(invariant: Invariant, known: Judgement | undefined, given: Judgement): Judgement {
  const [rp, ap] = [given.rp, given.ap].map(({ value, rule, assumptions }) => bound(value, rule, assumptions));
  const plain = { ...given, rp, ap, form: undefined, size: undefined };
  if (known && coversWithErrors(known, plain)) return known;
  invariant.hasGrown = true;
  return known ? widened(known, join(known, plain), Number.MAX_VALUE) : plain;
}

function anyNumber(cx: Interpreter, known: Judgement): Term {
  const isIndex = isExact(known) && isInteger(known) && !known.nan;
  return cx.terms.leaf(isIndex ? named(cx, cx.state, known, undefined) : known);
}

/** Afterwards each element of each array may be any that the invariant covers. */
function scramble(cx: Interpreter, { passed, numbers }: Invariant): void {
  passed.forEach((value, at) => {
    if (isList(value) && numbers[at])
      put(cx, value.object.store(ELEMENTS), [...value.indices, unknownIndex(cx, true)], cx.terms.leaf(numbers[at]));
  });
}
