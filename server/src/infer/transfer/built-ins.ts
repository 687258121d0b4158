// The globals of JavaScript that the analysis knows.
import { hostValue } from "../../ir/host-values";
import type { Reader } from "../../ir/text-methods";
import { TYPED_ARRAYS } from "../../ir/typed-arrays";
import { MATH_CONSTANTS, NUMBER_CONSTANTS } from "../../numeric/exact";
import { INPUT_SHAPE } from "../../rules/assumptions";
import { exactNumber, knownValue, top } from "../../rules/judgement";
import { range } from "../../rules/range";
import type { Span } from "../../text/span";
import { causeAt, unsupported } from "../context/context";
import { type Condition, known, not, unknown } from "../domain/condition";
import { alternativesOf, booleanValue, inputOf, isString, UNDEFINED, type Value } from "../domain/values";
import { mayThrow, split } from "../flow/branch";
import { holdsCode } from "../heap/escape";
import { isShownToBe } from "../heap/input-numbers";
import { readNumber } from "../numbers/text";
import { arrayLike, collect, isArrayLike, listed, newArray, newTypedArray, notIterable } from "./array-making";
import { callArrayMethod, callPrelude } from "./array-methods";
import { fromBigint, isBigint, toBigint } from "./bigints";
import { asText, toNumber, truthOf, typeOf, written } from "./conversions";
import { isOfPrelude, timeOf } from "./elements";
import type { Arguments, Evaluator } from "./evaluator";
import { mayRunCode } from "./implicit-calls";
import { callMath, infinity, takenForNumber, testNumber } from "./math";
import { readMember } from "./members";
import { assignFields, deepCopy } from "./object-literals";
import { hasKey, keysOf } from "./tables";
import { callTextMethod } from "./text";
import { callUnknown, giveUp, passedIn } from "./unknown-code";

const NAMESPACES = /^(Math|Number|Array|Object|JSON|Date|Map|Set|ArrayBuffer|DataView|console|performance)$/;
const FUNCTIONS =
  /^(isNaN|isFinite|parseFloat|parseInt|String|Boolean|BigInt|Symbol|structuredClone|arrayLike|listOf|enumerableKeys|(Range|Type|Syntax)?Error)$/;
/** They change nothing that the program can see, and their results are not modelled. */
const HARMLESS =
  /^(console\.\w+|JSON\.(stringify|parse)|(Number\.)?parse(Float|Int)|performance\.now|Object\.is|Symbol)$/;

const UNLIKE_FOR_TYPED = /^Array\.prototype\.(map|filter|slice|concat|sort|toSorted|toReversed|with)$/;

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
  const exists = name in Object(hostValue(holder)) || path === "Math.f16round";
  const isBorrowable =
    name === "prototype"
      ? holder === "Array" || holder === "Object"
      : !holder.endsWith("prototype") || (name !== "constructor" && typeof hostValue(path) === "function");
  return exists && isBorrowable ? { kind: "built-in", name: path } : unsupported(cx, span, `\`${path}\``);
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
    return callOn(cx, receiver, args.values[0] ?? UNDEFINED, { values: args.values.slice(1) }, span);
  if (name === "Function.prototype.apply" && receiver && !args.spread) return apply(cx, receiver, args.values, span);
  if (name.startsWith("Object.prototype.") && receiver && !args.spread)
    return callObjectMethod(cx, name, receiver, args, span) ?? unmodelled();
  if (name.endsWith("Error")) return constructBuiltIn(cx, name, args, span);
  const method = /^(Number|String)\.prototype\.(\w+)$/.exec(name)?.[2];
  if (method && receiver) return callTextMethod(cx, method, receiver, args, span) ?? unmodelled();
  if (HARMLESS.test(name) && !callsBack(cx, name, args)) {
    const unknownResult = (): Value => {
      if (!name.startsWith("console.")) mayThrow(cx, span);
      return unsupported(cx, span, `a call of \`${name}\``);
    };
    const reader = /^(?:Number\.)?(parseFloat|parseInt)$/.exec(name)?.[1] as Reader | undefined;
    return reader && !args.spread ? parse(cx, reader, args.values, span, unknownResult) : unknownResult();
  }
  return (args.spread ? undefined : callPlain(cx, name, args, span)) ?? unmodelled();
}

