import type { Expression } from "../../ir/expression";
import { identityOf } from "../../ir/program";
import { satisfies } from "../../rules/comparison";
import { ABANDONED } from "../base/meter";
import type { Context } from "../runtime/context";
import { inspected, Opaque, OtherText, UNKNOWN, WrittenNumber } from "../runtime/opaque";
import {
  BuiltIn,
  ClassValue,
  isArray,
  isCallable,
  isNumber,
  isObject,
  isOfPrelude,
  objectPartOf,
  Reference,
  type Value,
} from "../runtime/values";
import { ancestry, asClass, findMember } from "./objects";

export function isNullish<N>(value: Value<N>): value is null | undefined {
  return inspected(value) === null || value === undefined;
}

export function compareValues<N>(
  context: Context<N>,
  { comparator, loose, span }: Expression & { kind: "compare" },
  left: Value<N>,
  right: Value<N>,
): boolean {
  if (isNumber(left) && isNumber(right)) return context.compare(comparator, left, right, span);
  if ((typeof left === "string" || typeof left === "bigint") && typeof right === typeof left) {
    return satisfies(comparator, left < (right as typeof left) ? -1 : Number(left !== right));
  }
  // Two strings are compared letter by letter.
  if ([left, right].some((side) => side instanceof WrittenNumber) && ![left, right].some(isNumber)) throw ABANDONED;
  if (comparator !== "==" && comparator !== "!=") {
    // As in `max < value || max === undefined`. A proof assumes such a read away, so its counterexample must not make one.
    const isMissing = (left === undefined && isNumber(right)) || (right === undefined && isNumber(left));
    if (isMissing && context.run.subject.isDriver) return false;
    return context.compare(comparator, context.number(left), context.number(right), span);
  }
  if (isOtherThan(left, right) || isOtherThan(right, left)) return comparator === "!=";
  const [leftIsNullish, rightIsNullish] = [isNullish(left), isNullish(right)];
  if (loose && (leftIsNullish || rightIsNullish)) return (leftIsNullish === rightIsNullish) === (comparator === "==");
  if (loose && !(left instanceof Reference && right instanceof Reference)) {
    return context.compare(comparator, context.number(left), context.number(right), span);
  }
  // A method is wrapped afresh at each read, so two wrappers say nothing of identity.
  if (left !== right && isCallable(left) && isCallable(right)) throw ABANDONED;
  if (left instanceof Reference && right instanceof Reference && left.isStored !== right.isStored) throw ABANDONED;
  return (left === right) === (comparator === "==");
}

/** Whether `text` is an input that is known not to be `word`. */
function isOtherThan<N>(text: Value<N>, word: Value<N>): boolean {
  if (!(text instanceof OtherText)) return false;
  if (typeof word !== "string") return word === undefined || word === null;
  if (text.words.includes(word)) return true;
  text.meet([word]);
  throw ABANDONED;
}

export function typeOf<N>(value: Value<N>): string {
  if (value instanceof Opaque || value instanceof BuiltIn) throw ABANDONED;
  if (isNumber(value)) return "number";
  return isCallable(value) ? "function" : typeof value;
}

/** `key in object`. */
export function isKeyIn<N>(context: Context<N>, key: Value<N>, object: Value<N>): boolean {
  if (isArray(object) && isNumber(key)) return (context.integer(key) ?? -1) in object.elements;
  if (!isObject(object) || typeof key !== "string" || isOfPrelude(object) || object.fields.get(key) === UNKNOWN)
    throw ABANDONED;
  if (object.fields.has(key) || key in Object.prototype || findMember(context, object.instanceOf, key)) return true;
  if (object.open && !object.lacks.includes(key)) throw ABANDONED;
  return false;
}

export function isInstance<N>(context: Context<N>, value: Value<N>, of: Value<N>): boolean {
  if (value instanceof Opaque) throw ABANDONED;
  if (of instanceof BuiltIn && of.name.endsWith("Array")) return isArray(value) && (value.typed ?? "Array") === of.name;
  of = asClass(context, of);
  if (!(of instanceof ClassValue)) throw ABANDONED;
  // Only a `class` inherits static members from its parent.
  const owners = of.ir.declared ? ancestry(context, of) : [of];
  if (owners.some(({ ir }) => ir.redefinesInstanceOf())) throw ABANDONED;
  const object = objectPartOf(value);
  if (!object?.instanceOf) {
    if (object?.open) throw ABANDONED;
    return false;
  }
  const [wanted, ...line] = [of, ...ancestry(context, object.instanceOf)].map(({ ir }) => ir);
  if (line.some((ir) => identityOf(ir) === identityOf(wanted))) return true;
  if ([wanted, ...line].some(({ identity }) => identity)) throw ABANDONED;
  return false;
}
