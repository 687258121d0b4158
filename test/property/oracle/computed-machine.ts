// The computed run, watched: it notes which assumptions a sample breaks and which way each decision goes.
// It can also stand in for another format, or for an engine whose `Math` is as poor as Olver allows.
import { clone } from "./collections";
import { EXACT_CONSTANTS, EXACT_MATH, EXACT_OPERATORS, nativeMath, type Operation } from "./exact-math";
import { FORMATS, JAVASCRIPT, largest, lastPlace, type Model, roundTo } from "./formats";
import { type Anything, Machine, native } from "./machine";
import { abandon, add, make, multiply, parseDecimal, toDouble, type Value } from "./real";
import { typedArray } from "./typed-arrays";

const ULPS: Record<string, number> = {
  ...Object.fromEntries(
    "exp expm1 log log1p log2 sin cos tan asin acos atan atan2".split(" ").map((name) => [name, 2]),
  ),
  ...Object.fromEntries("sinh cosh tanh asinh acosh atanh hypot".split(" ").map((name) => [name, 4])),
  log10: 3,
  cbrt: 5,
};
const HALF_TURN = Math.PI;
/** No engine leaves these ranges of absolute values. */
const SIZES: Record<string, [number, number]> = {
  sin: [0, 1],
  cos: [0, 1],
  tanh: [0, 1],
  cosh: [1, Infinity],
  asin: [0, HALF_TURN / 2],
  atan: [0, HALF_TURN / 2],
  acos: [0, HALF_TURN],
  atan2: [0, HALF_TURN],
};
const NARROWING: Record<string, Model> = {
  fround: { format: FORMATS.binary32, rounding: "nearest" },
  f16round: { format: FORMATS.binary16, rounding: "nearest" },
};
const ROUNDED = new Set(["+", "-", "*", "/", "sqrt"]);
const STEPPED = new Set(["floor", "ceil", "round", "trunc", "sign", "|", ">>", ">>>", "<<", "&", "^"]);
const POLES = new Set(["/", "%", "pow", "log", "log2", "log10", "log1p", "atanh"]);

function allowedUlps(name: string, [, exponent]: number[]): number | undefined {
  if (name !== "pow") return ULPS[name];
  return exponent === 2 ? 1 : Number.isInteger(exponent) ? Math.min(Math.abs(exponent) + 1, 1000) : 2;
}

export class ComputedMachine extends Machine {
  readonly globals: Record<string, unknown>;
  /** The outcome of each comparison and step, and the sign of each sum: errors peak where these change. */
  decisions: number[] = [];
  /** 0 for this engine's `Math`; any other number chooses which way each approximate result errs. */
  sloppiness = 0;

  constructor(private readonly model: Model) {
    super();
    const math = Object.create(null);
    for (const [name, exact] of Object.entries(EXACT_MATH)) {
      const engine = nativeMath[name] ?? ((x: number) => roundTo(x, NARROWING[name]));
      const arity = ["min", "max", "hypot"].includes(name) ? Infinity : engine.length;
      math[name] = (...operands: unknown[]) => this.apply(name, operands.slice(0, arity).map(Number), engine, exact);
    }
    for (const [name, get] of Object.entries(EXACT_CONSTANTS)) math[name] = roundTo(get(), model);
    math.random = () => abandon("it draws a random number");
    this.globals = {
      Math: math,
      structuredClone: clone,
      Number: new Proxy(Number, { apply: (_, __, operands) => this.readBack(Number(...operands), operands[0]) }),
      Float32Array: typedArray((x) => (Math.fround(x as number) === x ? x : math.fround(x))),
    };
  }

  override start(fuel: number): void {
    super.start(fuel);
    this.decisions = [];
  }

  private nearest(value: Value): number {
    return roundTo(value, { ...this.model, rounding: "nearest" });
  }

  literal(digits: string): number {
    // An integer is converted to the model's format only where it meets its arithmetic.
    const isPlain =
      this.model === JAVASCRIPT || (/^(\d+|0[box].*)$/i.test(digits) && Number.isSafeInteger(Number(digits)));
    const value = isPlain ? Number(digits) : roundTo(parseDecimal(digits), this.model);
    if (!isPlain && Number(digits) > largest(this.model.format)) this.events.add("no-overflow");
    if (value < 2 ** this.model.format.lowest && /^[0.]*[1-9]/.test(digits)) this.events.add("no-underflow");
    return value;
  }

  private converted(operand: number): number {
    const { format } = this.model;
    if (Number.isFinite(operand) && Math.abs(operand) > largest(format)) this.events.add("no-overflow");
    if (operand !== 0 && Math.abs(operand) < 2 ** format.lowest && roundTo(operand, this.model) !== operand)
      this.events.add("no-underflow");
    return roundTo(operand, this.model);
  }

