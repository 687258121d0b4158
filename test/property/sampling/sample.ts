// One choice of inputs, and the arguments that it makes for each run.
import type { Anything } from "../oracle/machine";
import { add, divide, multiply, toDouble, type Value } from "../oracle/real";
import { shortestSpelling } from "../oracle/text";
import { NUMBER, type Shape } from "./shape";
import type { Axis } from "./space";
import type { Subject } from "./subject";

export interface Coordinate {
  axis: Axis;
  value: number;
  /** From −1 to 1: how much of its allowed error the input carries, and which way. */
  skew: number;
  /** Stands in for `skew` where the exact value is given. */
  exact?: Value;
}

export interface Sample {
  /** A name that ends in `?` decides whether an optional input is there, and one in `!` is a boolean. */
  coordinates: Map<string, Coordinate>;
  /** Two parameters that are given one and the same object. */
  alias?: [string, string];
  /** Whether the functions that change the module's state have been called. */
  isLater?: boolean;
  /** See `ComputedMachine`. */
  sloppiness: number;
}

/** Gives a coordinate by name, choosing it first if need be. With `member`, it decides whether the input is of that shape. */
export type Lookup = (name: string, typed?: string, member?: Shape) => Coordinate;

export function exactValue({ axis, value, skew, exact }: Coordinate): Value {
  if (exact !== undefined) return exact;
  if (axis.decimal) return shortestSpelling(value);
  // An input that is declared whole is whole in the exact run too.
  if (skew === 0 || axis.integer || axis.rp === 0 || axis.ap === 0) return value + 0;
  const share = skew * (1 - 1e-12);
  if (axis.rp === Infinity) return add(value, share * axis.ap);
  const ratio = add(1, Math.expm1(Math.abs(share) * axis.rp));
  const scaled = share > 0 ? multiply(value, ratio) : divide(value, ratio);
  return Math.abs(toDouble(add(scaled, -value))) < axis.ap ? scaled : add(value, Math.sign(value) * share * axis.ap);
}

export type View = "computed" | "exact" | "computed, held exactly";

/** Where the classes of the inputs come from: the program's module, and the globals that it sees. */
export interface Realm {
  module?: Anything;
  globals?: Anything;
}

/** The value of each parameter, by name and in order. */
export function buildInputs(
  subject: Subject,
  lookup: Lookup,
  view: View,
  { module, globals }: Realm = {},
): Record<string, Anything> {
  const construct = (kind: string, from: unknown) => new (globals?.[kind] ?? (globalThis as Anything)[kind])(from);
  const membersOf = (shape: Shape): number => (shape.kind === "either" ? 1 + membersOf(shape.rest) : 1);
  function build(shape: Shape, name: string, typed?: string): unknown {
    switch (shape.kind) {
      case "number":
        return view === "exact" ? exactValue(lookup(name, typed)) : lookup(name, typed).value;
      case "boolean":
        return lookup(`${name}!`).value === 1;
      case "constant":
        return shape.value;
      case "numeral":
        if (lookup(`${name}?`).value === 1 || lookup(`${name}??`).value === 1) return String(lookup(name).value);
        return lookup(`${name}!`).value === 1 ? "Infinity" : "none";
      case "optional":
        return lookup(`${name}?`).value === 1 ? build(shape.inner, name) : undefined;
      case "either": {
        const isFirst = lookup(`${name}${"?".repeat(membersOf(shape))}`, undefined, shape.first).value === 1;
        return build(isFirst ? shape.first : shape.rest, name);
      }
      case "Map":
      case "Set": {
        const items = build({ kind: "array", element: NUMBER }, name) as unknown[];
        return construct(shape.kind, shape.kind === "Set" ? items : items.map((item, at) => [`k${at}`, item]));
      }
      case "Date":
        return construct("Date", lookup(name).value % 8e15);
      case "tuple":
        return shape.items.map((item, index) => build(item, `${name}[${index}]`));
      case "array": {
        const length = shape.length ?? lookup(`${name}.length`).value;
        const items = Array.from({ length }, (_, index) => build(shape.element, `${name}[${index}]`, shape.typed));
        return shape.typed ? construct(shape.typed, items) : items;
      }
      case "object": {
        const object =
          module && shape.className ? Object.create(subject.findClass(module, shape.className).prototype) : {};
        for (const [field, inner] of Object.entries(shape.fields)) object[field] = build(inner, `${name}.${field}`);
        return object;
      }
    }
  }
  const names = subject.parameters.map(({ name }) => name.replace("...", ""));
  return Object.fromEntries(names.map((name, index) => [name, build(subject.parameters[index].shape, name)]));
}

export function inputsOf(subject: Subject, sample: Sample, view: View, realm?: Realm): Record<string, Anything> {
  const inputs = buildInputs(subject, (name) => sample.coordinates.get(name)!, view, realm);
  if (sample.alias) inputs[sample.alias[1]] = inputs[sample.alias[0]];
  return inputs;
}

export function callWith(subject: Subject, callee: Anything, inputs: Record<string, Anything>): Anything {
  const operands = subject.parameters
    .filter(({ name }) => name !== "this")
    .flatMap(({ name }) => (name.startsWith("...") ? inputs[name.slice(3)] : [inputs[name]]));
  return callee.apply(inputs.this, operands);
}

export function describeSample(subject: Subject, sample: Sample): string {
  const show = (_: string, x: Anything) =>
    Object.is(x, -0) ? "-0" : x instanceof Object && Symbol.iterator in x ? [...(x as Anything)] : x;
  const skews = [...sample.coordinates].filter(([, coordinate]) => exactValue(coordinate) !== coordinate.value);
  return [
    JSON.stringify(inputsOf(subject, sample, "computed"), show),
    ...skews.slice(0, 8).map(([name, at]) => `exact ${name} is off by ${toDouble(add(exactValue(at), -at.value))}`),
    ...(sample.alias ? [`${sample.alias.join(" and ")} are one object`] : []),
    ...(sample.isLater ? ["after the later changes"] : []),
    ...(sample.sloppiness ? ["Math errs by all that is allowed"] : []),
  ].join("; ");
}
