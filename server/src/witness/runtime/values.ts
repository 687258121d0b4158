import type { Binding, ClassIR, FunctionIR } from "../../ir/program";
import type { Operation } from "../../rules/operation";
import { BUILT_IN_FILE } from "../../text/span";

/** Anything with an identity. A run's numbers, of type `N`, are never references. */
export abstract class Reference {
  /** Keeps the type nominal. */
  declare private readonly reference: true;
  declare isFrozen?: true;
  /** It was made by a top level. Its definition may make it too, so identity says nothing. */
  declare isStored?: true;
}

export type Value<N> = N | string | bigint | boolean | null | undefined | Reference;

export class ArrayValue<N> extends Reference {
  /** For an instance of a class that extends `Array`: that class, and its other fields. */
  declare subclass?: ObjectValue<N>;

  constructor(
    /** May have holes, as `Array(n)` does. */
    readonly elements: Value<N>[],
    readonly typed?: string,
  ) {
    super();
  }
}

export class ObjectValue<N> extends Reference {
  readonly fields = new Map<string, Value<N>>();
  /** The optional fields that an input was made without. */
  lacks: readonly string[] = [];

  constructor(
    /** Whether it may have members that we do not know of, as an input may. */
    public open: boolean,
    readonly instanceOf?: ClassValue<N>,
  ) {
    super();
  }
}

/** Up to this length, scanning a list is quicker than a map. */
const SHORT_LIST = 16;
const positions = new WeakMap<readonly Binding[], Map<Binding, number>>();

/** The variables of one block or call. Closures share it, so they see each other's writes. */
export class Scope<N> {
  constructor(
    private readonly declared: readonly Binding[],
    readonly values: Value<N>[],
    readonly parent: Scope<N> | undefined,
    readonly receiver: Value<N>,
    /** For a closure that a top level made: what that left in the variables that it captures. */
    readonly stored?: (binding: Binding) => Binding | undefined,
  ) {}

  /** Where `binding` stands in `values`, or -1. */
  positionOf(binding: Binding): number {
    if (this.declared.length <= SHORT_LIST) return this.declared.indexOf(binding);
    let known = positions.get(this.declared);
    if (!known) positions.set(this.declared, (known = new Map(this.declared.map((each, index) => [each, index]))));
    return known.get(binding) ?? -1;
  }

  nested(declared: readonly Binding[]): Scope<N> {
    return declared.length === 0 ? this : new Scope(declared, [], this, this.receiver);
  }
}

export class Closure<N> extends Reference {
  constructor(
    readonly fn: FunctionIR,
    readonly scope?: Scope<N>,
    /** The properties that this run sets on it; or else those that a top level did, with its prototype. */
    public properties?: ObjectValue<N> | ClassIR,
  ) {
    super();
  }
}

export class ClassValue<N> extends Reference {
  constructor(
    readonly ir: ClassIR,
    readonly scope: Scope<N>,
  ) {
    super();
  }
}

export class Namespace extends Reference {
  constructor(readonly member: (name: string) => Binding | undefined) {
    super();
  }
}

/** Something of JavaScript's own, by its path: `Math`, `Math.sqrt`, `Array.prototype.push`. */
export class BuiltIn extends Reference {
  constructor(
    readonly name: string,
    /** For a function of `Math`. */
    readonly operation?: Operation,
  ) {
    super();
  }
}

export function isNumber<N>(value: Value<N>): value is N {
  return typeof value === "number" || (typeof value === "object" && value !== null && !(value instanceof Reference));
}

export function isArray<N>(value: Value<N>): value is ArrayValue<N> {
  return value instanceof ArrayValue;
}

export function isObject<N>(value: Value<N>): value is ObjectValue<N> {
  return value instanceof ObjectValue;
}

/** What holds its class and its named fields. */
export function objectPartOf<N>(value: Value<N>): ObjectValue<N> | undefined {
  return isArray<N>(value) ? value.subclass : isObject<N>(value) ? value : undefined;
}

/** Whether it is a `Map`, a `Set` or a `Date`. */
export function isOfPrelude<N>(value: Value<N>): value is ObjectValue<N> {
  return isObject<N>(value) && value.instanceOf?.ir.span.file === BUILT_IN_FILE;
}

export function isCallable<N>(value: Value<N>): boolean {
  return value instanceof Closure || value instanceof ClassValue || value instanceof BuiltIn;
}

/** Everything in `value` that is neither array nor object, by its path from `name`: `p.x`, `ps[0].x`. */
export function leavesOf<N>(value: Value<N>, name = ""): Map<string, Value<N>> {
  const leaves = new Map<string, Value<N>>();
  const seen = new Set<Value<N>>();
  const pending: [string, Value<N>][] = [[name, value]];
  for (const [path, part] of pending) {
    if (seen.has(part)) continue;
    if (isArray<N>(part)) {
      seen.add(part);
      part.elements.forEach((element, index) => pending.push([`${path}[${index}]`, element]));
    } else if (isObject<N>(part)) {
      seen.add(part);
      part.fields.forEach((field, key) => pending.push([`${path}.${key}`, field]));
    } else leaves.set(path, part);
  }
  return leaves;
}

/** The numbers among `leavesOf(value)`, found without spelling out their paths. */
export function numbersOf<N>(value: Value<N>): N[] {
  const numbers: N[] = [];
  const holders = new Set<Value<N>>([value]);
  for (const holder of holders) {
    for (const part of isArray<N>(holder) ? holder.elements : isObject<N>(holder) ? holder.fields.values() : []) {
      if (isNumber<N>(part)) numbers.push(part);
      else holders.add(part);
    }
  }
  return numbers;
}
