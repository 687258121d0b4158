// The globals of JavaScript that the analysis knows.
import { MATH_CONSTANTS } from "../../numeric/exact";
import type { Span } from "../../text/span";
import { known, unknown } from "../domain/condition";
import { mayThrow, split } from "../flow/branch";
import type { Machine } from "../context/context";
import { holdsCode } from "../heap/escape";
import { TYPED_ARRAYS } from "../domain/typed-arrays";
import { booleanValue, opaque, UNDEFINED, type Value } from "../domain/values";
import { arrayLike, collect, newArray, newTypedArray } from "./array-making";
import { callArrayMethod } from "./array-methods";
import { type Arguments, callFunction, callValue } from "../control/calls";
import { differences, toNumber, truthOf } from "./conversions";
import { callMath, infinity, testNumber } from "./math";
import { callUnknown } from "./unknown-code";

const NAMESPACES = /^(Math|Number|Array|Object|JSON|Date|console|performance)$/;
const FUNCTIONS =
  /^(isNaN|isFinite|parseFloat|parseInt|String|Boolean|BigInt|Symbol|arrayLike|(Range|Type|Syntax)?Error)$/;
/** They change nothing that the program can see, and their results are not modelled. */
const HARMLESS =
  /^(console\.\w+|JSON\.(stringify|parse)|(Number\.)?parse(Float|Int)|(Date|performance)\.now|Object\.(keys|is)|Symbol)$/;

const NUMBER_CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["EPSILON", Number.EPSILON],
  ["MAX_VALUE", Number.MAX_VALUE],
  ["MIN_VALUE", Number.MIN_VALUE],
  ["MAX_SAFE_INTEGER", Number.MAX_SAFE_INTEGER],
  ["MIN_SAFE_INTEGER", Number.MIN_SAFE_INTEGER],
]);

function notANumber(m: Machine, span: Span): Value {
  return toNumber(
    m,
    opaque([m.cause("unsupported", span, "This value may be `NaN`, which has no error bound.")]),
    span,
  );
}

export function readGlobal(m: Machine, name: string, span: Span): Value {
  if (name === "Infinity") return infinity(m, 1, span);
  if (name === "NaN") return notANumber(m, span);
  if (NAMESPACES.test(name) || FUNCTIONS.test(name) || TYPED_ARRAYS.has(name)) return { kind: "built-in", name };
  return m.unsupported(span, `the global \`${name}\``);
}

export function builtInMember(m: Machine, holder: string, name: string, span: Span): Value {
  const path = `${holder}.${name}`;
  const digits = holder === "Math" ? MATH_CONSTANTS.get(name) : undefined;
  if (digits) return m.terms.literal(digits, m.model, span, path);
  if (holder === "Number") {
    if (NUMBER_CONSTANTS.has(name)) return m.terms.exactly(NUMBER_CONSTANTS.get(name)!);
    if (name.endsWith("TIVE_INFINITY")) return infinity(m, name.startsWith("NEGA") ? -1 : 1, span);
    if (name === "NaN") return notANumber(m, span);
  }
  // Whether a function that is newer than the engine exists cannot be told.
  const exists =
    name in ((globalThis as unknown as Record<string, object | undefined>)[holder] ?? {}) || path === "Math.f16round";
  return exists && name !== "prototype" ? { kind: "built-in", name: path } : m.unsupported(span, `\`${path}\``);
}

export function callBuiltIn(m: Machine, name: string, receiver: Value | undefined, args: Arguments, span: Span): Value {
  const unmodelled = (): Value =>
    callUnknown(m, m.unsupported(span, `\`${name}\``), receiver ? [receiver] : [], args, span);
  if (name.startsWith("Math.")) return callMath(m, name.slice("Math.".length), args, span) ?? unmodelled();
  if (name.startsWith("Array.prototype."))
    return callArrayMethod(m, name.slice("Array.prototype.".length), receiver ?? UNDEFINED, args, span);
  if (name.endsWith("Error")) return constructBuiltIn(m, name, args, span);
  if (HARMLESS.test(name) && !args.values.some((value) => holdsCode(m.state, value))) {
    const result = m.unsupported(span, `a call of \`${name}\``);
    if (!name.startsWith("console.")) mayThrow(m, span);
    return result;
  }
  return (args.spread ? undefined : callPlain(m, name, receiver, args, span)) ?? unmodelled();
}

function callPlain(
  m: Machine,
  name: string,
  receiver: Value | undefined,
  args: Arguments,
  span: Span,
): Value | undefined {
  const [first = UNDEFINED, ...rest] = args.values;
  const site = { span, operands: args.expressions };
  const test = /^(Number\.)?(isFinite|isNaN|isInteger|isSafeInteger)$/.exec(name);
  if (test) return testNumber(m, test[2], first, !test[1], site);
  const [holder, method] = name.split(".");
  if (TYPED_ARRAYS.has(holder) && (method === "from" || method === "of")) {
    const plain = callPlain(m, `Array.${method}`, undefined, args, span);
    return plain && collect(m, span, [{ value: plain, spread: true }], holder);
  }
  switch (name) {
    case "Number":
      return args.values.length === 0 ? m.terms.exactly(0) : toNumber(m, first, span);
    case "Boolean":
      return booleanValue(truthOf(m, first, site));
    case "String":
    case "BigInt":
      mayThrow(m, span);
      return { kind: "text", causes: differences(m, first, span) };
    case "Array":
      mayThrow(m, span);
      return newArray(m, args, span);
    case "arrayLike":
      return arrayLike(m, args, span);
    case "Array.isArray":
      return split(m, first, (each) => booleanValue(isArray(each)));
    case "Object.freeze":
      return split(m, first, (each) => {
        if (each.kind === "reference" && !each.family.frozen) m.marked.push(each.family.age);
        if (each.kind === "reference") each.family.frozen = true;
        return each;
      });
    case "Function.prototype.call":
      return receiver && callValue(m, receiver, first, { values: rest }, span);
    default: {
      const fn = m.options.prelude(name);
      return fn && callFunction(m, { kind: "closure", fn, scope: m.outermost }, UNDEFINED, args, span);
    }
  }
}

function isArray(value: Value): ReturnType<typeof known> {
  if (value.kind === "opaque") return unknown(value.causes);
  if (value.kind !== "reference") return known(false);
  const { kind, typed, perhapsTyped, input } = value.family;
  const isUnsure = perhapsTyped.length > 0 || (input && (kind !== "array" || input.shape.optional));
  return isUnsure ? (input?.answer("array", value.indices) ?? unknown()) : known(kind === "array" && !typed);
}

export function constructBuiltIn(m: Machine, name: string, args: Arguments, span: Span): Value {
  if (!args.spread && name === "Array") return newArray(m, args, span);
  if (!args.spread && TYPED_ARRAYS.has(name)) return newTypedArray(m, name, args, span);
  // An error keeps its `cause`, and runs the `toString` of its message.
  const isPlainMessage = args.values.length <= 1 && !args.values.some((value) => holdsCode(m.state, value));
  if (name.endsWith("Error") && isPlainMessage && !args.spread) return m.unsupported(span, "an error object");
  return callUnknown(m, m.unsupported(span, `\`new ${name}\``), [], args, span);
}
