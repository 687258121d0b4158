// Typed arrays whose stores the oracle sees. In the exact run those of floats hold real numbers unrounded.
import { toInt32 } from "./exact-math";
import type { Anything } from "./machine";
import { abandon, compare, Real, toDouble, type Value } from "./real";

const isIndex = (key: string | symbol): key is string => typeof key === "string" && /^[-~\d]|^NaN$/.test(key);

function proxiedArray(convert: (x: Value) => Value) {
  return class ExactArray {
    declare length: number;
    [index: number]: Value;

    /** `cells` are shared with each `subarray`. */
    constructor(
      source: Anything = 0,
      offset?: number,
      private cells: { value: Value }[] = [],
    ) {
      if (offset !== undefined || source instanceof ArrayBuffer) abandon("it reads the bytes of a number");
      const store = (x: unknown) => convert(x instanceof Real ? x : Number(x));
      const sized = source instanceof Real || typeof source === "number";
      const items = sized ? Array(Math.trunc(toDouble(source))).fill(0) : Array.from(source);
      for (const item of items) cells.push({ value: store(item) });
      this.length = cells.length;
      return new Proxy(this, {
        ownKeys: () => Object.keys(cells),
        getOwnPropertyDescriptor: (target, key) => Reflect.getOwnPropertyDescriptor(isIndex(key) ? cells : target, key),
        has: (target, key) => (isIndex(key) ? key in cells : key in target),
        get: (target, key, self) => (isIndex(key) ? cells[key as Anything]?.value : Reflect.get(target, key, self)),
        set(target, key, value) {
          if (!isIndex(key)) return key !== "length" && Reflect.set(target, key, value);
          if (key in cells) cells[key as Anything].value = store(value);
          return true;
        },
      });
    }

    static from(source: Anything, mapper: Anything) {
      return new this(Array.from(source, mapper));
    }

    static of(...items: unknown[]) {
      return new this(items);
    }

    set(source: Anything, offset = 0) {
      if (source.length + offset > this.length) throw new RangeError("offset is out of bounds");
      Array.from<Value>(source).forEach((item, index) => (this[index + offset] = item));
    }

    subarray(start?: number, end?: number) {
      return new ExactArray(0, undefined, this.cells.slice(start, end));
    }

    sort(comparator = compare) {
      this.set(Array.from(this).sort(comparator));
      return this;
    }
  };
}

const BORROWED = "at copyWithin entries every fill find findIndex forEach keys reduce reduceRight reverse some values";

function withArrayMethods(kind: Anything): unknown {
  const methods = Array.prototype as Anything;
  for (const name of [...BORROWED.split(" "), Symbol.iterator]) kind.prototype[name] = methods[name];
  for (const name of ["map", "filter", "slice"]) {
    kind.prototype[name] = function (...operands: unknown[]) {
      return new kind(methods[name].apply(this, operands));
    };
  }
  // `for…in` must not visit them.
  for (const name of Object.keys(kind.prototype)) Object.defineProperty(kind.prototype, name, { enumerable: false });
  return kind;
}

export const typedArray = (convert: (x: Value) => Value) => withArrayMethods(proxiedArray(convert));

const FLOATS = ["Float32Array", "Float64Array"];
const INTEGERS = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array];

export const EXACT_TYPED_ARRAYS: Record<string, Anything> = Object.fromEntries([
  ...FLOATS.map((name) => [name, typedArray((x) => (x === 0 ? 0 : x))]),
  ...INTEGERS.map((kind) => [kind.name, typedArray((x) => new kind([toInt32(x)])[0])]),
]);
