import { operation } from "../../rules/operations/table";
import type { Span } from "../../text/span";
import type { Native } from "./built-ins";
import { call } from "./calls";
import type { Machine } from "./machine";
import { ABANDONED } from "./meter";
import { type ArrayValue, BuiltIn, Closure, isArray, isNumber, type Value } from "./values";

const INTEGER_ARRAYS: Record<string, { of(value: number): ArrayLike<number> } | undefined> = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
};

const FLOAT_ARRAYS = new Map([
  ["Float64Array", undefined],
  ["Float32Array", "fround"],
  ["Float16Array", "f16round"],
]);

const TYPED_ARRAYS = [...FLOAT_ARRAYS.keys(), ...Object.keys(INTEGER_ARRAYS), "Uint8ClampedArray"];

/** What a typed array holds once `value` is stored into it. */
export function storedIn<N>(machine: Machine<N>, typed: string, value: Value<N>, span: Span): N {
  const { numbers } = machine;
  const number = machine.number(value);
  if (FLOAT_ARRAYS.has(typed)) {
    const narrowing = FLOAT_ARRAYS.get(typed);
    return narrowing ? machine.apply(operation(narrowing), [number], span, true) : number;
  }
  if (typed === "Uint8ClampedArray") {
    // It rounds half to even, so all that matters of the fraction is its side of one half.
    const whole = numbers.toDouble(numbers.apply(operation("floor"), [number], true));
    const half = numbers.fromDouble(whole + 0.5);
    const side = machine.compare("<", number, half, span) ? -1 : Math.sign(numbers.compare(number, half));
    return numbers.fromDouble(Uint8ClampedArray.of(whole + 0.5 + side / 4)[0]);
  }
  const integers = INTEGER_ARRAYS[typed];
  if (!integers) throw ABANDONED;
  const wrapped = machine.apply(operation("bitOr"), [number, machine.zero], span, true);
  return numbers.fromDouble(integers.of(numbers.toDouble(wrapped))[0]);
}

export function arrayMethod<N>(machine: Machine<N>, array: ArrayValue<N>, name: string): Value<N> {
  const path = `Array.prototype.${name}`;
  if (!(name in (array.typed ? Float64Array : Array).prototype)) throw ABANDONED;
  if (ARRAY_NATIVES.has(path)) return new BuiltIn(path);
  const method = machine.prelude(path);
  if (!method) throw ABANDONED;
  return new Closure(method, undefined);
}

function arrayOfLength<N>(machine: Machine<N>, length: Value<N>, typed: string | undefined): ArrayValue<N> {
  const count = machine.integer(machine.number(length));
  if (count === undefined || count < 0) throw ABANDONED;
  // Paid for before it is made, since it may have 2³¹ elements.
  machine.meter.charge(count);
  const elements = new Array<Value<N>>(count);
  return machine.array(typed ? elements.fill(machine.zero) : elements, typed);
}

function typedCopy<N>(machine: Machine<N>, typed: string, source: Value<N>, span: Span): ArrayValue<N> {
  const elements = Array.from(elementsOf(source), (element) => storedIn(machine, typed, element, span));
  return machine.array(elements, typed);
}

export function elementsOf<N>(array: Value<N>): Value<N>[] {
  if (!isArray(array)) throw ABANDONED;
  return array.elements;
}

const newArray: Native = (machine, _, args) =>
  args.length === 1 && isNumber(args[0]) ? arrayOfLength(machine, args[0], undefined) : machine.array(args);

const sort: Native = (machine, array, [comparator], span) => {
  // With no comparator, a plain array is sorted as text.
  if (!isArray(array) || (comparator === undefined && !array.typed)) throw ABANDONED;
  array.elements.sort((a, b) => {
    machine.meter.charge(1);
    const [left, right] =
      comparator === undefined ? [a, b] : [call(machine, comparator, undefined, [a, b], span), machine.zero];
    const order = machine.numbers.compare(machine.number(left), machine.number(right));
    if (Number.isNaN(order)) throw ABANDONED;
    machine.compare("<", machine.number(left), machine.number(right), span);
    return order;
  });
  return array;
};

function inserting(method: "push" | "unshift"): Native {
  return (machine, array, args) => {
    const elements = elementsOf(array);
    machine.meter.charge(args.length + (method === "unshift" ? elements.length : 0));
    for (const value of method === "push" ? args : args.toReversed()) elements[method](value);
    machine.noteLength(elements.length);
    return machine.numbers.fromDouble(elements.length);
  };
}

function typedNatives(typed: string): [string, Native][] {
  const create: Native = (machine, _, [source = machine.zero], span) =>
    isArray(source) ? typedCopy(machine, typed, source, span) : arrayOfLength(machine, source, typed);
  const from: Native = (machine, _, args, span) => {
    const plain = machine.prelude("Array.from");
    return typedCopy(
      machine,
      typed,
      call(machine, plain && new Closure(plain, undefined), undefined, args, span),
      span,
    );
  };
  return [
    [`new ${typed}`, create],
    [`${typed}.from`, from],
    [`${typed}.of`, (machine, _, args, span) => typedCopy(machine, typed, machine.array(args), span)],
  ];
}

export const ARRAY_NATIVES = new Map<string, Native>([
  ["Array", newArray],
  ["new Array", newArray],
  ["Array.of", (machine, _, args) => machine.array(args)],
  [
    "arrayLike",
    (machine, _, [model, length]) => arrayOfLength(machine, length, isArray(model) ? model.typed : undefined),
  ],
  ["Array.prototype.push", inserting("push")],
  ["Array.prototype.unshift", inserting("unshift")],
  ["Array.prototype.pop", (_, array) => elementsOf(array).pop()],
  ["Array.prototype.shift", (_, array) => elementsOf(array).shift()],
  ["Array.prototype.sort", sort],
  ...TYPED_ARRAYS.flatMap(typedNatives),
]);