/** Whether one of the harmless built-ins may run code that it is given. */
function callsBack(cx: Evaluator, name: string, args: Arguments): boolean {
  const all = passedIn(args);
  const mayBeFunction = (value: Value): boolean =>
    value.kind === "opaque" || ["undeclared", "other"].includes(inputOf(value)?.shape.kind ?? "");
  const callback = args.values[1] ?? args.spread ?? UNDEFINED;
  if (name.startsWith("JSON.") && (alternativesOf(callback).some(mayBeFunction) || holdsCode(cx.state, callback)))
    return true;
  const [first] = all;
  const format = name.startsWith("console.") && first?.kind === "constant" ? (first.value ?? "") : "";
  if (format.includes("%j") && all.some((value) => mayRunCode(cx, value, "toJSON"))) return true;
  const onlyLooks = /^(console|Object)\./.test(name) && !/%[sdif]/.test(format);
  const method = name === "JSON.stringify" ? "toJSON" : onlyLooks ? undefined : "toString";
  return all.some((value) => mayRunCode(cx, value, method));
}

function parse(
  cx: Evaluator,
  reader: Reader,
  [given = UNDEFINED, radix]: readonly Value[],
  span: Span,
  otherwise: () => Value,
): Value {
  // A number is written with enough digits to be read back as it was.
  const ofNumber = (value: Value): Value | undefined =>
    reader === "parseFloat" ? takenForNumber(cx, value) : undefined;
  const text = asText(cx, given, span);
  const isInTens = radix !== undefined && radix.kind === "literal" && knownValue(radix.given) === 10;
  if (reader === "parseInt" && radix && !isInTens) return otherwise();
  const how = reader === "parseInt" && isInTens ? "parseInt10" : reader;
  return ofNumber(text) ?? split(cx, text, (each) => ofNumber(each) ?? readNumber(cx, each, how, span) ?? otherwise());
}

function callPlain(cx: Evaluator, name: string, args: Arguments, span: Span): Value | undefined {
  const [passed = UNDEFINED] = args.values;
  const first = name === "Number" || name === "BigInt" ? asText(cx, passed, span) : passed;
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
      // Code converts an input of no declared type because it may be text.
      cx.state.relyOn(
        inputOf(first)?.shape.kind === "undeclared" && !isShownToBe(cx.state, first, "number") && INPUT_SHAPE,
      );
      if (alternativesOf(first).some(isBigint))
        return split(cx, first, (each) => (isBigint(each) ? fromBigint(cx, each, span) : toNumber(cx, each, span)));
      return args.values.length === 0 ? cx.terms.exactly(0) : toNumber(cx, timeOf(cx, first), span);
    case "Boolean":
      return booleanValue(truthOf(cx, first, site));
    case "String":
    case "BigInt":
      mayThrow(cx, span);
      return name === "String" ? written(cx, first, span) : toBigint(cx, first, span);
    case "Date.now":
      return cx.terms.leaf(exactNumber(range(0, 8.64e15, 0, 1)), span);
    case "listOf":
      return split(cx, first, (each) => {
        const isCollection = each.kind === "reference" && isOfPrelude(each.object) && !each.object.escaped;
        return isCollection
          ? cx.call(readMember(cx, each, { kind: "constant", value: "(all)" }, { span }), each, { values: [] }, span)
          : each;
      });
    case "Object.keys":
    case "enumerableKeys":
      return keysOf(cx, first, span, name !== "Object.keys");
    case "Object.hasOwn":
      return callObjectMethod(cx, "Object.prototype.hasOwnProperty", first, { values: args.values.slice(1) }, span);
    case "Object.assign":
      return assignFields(cx, args.values, span);
    case "structuredClone":
      mayThrow(cx, span);
      return args.values.length === 1 ? deepCopy(cx, first, span) : undefined;
    case "ArrayBuffer.isView":
      return split(cx, first, (each) => booleanValue(isArray(each, "view")));
    case "Array":
      mayThrow(cx, span);
      return newArray(cx, args, span);
    case "arrayLike":
      return arrayLike(cx, args, span);
    case "Array.isArray":
      return split(cx, first, (each) => booleanValue(isArray(each, "array")));
    case "Object.freeze":
      return split(cx, first, (each) => {
        const holder = each.kind === "closure" ? each.properties : each;
        if (holder?.kind === "reference" && !holder.object.frozen) cx.heap.noteChange(holder.object.age);
        if (holder?.kind === "reference") holder.object.frozen = true;
        return each;
      });

    default:
      return callPrelude(cx, name, UNDEFINED, args, span);
  }
}

