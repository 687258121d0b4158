import { TYPED_ARRAYS } from "../../ir/typed-arrays";
import { operation } from "../../rules/operations/table";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { ABANDONED } from "../base/meter";
import type { Context, Invocation } from "../runtime/context";
import { type ArrayValue, BuiltIn, Closure, isArray, isNumber, type Value } from "../runtime/values";

/** A built-in function that the prelude cannot express. */
export type Native = <N>(context: Context<N>, invocation: Invocation<N>) => Value<N>;

/** What a typed array holds once `value` is stored into it. */
function storedIn<N>(context: Context<N>, typed: string, value: Value<N>, span: Span): N {
  const { numbers } = context;
  const number = context.number(value);
  const { format, rounds, integers, clamps } = TYPED_ARRAYS.get(typed) ?? {};
  if (format) return rounds ? context.apply(operation(rounds), [number], span, true) : number;
  if (!integers) throw ABANDONED;
  if (clamps) {
    // It rounds half to even, so all that matters of the fraction is how it compares with one half.
    const whole = numbers.toDouble(numbers.apply(operation("floor"), [number], true));
    const half = numbers.fromDouble(whole + 0.5);
    const order = context.compare("<", number, half, span) ? -1 : Math.sign(numbers.compare(number, half));
    return numbers.fromDouble(Uint8ClampedArray.of(whole + 0.5 + order / 4)[0]);
  }
  const int32 = numbers.toDouble(context.apply(operation("bitOr"), [number, context.run.zero], span, true));
  const modulus = integers.hi - integers.lo + 1;
  return numbers.fromDouble(int32 - modulus * Math.floor((int32 - integers.lo) / modulus));
}

export function readElement<N>(context: Context<N>, array: ArrayValue<N>, key: N): Value<N> {
  const index = context.integer(key);
  if (index === undefined) return undefined;
  const element = array.elements[index];
  if (element === undefined && index >= 0 && !(index in array.elements)) {
    // The real `map`, `reduce` and their like skip a hole; those of the prelude would visit it.
    const { fn } = context.frame;
    if (fn?.span.file === BUILT_IN_FILE && fn.name !== "Array.from" && !fn.name.endsWith("(get)")) throw ABANDONED;
  }
  return element;
}

export function writeElement<N>(
  context: Context<N>,
  array: ArrayValue<N>,
  key: Value<N>,
  value: Value<N>,
  span: Span,
): void {
  const { elements, typed } = array;
  const setsLength = key === "length" && !typed;
  const position = setsLength ? value : key;
  const index = isNumber(position) ? context.integer(position) : undefined;
  if (index === undefined || index < 0) throw ABANDONED;
  if (typed) {
    if (index < elements.length) elements[index] = storedIn(context, typed, value, span);
    return;
  }
  context.meter.charge(Math.max(0, index - elements.length));
  if (setsLength) elements.length = index;
  else elements[index] = value;
  context.noteLength(elements.length);
}

export function preludeFunction<N>(context: Context<N>, path: string): Closure<N> | undefined {
  const written = context.run.subject.prelude(path);
  return written?.kind === "function" ? new Closure(written.function) : undefined;
}

export function arrayMethod<N>(context: Context<N>, array: ArrayValue<N>, name: string): Value<N> {
  const path = `Array.prototype.${name}`;
  if (!(name in (array.typed ? Float64Array : Array).prototype)) throw ABANDONED;
  const method = ARRAY_NATIVES.has(path) ? new BuiltIn(path) : preludeFunction(context, path);
  if (!method) throw ABANDONED;
  return method;
}

function arrayOfLength<N>(context: Context<N>, length: Value<N>, typed?: string): ArrayValue<N> {
  const count = context.integer(context.number(length));
  if (count === undefined || count < 0) throw ABANDONED;
  // Paid for before it is made, since it may have 2³¹ elements.
  context.meter.charge(count);
  const elements = new Array<Value<N>>(count);
  return context.array(typed ? elements.fill(context.run.zero) : elements, typed);
}

export function elementsOf<N>(array: Value<N>): Value<N>[] {
  if (!isArray(array)) throw ABANDONED;
  return array.elements;
}

/** For a method that writes, and so throws on a frozen array. */
function writableElementsOf<N>(array: Value<N>): Value<N>[] {
  if (isArray(array) && array.isFrozen) throw ABANDONED;
  return elementsOf(array);
}

const newArray: Native = (context, { args }) =>
  args.length === 1 && isNumber(args[0]) ? arrayOfLength(context, args[0]) : context.array(args);

const sort: Native = (context, { receiver: array, args: [comparator], span }) => {
  // With no comparator, a plain array is sorted as text.
  if (!isArray(array) || (comparator === undefined && !array.typed)) throw ABANDONED;
  writableElementsOf(array).sort((a, b) => {
    context.meter.charge(1);
    const [left, right] =
      comparator === undefined ? [a, b] : [context.call(comparator, { args: [a, b], span }), context.run.zero];
    const order = context.numbers.compare(context.number(left), context.number(right));
    if (Number.isNaN(order)) throw ABANDONED;
    context.compare("<", context.number(left), context.number(right), span);
    return order;
  });
  return array;
};

function inserting(method: "push" | "unshift"): Native {
  return (context, { receiver, args }) => {
    const elements = writableElementsOf(receiver);
    context.meter.charge(args.length + (method === "unshift" ? elements.length : 0));
    for (const value of method === "push" ? args : args.toReversed()) elements[method](value);
    context.noteLength(elements.length);
    return context.numbers.fromDouble(elements.length);
  };
}

function typedNatives(typed: string): [string, Native][] {
  const copy = <N>(context: Context<N>, source: Value<N>, span: Span): Value<N> => {
    const elements = Array.from(elementsOf(source), (element) => storedIn(context, typed, element, span));
    return context.array(elements, typed);
  };
  const create: Native = (context, { args: [source = context.run.zero], span }) =>
    isArray(source) ? copy(context, source, span) : arrayOfLength(context, source, typed);
  const from: Native = (context, { args, span }) =>
    copy(context, context.call(preludeFunction(context, "Array.from"), { args, span }), span);
  return [
    [`new ${typed}`, create],
    [`${typed}.from`, from],
    [`${typed}.of`, (context, { args, span }) => copy(context, context.array(args), span)],
  ];
}

const arrayLike: Native = (context, { args: [model, length] }) =>
  arrayOfLength(context, length, isArray(model) ? model.typed : undefined);

export const ARRAY_NATIVES = new Map<string, Native>([
  ["Array", newArray],
  ["new Array", newArray],
  ["Array.of", (context, { args }) => context.array(args)],
  ["arrayLike", arrayLike],
  ["Array.prototype.push", inserting("push")],
  ["Array.prototype.unshift", inserting("unshift")],
  ["Array.prototype.pop", (_, { receiver }) => writableElementsOf(receiver).pop()],
  ["Array.prototype.shift", (_, { receiver }) => writableElementsOf(receiver).shift()],
  ["Array.prototype.sort", sort],
  ...[...TYPED_ARRAYS.keys()].flatMap(typedNatives),
]);
