// What an instrumented program calls. The two subclasses give it the computed and the exact meaning.
import { abandon, isValue, settle } from "./real";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a program may apply an operator to anything
export type Anything = any;

const natives = new Map<string, (a: Anything, b: Anything) => Anything>();

/** The engine's own binary operator. */
export function native(operator: string): (a: Anything, b: Anything) => Anything {
  if (!natives.has(operator)) natives.set(operator, new Function("a", "b", `return a ${operator} b`) as Anything);
  return natives.get(operator)!;
}

/** The value of a claimed variable, at one of the times that a run declared it. */
export interface Probe {
  name: string;
  value: unknown;
  /** A hash of the way that the run took there. */
  path: number;
}

export abstract class Machine {
  probes: Probe[] = [];
  private path = 0;
  /** What happened in this run: the assumptions that it broke, and `nonzero`, `domain` or `overflow`. */
  events = new Set<string>();
  fuel = 0;

  /** The globals that the program sees in place of the engine's. */
  abstract readonly globals: Record<string, unknown>;
  abstract literal(digits: string): unknown;
  abstract binary(operator: string, a: Anything, b: Anything): unknown;
  abstract unary(operator: string, operand: Anything): unknown;
  abstract compare(operator: string, a: Anything, b: Anything): boolean;
  /** `++` and `--`. */
  abstract count(operand: Anything, step: number): unknown;
  /** Something that `switch` can compare with `===`. */
  abstract identity(value: unknown): unknown;
  abstract ordering(comparator: Anything): unknown;
  /** `toFixed`, `toPrecision` or `toString`. */
  abstract write(method: string, value: Anything, ...operands: Anything[]): unknown;

  start(fuel: number): void {
    this.events = new Set();
    this.fuel = fuel;
    this.probes = [];
    this.path = 0;
  }

  /** Notes a statement that is reached, or how a comparison came out. */
  pass<T extends number | boolean>(mark: T): T {
    this.path = Math.imul(this.path, 31) + Number(mark) + 1;
    return mark;
  }

  probe(name: string, value: unknown): void {
    this.probes.push({ name, value, path: this.path });
  }

  spend(): void {
    if (--this.fuel < 0) abandon("it takes too long");
  }

  first<T>(value: T): T {
    return value;
  }

  call(object: unknown, key: unknown, body: (object: unknown, key: unknown) => unknown): unknown {
    return body(object, key);
  }

  read(object: Anything, key: Anything): unknown {
    const value = object[key];
    if (value === undefined && isValue(key)) this.events.add("in-bounds");
    return value;
  }

  /** A write under an index that is not whole misses the elements, as a read would. */
  key(key: unknown): unknown {
    const index = isValue(key) ? settle(key) : 0;
    if (typeof index !== "number" || !Number.isInteger(index) || index < 0) this.events.add("in-bounds");
    return key;
  }

  /** What stands in for an element that is not there. */
  instead(value: unknown): unknown {
    this.events.add("in-bounds");
    return value;
  }

  element(value: unknown): unknown {
    return value === undefined ? this.instead(value) : value;
  }

  typeOf(value: unknown): string {
    return isValue(value) ? "number" : typeof value;
  }
}
