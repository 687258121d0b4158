// The exact run: literals are the decimals that were typed, nothing rounds, and exact values decide each branch.
import { clone, exactCollections } from "./collections";
import { EXACT_CONSTANTS, EXACT_MATH, EXACT_OPERATORS, toInt32 } from "./exact-math";
import { type Anything, Machine, native } from "./machine";
import * as real from "./real";
import { isValue, Real, type Value } from "./real";
import { shortestSpelling, Texts, toBigint } from "./text";
import { EXACT_TYPED_ARRAYS } from "./typed-arrays";

let texts = new Texts();
const toValue = (operand: unknown): Value =>
  operand instanceof Real ? operand : typeof operand === "number" ? operand + 0 : texts.read(operand, Number);
const parsers = {
  parseFloat: (text: unknown) => texts.read(text, parseFloat),
  parseInt: (text: unknown, radix?: number) => shortestSpelling(parseInt(text as string, radix)),
};
const isText = (operand: unknown) => typeof operand === "string" || typeof operand === "bigint";
const isInteger = (x: unknown) => isValue(x) && real.isFiniteValue(x) && real.compare(real.floor(x), x) === 0;

const exactMath = Object.create(null);
for (const [name, operation] of Object.entries(EXACT_MATH)) {
  exactMath[name] = (...operands: unknown[]) =>
    operation(...(operands.length || name in { min: 0, max: 0, hypot: 0 } ? operands.map(toValue) : [NaN]));
}
for (const [name, get] of Object.entries(EXACT_CONSTANTS)) Object.defineProperty(exactMath, name, { get });
exactMath.random = () => real.abandon("it draws a random number");

const numberTests: Record<string | symbol, (x: unknown) => boolean> = {
  isInteger,
  isSafeInteger: (x) => isInteger(x) && Math.abs(real.toDouble(x as Value)) < 2 ** 53,
  isFinite: (x) => isValue(x) && real.isFiniteValue(x),
};

export class ExactMachine extends Machine {
  readonly globals = {
    ...EXACT_TYPED_ARRAYS,
    ...exactCollections((key) => this.identity(key)),
    structuredClone: clone,
    Math: exactMath,
    Number: new Proxy(Number, {
      apply: (_, __, [operand]) => toValue(operand),
      get: (target, name) =>
        Reflect.get([numberTests, parsers].find((own) => Object.hasOwn(own, name)) ?? target, name),
    }),
    ...parsers,
    BigInt: toBigint,
    isFinite: (x: unknown) => real.isFiniteValue(toValue(x)),
    isNaN: (x: unknown) => Number.isNaN(toValue(x)),
  };

  private readonly literals = new Map<string, Value>();
  private switchedOn: Real[] = [];

  override start(fuel: number): void {
    super.start(fuel);
    this.switchedOn = [];
    texts = new Texts();
  }

  literal(digits: string): Value {
    if (!this.literals.has(digits)) this.literals.set(digits, real.parseDecimal(digits));
    return this.literals.get(digits)!;
  }

  binary(operator: string, a: Anything, b: Anything): unknown {
    if (isValue(a) && isValue(b)) return EXACT_OPERATORS[operator](a, b);
    if (a === undefined || b === undefined) this.events.add("in-bounds");
    if (typeof a === "bigint" || typeof b === "bigint") return native(operator)(a, b);
    const joins = (x: unknown) => isText(x) || (x instanceof Object && !isValue(x) && !isValue(x.valueOf()));
    if (operator === "+" && (joins(a) || joins(b))) return `${a}${b}`;
    return EXACT_OPERATORS[operator](toValue(a), toValue(b));
  }

  unary(operator: string, operand: Anything): unknown {
    if (typeof operand === "bigint") return operator === "-" ? -operand : ~operand;
    const value = toValue(operand);
    return operator === "-" ? real.negate(value) : operator === "~" ? ~toInt32(value) : value;
  }

  compare(operator: string, a: Anything, b: Anything): boolean {
    if (!(a instanceof Real || b instanceof Real)) return native(operator)(a, b);
    if (operator.match(/[=!]=/) && !(isValue(a) && isValue(b))) return operator.startsWith("!");
    return native(operator)(real.compare(toValue(a), toValue(b)), 0);
  }

  count(operand: Anything, step: number): unknown {
    return typeof operand === "bigint" ? operand + BigInt(step) : real.add(toValue(operand), step);
  }

  write(method: string, value: Anything, ...operands: Anything[]): unknown {
    if (!isValue(value) || (method === "toString" && operands.length > 0)) return value[method](...operands);
    return texts.write(method, value, operands[0] === undefined ? undefined : real.toDouble(operands[0]));
  }

  identity(value: unknown): unknown {
    const settled = value instanceof Real ? real.settle(value) : value;
    if (!(settled instanceof Real)) return settled;
    const earlier = this.switchedOn.find((other) => real.compare(settled, other) === 0);
    if (!earlier) this.switchedOn.push(settled);
    return earlier ?? settled;
  }

  ordering(comparator: Anything): unknown {
    return (a: unknown, b: unknown) => real.sign(toValue(comparator(a, b)));
  }
}
