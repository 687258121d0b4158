import { recent, type Scope } from "./scope";

export const SMOOTH_FUNCTIONS =
  "sqrt cbrt exp expm1 log log1p log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs fround".split(
    " ",
  );
export const STEP_FUNCTIONS = "floor ceil round trunc sign".split(" ");
export const CONSTANTS = "PI E LN2 LN10 LOG2E LOG10E SQRT2 SQRT1_2".split(" ").map((name) => `Math.${name}`);
const PLAIN_LITERALS = "1 2 3 0.5 0.1 0.3 10 1.5 0.25 7 0.7 100 1.1 0.01 4 0.75 2.5".split(" ");
const ODD_LITERALS = [
  ..."0 0 1e-300 1e300 5e-324 1e-310 1e-17 1e16 9007199254740993 4503599627370496 0.30000000000000004".split(" "),
  ..."1.0000000000000001 1e9 1e-9 0x10 1_000 2147483648 1e155 1e-155 Number.EPSILON Number.MIN_VALUE".split(" "),
];
export const COMPARATORS = ["<", "<=", ">", ">=", "<", ">", "===", "!=="];

export function literal({ random, mood }: Pick<Scope, "random" | "mood">): string {
  const size = random.weighted([
    [8, () => random.pick(PLAIN_LITERALS)],
    [1, () => random.pick(CONSTANTS)],
    [mood === "wild" ? 3 : 0, () => random.pick(ODD_LITERALS)],
    [mood === "tame" ? 0.5 : 0, () => "0"],
  ]);
  return mood !== "positive" && random.chance(0.15) ? `(-${size})` : size;
}

export function index(scope: Scope, length: number): string {
  const { random } = scope;
  return random.weighted([
    [6, () => String(random.integer(0, Math.max(length - 1, 0)))],
    [scope.counts.length ? 2 : 0, () => `${recent(scope, scope.counts)} % ${Math.max(length, 1)}`],
    [scope.counts.length ? 0.5 : 0, () => recent(scope, scope.counts)],
    [length > 1 ? 0.5 : 0, () => `${condition(scope, 0)} ? 0 : 1`],
    [
      scope.jumpiness,
      () =>
        `Math.min(${Math.max(length - 1, 0)}, Math.floor(Math.abs(${recent(scope, scope.numbers)} * ${literal(scope)})))`,
    ],
  ]);
}

export function element(scope: Scope): string {
  const { name, length } = recent(scope, scope.arrays);
  return scope.random.chance(0.1) ? `${name}[${name}.length - 1]` : `${name}[${index(scope, length)}]`;
}

export const field = (scope: Scope): string => `${recent(scope, scope.points)}.${scope.random.pick(["x", "y"])}`;

export function atom(scope: Scope): string {
  return scope.random.weighted([
    [8, () => recent(scope, scope.numbers)],
    [2, () => literal(scope)],
    [scope.arrays.length ? 2 : 0, () => element(scope)],
    [scope.points.length ? 3 : 0, () => field(scope)],
    [scope.counts.length ? 0.7 : 0, () => recent(scope, scope.counts)],
    [scope.repeats.length ? 1.5 : 0, () => recent(scope, scope.repeats)],
  ]);
}

export function condition(scope: Scope, depth = 1): string {
  const { random } = scope;
  const compared = (left: string, right: string) => `${left} ${random.pick(COMPARATORS)} ${right}`;
  const side = () => (depth > 0 ? expression(scope, random.integer(0, 1)) : recent(scope, scope.numbers));
  return random.weighted([
    [5, () => compared(side(), literal(scope))],
    [4, () => compared(side(), side())],
    [scope.counts.length ? 3 : 0, () => compared(recent(scope, scope.counts), String(random.integer(0, 3)))],
    [scope.counts.length ? 1 : 0, () => `${recent(scope, scope.counts)} % 2 === 0`],
    [scope.flags.length ? 3 : 0, () => random.pick(scope.flags)],
    [depth * 1.5, () => `(${condition(scope, 0)} ${random.pick(["&&", "||"])} ${condition(scope, 0)})`],
    [depth * 0.5, () => `!(${condition(scope, 0)})`],
    [0.3, side],
    [scope.jumpiness / 4, () => `${random.pick(["Number.isInteger", "Number.isFinite", "Number.isNaN"])}(${side()})`],
  ]);
}

