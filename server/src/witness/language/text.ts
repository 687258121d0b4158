// Numbers as text, and bigints.
import { NUMBER_METHODS, type Reader, READERS, STRING_METHODS } from "../../ir/text-methods";
import { operateOnBigints } from "../../numeric/bigints";
import { DIGIT_COUNTS, type DigitsMethod } from "../../rules/digits";
import type { Operation } from "../../rules/operation";
import { operation } from "../../rules/operations/table";
import { ABANDONED } from "../base/meter";
import { RUN } from "../base/tuning";
import type { Context } from "../runtime/context";
import { WrittenNumber } from "../runtime/opaque";
import { isNumber, type Value } from "../runtime/values";
import type { Native } from "./arrays";

function reading(reader: Reader): Native {
  return <N>(context: Context<N>, { args: [value, radix] }: { args: Value<N>[] }): Value<N> => {
    if (typeof value === "string") {
      const hasRadix = reader === "parseInt" && radix !== undefined;
      if (hasRadix && context.integer(context.number(radix)) !== 10) throw ABANDONED;
      return context.spelt(READERS[hasRadix ? "parseInt10" : reader](value));
    }
    if (typeof value === "bigint" && reader === "Number")
      return context.numbers.literal(String(value), Number(value), true);
    if (reader === "parseInt" || (reader === "parseFloat" && typeof value === "boolean")) throw ABANDONED;
    return context.number(value);
  };
}

/** For an observer: the step that a number is rounded to. */
const LAST_DIGIT: Operation = { ...operation("round"), name: "digits" };

function toDigits(method: DigitsMethod): Native {
  return (context, { receiver, args: [count], span }) => {
    const { numbers } = context;
    const value = context.number(receiver);
    if (count === undefined && method === "toPrecision") return new WrittenNumber(value);
    const digits = count === undefined ? 0 : context.integer(context.number(count));
    const { lo, hi } = DIGIT_COUNTS[method];
    if (digits === undefined || digits < lo || digits > hi) throw ABANDONED;
    const rounded = !numbers.isFinite(value)
      ? value
      : typeof value === "number"
        ? numbers.fromDouble(Number(value[method](digits)))
        : roundedExactly(context, value, method === "toFixed" ? digits : digits - 1 - exponentOf(context, value));
    if (!context.inAnnotation) context.run.observer.operation?.(LAST_DIGIT, [value], rounded, context.visible(span));
    return new WrittenNumber(rounded);
  };
}

/** The place of its first digit. The nearest double may have reached the next power of ten. */
function exponentOf<N>({ numbers }: Context<N>, value: N): number {
  const exponent = Number(numbers.toDouble(value).toExponential().split("e")[1]);
  const size = numbers.apply(operation("abs"), [value], true);
  return numbers.compare(size, numbers.literal(`1e${exponent}`, Number(`1e${exponent}`), true)) < 0
    ? exponent - 1
    : exponent;
}

/** A half goes away from zero. */
function roundedExactly<N>({ numbers }: Context<N>, value: N, places: number): N {
  const apply = (name: string, ...operands: N[]): N => numbers.apply(operation(name), operands, true);
  if (Math.abs(places) > 200) throw ABANDONED;
  const scale = numbers.literal(`1e${places}`, Number(`1e${places}`), true);
  const size = apply("divide", apply("round", apply("multiply", apply("abs", value), scale)), scale);
  return numbers.compare(value, numbers.fromDouble(0)) < 0 ? apply("negate", size) : size;
}

const written: Native = (context, { receiver, args }) => {
  if (args.length > 0) throw ABANDONED;
  return new WrittenNumber(context.number(receiver));
};

const toText: Native = (_, { args: [value] }) => {
  if (typeof value === "string" || value instanceof WrittenNumber) return value;
  if (!isNumber(value)) throw ABANDONED;
  return new WrittenNumber(value);
};

function stringMethod(name: string): Native {
  return (context, { receiver, args }) => {
    const plain = args.map((each) => (typeof each === "string" ? each : context.integer(context.number(each))));
    const sizes = [receiver, ...plain].map((each) => (typeof each === "string" ? each.length : Math.abs(Number(each))));
    if (typeof receiver !== "string" || !sizes.every((size) => size <= RUN.longestText)) throw ABANDONED;
    context.meter.charge(receiver.length);
    return Reflect.apply(Reflect.get(String.prototype, name) as () => string, receiver, plain) as string;
  };
}

const toBigint: Native = (context, { args: [value] }) => {
  if (typeof value === "bigint") return value;
  const whole = isNumber(value) ? context.integer(value) : undefined;
  // A large real need not be the double that is nearest to it.
  if (whole === undefined || context.numbers.compare(context.number(value), context.numbers.fromDouble(whole)) !== 0)
    throw ABANDONED;
  return BigInt(whole);
};

export function onBigints<N>(context: Context<N>, operator: string, operands: readonly Value<N>[]): bigint {
  const result = operands.every((each) => typeof each === "bigint") ? operateOnBigints(operator, operands) : undefined;
  if (result === undefined) throw ABANDONED;
  context.meter.charge(result.toString(16).length >> 2);
  return result;
}

export const TEXT_NATIVES: [string, Native][] = [
  ["Number", reading("Number")],
  ...(["parseFloat", "parseInt"] as const).flatMap((reader) =>
    [reader, `Number.${reader}`].map((name): [string, Native] => [name, reading(reader)]),
  ),
  ["String", toText],
  ["BigInt", toBigint],
  ...[...NUMBER_METHODS].map((name): [string, Native] => [
    `Number.prototype.${name}`,
    name === "toString" ? written : toDigits(name as DigitsMethod),
  ]),
  ...[...STRING_METHODS].map((name): [string, Native] => [`String.prototype.${name}`, stringMethod(name)]),
];
