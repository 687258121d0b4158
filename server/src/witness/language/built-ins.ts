import { argumentCount, type Operation } from "../../rules/operation";
import { mathFunction } from "../../rules/operations/table";
import type { Span } from "../../text/span";
import { ABANDONED } from "../base/meter";
import type { Context, Invocation } from "../runtime/context";
import { inspected, UNKNOWN } from "../runtime/opaque";
import { BuiltIn, isArray, isNumber, Reference, type Value } from "../runtime/values";
import { ARRAY_NATIVES, elementsOf, type Native, preludeFunction } from "./arrays";
import { TABLE_NATIVES } from "./tables";
import { TEXT_NATIVES } from "./text";

/** These are the same in both runs: nobody typed a decimal for them. */
const CONSTANTS = new Map([
  ["Infinity", Infinity],
  ["NaN", NaN],
]);
for (const name of Object.getOwnPropertyNames(Number)) {
  const member: unknown = Reflect.get(Number, name);
  if (typeof member === "number" && name !== "length") CONSTANTS.set(`Number.${name}`, member);
}

function numberTest(test: <N>(context: Context<N>, value: N, span: Span) => boolean): Native {
  return (context, { args: [value], span }) => isNumber(inspected(value)) && test(context, context.number(value), span);
}

/** The global `isNaN` and `isFinite` convert what is not a number. */
function converting(native: Native): Native {
  return (context, { args: [value], span }) => native(context, { args: [context.number(value)], span });
}

/** Put as a comparison, so that an observer sees how near the value came. */
function isInteger<N>(context: Context<N>, value: N, span: Span): boolean {
  const nearest = Math.round(context.numbers.toDouble(value));
  if (!Number.isSafeInteger(nearest)) return context.integer(value) !== undefined;
  return context.compare("==", value, context.numbers.fromDouble(nearest), span);
}

function isSafeInteger<N>(context: Context<N>, value: N, span: Span): boolean {
  return isInteger(context, value, span) && Number.isSafeInteger(context.numbers.toDouble(value));
}

const freeze: Native = (_, { args: [value] }) => {
  // JavaScript throws here: the elements of a typed array cannot be frozen.
  if (isArray(value) && value.typed && value.elements.length > 0) throw ABANDONED;
  if (value instanceof Reference) value.isFrozen = true;
  return value;
};

const call: Native = (context, { receiver: fn, args: [receiver, ...args], span }) =>
  context.call(fn, { receiver, args, span });

const apply: Native = (context, { receiver: fn, args: [receiver, list], span }) => {
  context.meter.charge(elementsOf(list).length);
  return context.call(fn, { receiver, args: [...elementsOf(list)], span });
};

const isNotANumber = numberTest((context, value) => Number.isNaN(context.numbers.toDouble(value)));
const isFiniteNumber = numberTest((context, value) => context.numbers.isFinite(value));
const ERRORS = ["Error", "RangeError", "TypeError", "SyntaxError", "EvalError"].flatMap((name) => [
  name,
  `new ${name}`,
]);
const LOGGING = ["log", "info", "warn", "error", "debug", "assert", "trace"].map((name) => `console.${name}`);

const NATIVES = new Map<string, Native>([
  ["Number.isNaN", isNotANumber],
  ["Number.isFinite", isFiniteNumber],
  ["Number.isInteger", numberTest(isInteger)],
  ["Number.isSafeInteger", numberTest(isSafeInteger)],
  ["isNaN", converting(isNotANumber)],
  ["isFinite", converting(isFiniteNumber)],
  ["Array.isArray", (_, { args: [value] }) => isArray(inspected(value)) && isArray(value) && !value.typed],
  ["Object.freeze", freeze],
  ["Function.prototype.call", call],
  ["Function.prototype.apply", apply],
  ...ARRAY_NATIVES,
  ...TABLE_NATIVES,
  ...TEXT_NATIVES,
  ...ERRORS.map((name): [string, Native] => [name, () => UNKNOWN]),
  ...LOGGING.map((name): [string, Native] => [name, () => undefined]),
]);

const MATH = new BuiltIn("Math");

export function readGlobal<N>(context: Context<N>, name: string): Value<N> {
  if (name === "Math") return MATH;
  if (name === "undefined") return undefined;
  const constant = CONSTANTS.get(name);
  if (constant !== undefined) return context.numbers.fromDouble(constant);
  const written = preludeFunction(context, name);
  if (written) return written;
  const isKnown =
    /^(Object|(Array|Object)\.prototype|ArrayBuffer|Map|Set|Date|console)$/.test(name) ||
    NATIVES.has(name) ||
    NATIVES.has(`new ${name}`);
  if (!isKnown) throw ABANDONED;
  return new BuiltIn(name);
}

export function readBuiltInMember<N>(context: Context<N>, object: BuiltIn, name: string): Value<N> {
  if (object !== MATH) return readGlobal(context, `${object.name}.${name}`);
  const applied = mathFunction(name);
  const member = applied ? new BuiltIn(applied.label, applied) : context.numbers.constant(name, context.inAnnotation);
  if (member === undefined) throw ABANDONED;
  return member;
}

export function callBuiltIn<N>(context: Context<N>, callee: BuiltIn, invocation: Invocation<N>): Value<N> {
  if (callee.operation) return callMath(context, callee.operation, invocation);
  const native = NATIVES.get(callee.name);
  if (!native) throw ABANDONED;
  return native(context, invocation);
}

function callMath<N>(context: Context<N>, applied: Operation, { args, span }: Invocation<N>): N {
  const { name, selects } = applied;
  const count = argumentCount(applied);
  if (count !== "any" && args.length < count) throw ABANDONED;
  // `xs.map(Math.sqrt)` passes an index and an array too.
  const operands = (count === "any" ? args : args.slice(0, count)).map((value) => context.number(value));
  if (!selects) return context.apply(applied, operands, span);
  if (operands.length === 0) return context.numbers.fromDouble(name === "min" ? Infinity : -Infinity);
  return operands.reduce((left, right) => context.apply(applied, [left, right], span));
}
