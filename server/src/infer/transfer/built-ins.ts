// The globals of JavaScript that the analysis knows.
import { TYPED_ARRAYS } from "../../ir/typed-arrays";
import { MATH_CONSTANTS, NUMBER_CONSTANTS } from "../../numeric/exact";
import { top } from "../../rules/judgement";
import type { Span } from "../../text/span";
import { causeAt, unsupported } from "../context/context";
import { type Condition, known, unknown } from "../domain/condition";
import { booleanValue, UNDEFINED, type Value } from "../domain/values";
import { mayThrow, split } from "../flow/branch";
import { holdsCode } from "../heap/escape";
import { arrayLike, collect, newArray, newTypedArray } from "./array-making";
import { callArrayMethod } from "./array-methods";
import { differences, toNumber, truthOf } from "./conversions";
import type { Arguments, Evaluator } from "./evaluator";
import { callMath, infinity, testNumber } from "./math";
import { callUnknown } from "./unknown-code";

const NAMESPACES = /^(Math|Number|Array|Object|JSON|Date|console|performance)$/;
const FUNCTIONS =
  /^(isNaN|isFinite|parseFloat|parseInt|String|Boolean|BigInt|Symbol|arrayLike|(Range|Type|Syntax)?Error)$/;
/** They change nothing that the program can see, and their results are not modelled. */
const HARMLESS =
  /^(console\.\w+|JSON\.(stringify|parse)|(Number\.)?parse(Float|Int)|(Date|performance)\.now|Object\.(keys|is)|Symbol)$/;

function notANumber(cx: Evaluator, span: Span): Value {
  const cause = causeAt(cx, "unsupported", span, "This value may be `NaN`, which has no error bound.");
  return cx.terms.leaf(top([cause]), span);
}

export function readGlobal(cx: Evaluator, name: string, span: Span): Value {
  if (name === "Infinity") return infinity(cx, 1, span);
  if (name === "NaN") return notANumber(cx, span);
  if (NAMESPACES.test(name) || FUNCTIONS.test(name) || TYPED_ARRAYS.has(name)) return { kind: "built-in", name };
  return unsupported(cx, span, `the global \`${name}\``);
}

export function builtInMember(cx: Evaluator, holder: string, name: string, span: Span): Value {
  const path = `${holder}.${name}`;
  const digits = holder === "Math" ? MATH_CONSTANTS.get(name) : undefined;
  if (digits) return cx.terms.literal(digits, cx.model, span, path);
  if (holder === "Number") {
    const constant = NUMBER_CONSTANTS.find((each) => each === name);
    if (constant) return cx.terms.exactly(Number[constant]);
    if (name.endsWith("TIVE_INFINITY")) return infinity(cx, name.startsWith("NEGA") ? -1 : 1, span);
    if (name === "NaN") return notANumber(cx, span);
  }
  // Whether a function that is newer than the engine exists cannot be told.
  const exists =
    name in ((globalThis as unknown as Record<string, object | undefined>)[holder] ?? {}) || path === "Math.f16round";
  return exists && name !== "prototype" ? { kind: "built-in", name: path } : unsupported(cx, span, `\`${path}\``);
}

export function callBuiltIn(
  cx: Evaluator,
  name: string,
  receiver: Value | undefined,
  args: Arguments,
  span: Span,
): Value {
  const unmodelled = (): Value =>
    callUnknown(cx, unsupported(cx, span, `\`${name}\``), receiver ? [receiver] : [], args, span);
  if (name.startsWith("Math.")) return callMath(cx, name.slice("Math.".length), args, span) ?? unmodelled();
  if (name.startsWith("Array.prototype."))
    return callArrayMethod(cx, name.slice("Array.prototype.".length), receiver ?? UNDEFINED, args, span);
  if (name === "Function.prototype.call" && receiver && !args.spread)
    return cx.call(receiver, args.values[0] ?? UNDEFINED, { values: args.values.slice(1) }, span);
  if (name.endsWith("Error")) return constructBuiltIn(cx, name, args, span);
  if (HARMLESS.test(name) && !args.values.some((value) => holdsCode(cx.state, value))) {
    const result = unsupported(cx, span, `a call of \`${name}\``);
    if (!name.startsWith("console.")) mayThrow(cx, span);
    return result;
  }
  return (args.spread ? undefined : callPlain(cx, name, args, span)) ?? unmodelled();
}

function callPlain(cx: Evaluator, name: string, args: Arguments, span: Span): Value | undefined {
  const [first = UNDEFINED] = args.values;
  const site = { span, operands: args.expressions };
  const test = /^(Number\.)?(isFinite|isNaN|isInteger|isSafeInteger)$/.exec(name);
  if (test) return testNumber(cx, test[2], first, !test[1], site);
  const [holder, method] = name.split(".");
  if (TYPED_ARRAYS.has(holder) && (method === "from" || method === "of")) {
    const plain = callPlain(cx, `Array.${method}`, args, span);
    return plain && collect(cx, span, [{ value: plain, spread: true }], holder);
  }
  switch (name) {
    case "Number":
      return args.values.length === 0 ? cx.terms.exactly(0) : toNumber(cx, first, span);
    case "Boolean":
      return booleanValue(truthOf(cx, first, site));
    case "String":
    case "BigInt":
      mayThrow(cx, span);
      return { kind: "text", causes: differences(cx, first, span) };
    case "Array":
      mayThrow(cx, span);
      return newArray(cx, args, span);
    case "arrayLike":
      return arrayLike(cx, args, span);
    case "Array.isArray":
      return split(cx, first, (each) => booleanValue(isArray(each)));
    case "Object.freeze":
      return split(cx, first, (each) => {
        if (each.kind === "reference" && !each.object.frozen) cx.heap.noteChange(each.object.age);
        if (each.kind === "reference") each.object.frozen = true;
        return each;
      });

    default: {
      const fn = cx.options.prelude(name);
      return fn && cx.call({ kind: "closure", fn, scope: cx.heap.outermost }, UNDEFINED, args, span);
    }
  }
}

function isArray(value: Value): Condition {
  if (value.kind === "opaque") return unknown(value.causes);
  if (value.kind !== "reference") return known(false);
  const { kind, typed, perhapsTyped, input } = value.object;
  const isUnsure = perhapsTyped.length > 0 || (input && (kind !== "array" || input.shape.optional));
  return isUnsure ? (input?.answer("array", value.indices) ?? unknown()) : known(kind === "array" && !typed);
}

export function constructBuiltIn(cx: Evaluator, name: string, args: Arguments, span: Span): Value {
  if (!args.spread && name === "Array") return newArray(cx, args, span);
  if (!args.spread && TYPED_ARRAYS.has(name)) return newTypedArray(cx, name, args, span);
  // An error keeps its `cause`, and runs the `toString` of its message.
  const isPlainMessage = args.values.length <= 1 && !args.values.some((value) => holdsCode(cx.state, value));
  if (name.endsWith("Error") && isPlainMessage && !args.spread) return unsupported(cx, span, "an error object");
  return callUnknown(cx, unsupported(cx, span, `\`new ${name}\``), [], args, span);
}
