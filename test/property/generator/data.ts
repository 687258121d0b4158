// Arrays, objects and classes: making them, sharing them and taking them apart.
import { expression, fill } from "./expressions";
import { inner, recent, type Scope } from "./scope";

const VECTOR = `class Vector {
  static readonly UNIT = 0.1;
  weight = 0.3;
  constructor(public x: number, public y: number) {}
  get sum(): number { return this.x + this.y; }
  set both(value: number) { this.x = this.y = value * Vector.UNIT; }
  scale(by: number): this { this.x *= by; this.y *= by; return this; }
  add(other: { x: number; y: number }): this { this.x += other.y; this.y += other.x; return this; }
  norm(): number { return Math.sqrt(this.x * this.x + this.y * this.y) * this.weight; }
}`;
const COARSE_VECTOR = `class CoarseVector extends Vector {
  weight = 0.7;
  constructor(x: number, y: number) { super(Math.fround(x), y); }
  norm(): number { return Math.fround(super.norm()); }
}`;

/** `X` and `Y` stand for arrays in scope, `P` and `Q` for objects, and `E` for an expression in `e`. */
export function instantiate(scope: Scope, template: string): string {
  const [X, Y] = [0, 1].map(() => recent(scope, scope.arrays)?.name);
  const [P, Q] = [0, 1].map(() => recent(scope, scope.points));
  const E = template.includes("=> E") ? expression(inner(scope, { numbers: ["e", "e", "e"] }), 1) : "";
  const N = recent(scope, scope.counts);
  const names: Record<string, string> = { X, Y, P, Q, E, N };
  return fill(
    scope,
    template.replace(/(?<![\w"]|\w\.)[XYPQEN]\b/g, (letter) => names[letter]),
    2,
  );
}

export function lacksOperands(scope: Scope, template: string): boolean {
  const lacks = (letters: RegExp, names: unknown[]) => letters.test(template) && names.length === 0;
  return lacks(/\b[XY]\b/, scope.arrays) || lacks(/\b[PQ]\b/, scope.points) || lacks(/\bN\b/, scope.counts);
}

function usable(scope: Scope, templates: string[]): string {
  return scope.random.pick(templates.filter((template) => !lacksOperands(scope, template)));
}

const PAIRS = [
  ...[
    "[A, B]",
    "[A, B, C]",
    "new Float32Array([A, B])",
    "new Float64Array([A, B])",
    "new Float32Array(2)",
    "Array(3).fill(A)",
  ],
  ...[
    "Float32Array.of(A, B)",
    "new Int32Array([A, B])",
    "new Uint8Array([A, B])",
    "[A, ...X, B]",
    "T ? [A, B] : [B, C, A]",
  ],
  ...[
    "new Float64Array(N + 2).fill(A)",
    "Array.from({ length: N + 2 }, (_, e) => E)",
    "[P.x, P.y]",
    "Object.values(P)",
  ],
];
const ARRAYS = [
  "X",
  "T ? X : Y",
  "X.slice()",
  "[...X]",
  "X.map((e) => E)",
  "X.map((e) => E)",
  "X.filter((e) => e > K)",
];
ARRAYS.push(
  "Float32Array.from(X)",
  "new Float64Array(X)",
  "X.slice(1)",
  "[...X].reverse()",
  "[...X].concat([...Y])",
  "[...X].sort((l, r) => l - r)",
);
const POINTS = [
  "{ x: A, y: B }",
  "{ x: A, y: B }",
  "P",
  "T ? P : Q",
  "{ ...P }",
  "{ ...P, x: A }",
  "{ y: A, ...P }",
  "[P, Q][T ? 0 : 1]",
];
POINTS.push(
  "{ inner: P }.inner",
  "Object.assign(P, { x: A })",
  "{ x: A, get y() { return this.x * 0.1; }, set y(e) { this.x = e; } }",
);
const READINGS = [
  ...[
    "X.reduce((s, e) => s + e, 0)",
    "X.reduce((s, e) => s * e, 1)",
    "X.reduce((s, e) => s + e * A, B)",
    "X.reduce((s, e) => s + e)",
  ],
  ...[
    "Math.max(A, ...X)",
    "Math.min(...X)",
    "Math.hypot(...X)",
    "X.reduceRight((s, e) => s * 0.5 + e, A)",
    "X.length * A",
  ],
  ...[
    "X[5] ?? A",
    "X.at(-1) ?? A",
    "X.find((e) => e > K) ?? A",
    "X.findIndex((e) => e > K)",
    "X.some((e) => e > A) ? B : C",
  ],
  ...[
    'P[T ? "x" : "y"]',
    "P === Q ? A : B",
    "(T ? P : undefined)?.x ?? A",
    "[P, Q].reduce((s, e) => s + e.x * e.y, 0)",
    "A",
  ],
];
const WRITES = [
  ...[
    "X.fill(A);",
    "X.reverse();",
    "X.sort((l, r) => l - r);",
    "if (Array.isArray(X)) X.push(A);",
    "X.copyWithin(0, 1);",
  ],
  ...[
    "if (Array.isArray(X)) X.unshift(A);",
    "X.forEach((e, at) => { X[at] = (e) * A; });",
    "for (const e of [P, Q]) e.x *= A;",
  ],
  ...[
    "({ x: P.y, y: P.x } = Q);",
    "Object.assign(P, Q);",
    "(T ? P : Q).x = A;",
    "[P, Q].forEach((e) => { e.y += A; });",
    "A;",
  ],
];

function declareNumber(scope: Scope, value: string): string {
  const name = scope.fresh("v");
  scope.numbers.push(name);
  return `const ${name} = ${value};`;
}

function instance(scope: Scope): string {
  const { random } = scope;
  scope.declare(VECTOR);
  const made = random.pick([
    "new Vector(A, B)",
    "new Vector(A, B)",
    "new CoarseVector(A, B)",
    "T ? new Vector(A, B) : new CoarseVector(A, B)",
  ]);
  if (made.includes("Coarse")) scope.declare(COARSE_VECTOR);
  const name = scope.fresh("w");
  const code = `const ${name} = ${instantiate(scope, made)};`;
  scope.points.push(name);
  scope.numbers.push(`${name}.sum`, `${name}.norm()`);
  return `${code}\n${name}${instantiate(scope, random.pick([".scale(A)", ".add(P)", ".both = A", ".scale(K).add(P)"]))};`;
}

function grownArray(scope: Scope): string {
  const [name, i] = [scope.fresh("r"), scope.fresh("i")];
  const count = scope.counts.length ? recent(scope, scope.counts) : "3";
  const within = inner(scope, {
    counts: [i],
    numbers: scope.random.chance(0.4) ? [`${name}[${i}]`, `${name}[${i}]`] : [],
  });
  const write = scope.random.pick([`${name}.push(A)`, `${name}[${i} + 1] = A`, `if (T) ${name}.push(A)`]);
  const code = `const ${name} = [${expression(scope, 1)}];\nfor (let ${i} = 0; ${i} < ${count}; ${i}++) ${fill(within, write, 2)};`;
  scope.arrays.push({ name, length: 1 });
  return code;
}

export function dataStatement(scope: Scope): string {
  const from = (templates: string[]) => instantiate(scope, usable(scope, templates));
  const declare = (stem: string, value: string, register: (name: string) => void) => {
    const name = scope.fresh(stem);
    register(name);
    return `const ${name} = ${value};`;
  };
  const destructure = (pattern: string, value: string) => {
    const [first, second] = [scope.fresh("v"), scope.fresh("v")];
    const code = `const ${pattern.replace("$1", first).replace("$2", second)} = ${instantiate(scope, value)};`;
    scope.numbers.push(first, second);
    return code;
  };
  const [arrays, points] = [Math.sign(scope.arrays.length), Math.sign(scope.points.length)];
  return scope.random.weighted([
    [3, () => declare("r", from(PAIRS), (name) => scope.arrays.push({ name, length: 2 }))],
    [arrays * 3, () => declare("r", from(ARRAYS), (name) => scope.arrays.push({ name, length: 1 }))],
    [3, () => declare("o", from(POINTS), (name) => scope.points.push(name))],
    [(arrays + points) * 2.5, () => declareNumber(scope, from(READINGS))],
    [(arrays + points) * 1.5, () => from(WRITES)],
    [arrays * 0.7, () => destructure("[$1 = 0.1, $2 = 0.3]", "X")],
    [points * 0.7, () => destructure("{ x: $1, y: $2 }", "P")],
    [1, () => instance(scope)],
    [1, () => grownArray(scope)],
  ]);
}