/** `A`, `B` and `C` stand for operands, `K` for a literal and `T` for a condition. A letter used twice is the same code. */
const POSITIVE = [
  ...["A + B", "A * B", "A / B", "A + B", "A * B", "A * K", "A + K", "K / A", "A * A", "A / (A + B)", "A * B + C"],
  ...["Math.sqrt(A)", "Math.cbrt(A)", "Math.hypot(A, B)", "Math.min(A, B)", "Math.max(A, B)", "Math.log1p(A)"],
  ...["A ** 2", "A ** 0.3", "Math.pow(A, -1.5)", "A ** 3", "Math.atan(A)", "Math.tanh(A)", "Math.asinh(A)"],
  ...["Math.fround(A)", "Math.exp(-Math.min(A, 9))", "Math.atan2(A, B)", "-(-A - B)", "T ? A : B"],
];
const TAME = [
  ...[
    "A + B",
    "A - B",
    "A * B",
    "A + B",
    "A - B",
    "A * B",
    "A - K",
    "K - A",
    "A * K",
    "A / 3",
    "-A",
    "A * A",
    "A * A - B * B",
  ],
  ...["A / (1 + B * B)", "A / (0.1 + Math.abs(B))", "Math.sqrt(Math.abs(A))", "Math.sqrt(A * A + 0.1)", "A + B - A"],
  ...["Math.sin(A)", "Math.cos(A)", "Math.atan(A)", "Math.tanh(A)", "Math.cbrt(A)", "Math.asinh(A)", "Math.abs(A)"],
  ...[
    "Math.exp(Math.min(A, 3))",
    "Math.log(1 + A * A)",
    "Math.acos(Math.max(-1, Math.min(1, A)))",
    "Math.hypot(A, B, C)",
  ],
  ...["Math.min(A, B)", "Math.max(A, B, C)", "Math.fround(A)", "A + 1e9 - 1e9", "A + (B - A) * C", "A ** 2", "A ** 3"],
  ...["T ? A : B", "A < B ? A : B", "A < 0 ? -A : A", "A > K ? K : A", "A > K ? A - K : 0", "A < K ? A * B : K * B"],
  ...[
    "A > 0 ? Math.sqrt(A) : 0",
    "A === 0 ? B : B / A",
    "A > 0.1 ? Math.log(A) : B",
    "A > B ? A - B : B - A",
    "A || B",
  ],
];
const WILD = [
  "A / B",
  "A ** B",
  "Math.pow(A, K)",
  "Math.atan2(A, B)",
  "A && B",
  "+A",
  "A - A",
  "A / A",
  "A * 0",
  "1 / (A - B)",
];
const STEPS = [
  ...STEP_FUNCTIONS.flatMap((name) => [`Math.${name}(A)`, `Math.${name}(A * K)`]),
  ...[
    "A % K",
    "A % B",
    "A | 0",
    "~~A",
    "A >>> 0",
    "A >> 1",
    "A & 7",
    "A << 2",
    "A ^ B",
    "Math.imul(A, B)",
    "Math.clz32(A)",
  ],
  ...[
    "A - Math.floor(A)",
    "Math.round(A * 100) / 100",
    "Number(T)",
    "+(T) * A",
    "Math.sign(A) * B",
    "((A % K) + K) % K",
  ],
];

export function fill(scope: Scope, template: string, depth: number): string {
  const chosen: Record<string, string> = {};
  const write = (letter: string) =>
    letter === "K"
      ? literal(scope)
      : letter === "T"
        ? `(${condition(scope)})`
        : expression(scope, depth - scope.random.integer(1, 2));
  return template.replace(/(?<![\w.])[ABCKT](?![\w.])/g, (letter) => (chosen[letter] ??= write(letter)));
}

/** Always safe as an operand. */
export function expression(scope: Scope, depth = 2): string {
  if (depth <= 0) return atom(scope);
  const { random, mood } = scope;
  const template = random.weighted([
    [mood === "positive" ? 10 : 1, () => random.pick(POSITIVE.slice(0, mood === "tame" ? 2 : undefined))],
    [mood === "positive" ? 0 : 9, () => random.pick(TAME)],
    [mood === "wild" ? 2 : 0, () => random.pick(WILD)],
    [mood === "wild" ? 4 : 0, () => `Math.${random.pick(SMOOTH_FUNCTIONS)}(A)`],
    [scope.jumpiness, () => random.pick(STEPS)],
    [scope.functions.length ? 3 : 0, () => `${recent(scope, scope.functions)}(A, B)`],
  ]);
  const filled = fill(scope, template, depth);
  const code = /^[\w.]+\([^()]*\)$/.test(filled) ? filled : `(${filled})`;
  if (code.length < 30) scope.repeats.push(code);
  return code;
}