/** `Array.isArray`, or `ArrayBuffer.isView`, which is true of typed arrays. */
export function isArray(value: Value, question: "array" | "view"): Condition {
  if (value.kind === "opaque") return unknown(value.causes);
  if (value.kind !== "reference") return known(false);
  const { kind, typed, perhapsTyped, input, replaced } = value.object;
  if (replaced) return unknown(replaced);
  const shape = input?.shapeAt(value.indices);
  if (shape && ["number", "text", "boolean"].includes(shape.kind)) return known(false);
  // One of a union of arrays is either plain or typed.
  if (question === "view" && shape?.kind === "array" && shape.mayBeView && !shape.optional && !shape.unsettled)
    return not(isArray(value, "array"));
  const isUnsure =
    perhapsTyped.length > 0 ||
    (shape && (kind !== "array" || shape.optional || shape.unsettled || (shape.kind === "array" && shape.mayBeView)));
  return isUnsure
    ? (input?.answer(question, value.indices) ?? unknown())
    : known(kind === "array" && !typed === (question === "array"));
}

/** A method that is borrowed from arrays makes a plain one of a typed array, and sorts it as text. */
function callOn(cx: Evaluator, callee: Value, receiver: Value, args: Arguments, span: Span): Value {
  const isTyped = (value: Value): boolean =>
    value.kind === "reference" && (!!value.object.typed || value.object.perhapsTyped.length > 0);
  const isBorrowed = (names: RegExp): boolean =>
    alternativesOf(callee).some((each) => each.kind === "built-in" && names.test(each.name));
  if (!isBorrowed(UNLIKE_FOR_TYPED) || !alternativesOf(receiver).some(isTyped))
    return cx.call(callee, receiver, args, span);
  if (callee.kind !== "built-in" || !isBorrowed(/\.(slice|filter)$/))
    return giveUp(cx, span, "a method of arrays that is called on a typed array", [receiver, ...passedIn(args)]);
  return callBuiltIn(cx, "Array.from", undefined, { values: [cx.call(callee, receiver, args, span)] }, span);
}

function apply(
  cx: Evaluator,
  callee: Value,
  [receiver = UNDEFINED, list = UNDEFINED]: readonly Value[],
  span: Span,
): Value {
  return split(cx, list, (each) => {
    const values = each.kind === "constant" && !isString(each) ? [] : listed(cx, each, span);
    if (values) return callOn(cx, callee, receiver, { values }, span);
    const isThere = isArrayLike(each) && !each.object.input?.shapeAt(each.indices).optional;
    return isThere
      ? callOn(cx, callee, receiver, { values: [], spread: each }, span)
      : notIterable(cx, each, [callee, receiver], span);
  });
}

function callObjectMethod(
  cx: Evaluator,
  name: string,
  receiver: Value,
  { values }: Arguments,
  span: Span,
): Value | undefined {
  const answer = name.endsWith(".hasOwnProperty") && hasKey(cx, receiver, values[0] ?? UNDEFINED, span, true);
  if (answer) return booleanValue(answer);
  if (!name.endsWith(".toString")) return undefined;
  const tagged = (tag: string): Value => ({ kind: "constant", value: `[object ${tag}]` });
  return split(cx, receiver, (each) => {
    const type = typeOf(cx, each);
    if (each.kind === "opaque" || (each.kind === "reference" && each.object.escaped))
      return giveUp(cx, span, "the tag of an unknown value", [each]);
    const object = each.kind === "reference" ? each.object : undefined;
    // A class may have a getter for `Symbol.toStringTag`.
    if (object?.class && !isOfPrelude(object)) giveUp(cx, span, "the tag of an instance", [each]);
    const isArrayOrNot =
      object && !object.class && !object.typed && !object.unknownContents ? isArray(each, "array") : undefined;
    if (isArrayOrNot?.kind === "constant" && (isArrayOrNot.value || !object!.input))
      return tagged(isArrayOrNot.value ? "Array" : "Object");
    if (type.kind === "constant" && /^(number|string|boolean)$/.test(type.value!))
      return tagged(type.value![0].toUpperCase() + type.value!.slice(1));
    return each.kind === "closure" && !each.fn.deferred
      ? tagged("Function")
      : { kind: "text", of: "string", causes: object?.input?.outside };
  });
}

export function constructBuiltIn(cx: Evaluator, name: string, args: Arguments, span: Span): Value {
  if (!args.spread && name === "Array") return newArray(cx, args, span);
  if (!args.spread && TYPED_ARRAYS.has(name)) return newTypedArray(cx, name, args, span);
  // An error keeps its `cause`, and runs the `toString` of its message.
  const isPlainMessage = args.values.length <= 1 && !args.values.some((value) => mayRunCode(cx, value, "toString"));
  if (name.endsWith("Error") && isPlainMessage && !args.spread) return unsupported(cx, span, "an error object");
  return callUnknown(cx, unsupported(cx, span, `\`new ${name}\``), [], args, span);
}