  private apply(name: string, operands: number[], engine: (...operands: number[]) => number, exact: Operation): number {
    if (this.model !== JAVASCRIPT && (ROUNDED.has(name) || name in NARROWING || allowedUlps(name, operands)))
      operands = operands.map((operand) => this.converted(operand));
    let result = engine(...operands);
    if (!operands.every(Number.isFinite)) return result;
    if (Number.isNaN(result) || (!Number.isFinite(result) && POLES.has(name) && !this.hasValue(exact, operands))) {
      this.events.add(name === "/" || name === "%" || (name === "pow" && operands[0] === 0) ? "nonzero" : "domain");
      return result;
    }
    const ulps = allowedUlps(name, operands);
    if (STEPPED.has(name) || name === "+" || name === "-") {
      this.decisions.push(STEPPED.has(name) ? result : Math.sign(result));
    }
    if (name === "%") this.decisions.push(Math.trunc(operands[0] / operands[1]));
    if (ulps === undefined && !ROUNDED.has(name) && !(name in NARROWING)) return result;

    const { format } = NARROWING[name] ?? this.model;
    let size = Math.abs(result);
    if (ulps !== undefined && this.sloppiness !== 0)
      result = this.worstAllowed(name, operands, exact(...operands), ulps);
    else if (this.model !== JAVASCRIPT && !(name in NARROWING)) {
      const value = exact(...operands);
      if (value !== 0) result = roundTo(value, this.model);
    }
    if (size > largest(format) || !Number.isFinite(result)) this.events.add("no-overflow");
    size = Math.min(size, Math.abs(result));
    const isSum = name === "+" || name === "-";
    if (size <= 2 ** format.lowest && !isSum && (size > 0 || exact(...operands) !== 0)) this.events.add("no-underflow");
    return result;
  }

  private hasValue(exact: Operation, operands: number[]): boolean {
    const value = exact(...operands);
    return typeof value !== "number" || Number.isFinite(value);
  }

  private worstAllowed(name: string, operands: number[], value: Value, ulps: number): number {
    const { format } = this.model;
    const nearest = this.nearest(value);
    if (nearest === value || nearest === 0 || !Number.isFinite(nearest)) return nearest;
    const hash = Math.sin(this.sloppiness + name.length + Math.log(Math.abs(operands[0]) + 1e-300) * 1e3);
    const direction = hash > 0 ? 1 : -1;
    // A value that cannot be told from a power of two may lie just below it.
    const place = lastPlace(multiply(value, 1 - 2 ** -53), format);
    const furthest = add(value, make(BigInt(direction * ulps), 1n, place));
    const result = roundTo(furthest, { format, rounding: direction > 0 ? "down" : "up" });
    const [least, most] = SIZES[name] ?? [0, Infinity];
    const plausible =
      Math.sign(result) === Math.sign(toDouble(value)) &&
      Math.abs(result) >= least &&
      Math.abs(result) <= most &&
      (name !== "expm1" || result >= -1);
    return plausible ? result : nearest;
  }

  binary(operator: string, a: Anything, b: Anything): unknown {
    if (a === undefined || b === undefined) this.events.add("in-bounds");
    if (typeof a !== "number" || typeof b !== "number") return native(operator)(a, b);
    return this.apply(operator === "**" ? "pow" : operator, [a, b], native(operator), EXACT_OPERATORS[operator]);
  }

  unary(operator: string, operand: Anything): unknown {
    if (operator === "~") this.decisions.push(~operand);
    return operator === "-" ? -operand : operator === "~" ? ~operand : +operand;
  }

  compare(operator: string, a: Anything, b: Anything): boolean {
    if (typeof a === "number" && typeof b === "number") this.decisions.push(Math.sign(a - b));
    return native(operator)(a, b);
  }

  count(operand: Anything, step: number): unknown {
    return typeof operand === "bigint" ? operand + BigInt(step) : Number(operand) + step;
  }

  write(method: string, value: Anything, ...operands: Anything[]): unknown {
    const text = value[method](...operands);
    if (typeof value === "number" && Number.isFinite(value)) this.decisions.push(this.readBack(Number(text), text));
    return text;
  }

  private readBack(number: number, from: unknown): number {
    if (typeof from !== "number" && Math.abs(number) === Infinity) this.events.add("no-overflow");
    if (typeof from !== "number" && number !== 0 && Math.abs(number) <= 2 ** -1022) this.events.add("no-underflow");
    return number;
  }

  identity(value: unknown): unknown {
    if (typeof value === "number") this.decisions.push(value);
    return value;
  }

  ordering(comparator: Anything): unknown {
    return comparator;
  }
}
