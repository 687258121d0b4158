import type { Operation } from "../../rules/operation";
import { mathFunction } from "../../rules/operations/table";
import type { Span } from "../../text/span";
import { ARRAY_NATIVES, elementsOf } from "./arrays";
import { call } from "./calls";
import type { Machine } from "./machine";
import { ABANDONED } from "./meter";
import {
  BuiltIn,
  Closure,
  FROZEN,
  isArray,
  isNumber,
  MathFunction,
  Opaque,
  Reference,
  UNKNOWN,
  type Value,
} from "./values";

export type Native = <N>(machine: Machine<N>, receiver: Value<N>, args: Value<N>[], span: Span) => Value<N>;

/** These are the same in both runs: nobody typed a decimal for them. */
const CONSTANTS = new Map([
  ["Infinity", Infinity],
  ["NaN", NaN],
  ["Number.EPSILON", Number.EPSILON],
  ["Number.MAX_SAFE_INTEGER", Number.MAX_SAFE_INTEGER],
  ["Number.MIN_SAFE_INTEGER", Number.MIN_SAFE_INTEGER],
  ["Number.MAX_VALUE", Number.MAX_VALUE],
  ["Number.MIN_VALUE", Number.MIN_VALUE],
  ["Number.POSITIVE_INFINITY", Infinity],
  ["Number.NEGATIVE_INFINITY", -Infinity],
  ["Number.NaN", NaN],
]);

function inspected<N>(value: Value<N>): Value<N> {
  if (value instanceof Opaque) throw ABANDONED;
  return value;
}

function numberTest(test: <N>(machine: Machine<N>, value: N, span: Span) => boolean): Native {
  return (machine, _, [value], span) => isNumber(inspected(value)) && test(machine, machine.number(value), span);
}

/** The global `isNaN` and `isFinite` convert what is not a number. */
function converting(native: Native): Native {
  return (machine, receiver, [value], span) => native(machine, receiver, [machine.number(value)], span);
}

/** Put as a comparison, so that an observer sees how near the value came. */
function isInteger<N>(machine: Machine<N>, value: N, span: Span): boolean {
  const nearest = Math.round(machine.numbers.toDouble(value));
  if (!Number.isSafeInteger(nearest)) return machine.integer(value) !== undefined;
  return machine.compare("==", value, machine.numbers.fromDouble(nearest), span);
}

const isNotANumber = numberTest((machine, value) => Number.isNaN(machine.numbers.toDouble(value)));
const isFiniteNumber = numberTest((machine, value) => machine.numbers.isFinite(value));
const ERRORS = ["Error", "RangeError", "TypeError"].flatMap((name) => [name, `new ${name}`]);
const LOGGING = ["log", "info", "warn", "error", "debug", "assert", "trace"].map((name) => `console.${name}`);

const NATIVES = new Map<string, Native>([
  ["Number", (machine, _, [value]) => machine.number(value)],
  ["Number.isNaN", isNotANumber],
  ["Number.isFinite", isFiniteNumber],
  ["Number.isInteger", numberTest(isInteger)],
  [
    "Number.isSafeInteger",
    numberTest(
      (machine, value, span) =>
        isInteger(machine, value, span) && Number.isSafeInteger(machine.numbers.toDouble(value)),
    ),
  ],
  ["isNaN", converting(isNotANumber)],
  ["isFinite", converting(isFiniteNumber)],
  ["Array.isArray", (_, __, [value]) => isArray(inspected(value)) && isArray(value) && !value.typed],
  [
    "Object.freeze",
    (_, __, [value]) => {
      if (value instanceof Reference) FROZEN.add(value);
      return value;
    },
  ],
  ["Function.prototype.call", (machine, fn, [receiver, ...args], span) => call(machine, fn, receiver, args, span)],
  [
    "Function.prototype.apply",
    (machine, fn, [receiver, args], span) => {
      machine.meter.charge(elementsOf(args).length);
      return call(machine, fn, receiver, [...elementsOf(args)], span);
    },
  ],
  ...ERRORS.map((name): [string, Native] => [name, () => UNKNOWN]),
  ...LOGGING.map((name): [string, Native] => [name, () => undefined]),
]);

const MATH = new BuiltIn("Math");

export function readGlobal<N>(machine: Machine<N>, name: string): Value<N> {
  if (name === "Math") return MATH;
  if (name === "undefined") return undefined;
  const constant = CONSTANTS.get(name);
  if (constant !== undefined) return machine.numbers.fromDouble(constant);
  const written = machine.prelude(name);
  if (written) return new Closure(written, undefined);
  const isKnown = name === "Object" || name === "console" || nativeNamed(name) || nativeNamed(`new ${name}`);
  if (!isKnown) throw ABANDONED;
  return new BuiltIn(name);
}

export function readBuiltInMember<N>(machine: Machine<N>, object: BuiltIn, name: string): Value<N> {
  if (object !== MATH) return readGlobal(machine, `${object.name}.${name}`);
  const applied = mathFunction(name);
  const member = applied ? new MathFunction(applied) : machine.numbers.constant(name, machine.inAnnotation);
  if (member === undefined) throw ABANDONED;
  return member;
}

export function callBuiltIn<N>(
  machine: Machine<N>,
  callee: BuiltIn,
  receiver: Value<N>,
  args: Value<N>[],
  span: Span,
): Value<N> {
  if (callee instanceof MathFunction) return callMath(machine, callee.operation, args, span);
  const native = nativeNamed(callee.name);
  if (!native) throw ABANDONED;
  return native(machine, receiver, args, span);
}

function nativeNamed(name: string): Native | undefined {
  return NATIVES.get(name) ?? ARRAY_NATIVES.get(name);
}

function callMath<N>(machine: Machine<N>, applied: Operation, args: Value<N>[], span: Span): N {
  const { name, arity } = applied;
  const takesAll = arity === "any" || name === "min" || name === "max";
  if (!takesAll && args.length < arity) throw ABANDONED;
  // `xs.map(Math.sqrt)` passes an index and an array too.
  const operands = (takesAll ? args : args.slice(0, arity)).map((value) => machine.number(value));
  if (name !== "min" && name !== "max") return machine.apply(applied, operands, span);
  if (operands.length === 0) return machine.numbers.fromDouble(name === "min" ? Infinity : -Infinity);
  return operands.reduce((left, right) => machine.apply(applied, [left, right], span));
}
