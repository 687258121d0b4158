// Helpers, closures, callbacks, recursion and module constants.
import { expression, fill } from "./expressions";
import { inner, recent, type Scope } from "./scope";
import { assignment, declaration, statements } from "./statements";

function body(scope: Scope): string {
  const within = { ...scope, jumps: [], result: (at: Scope) => expression(at, 1) };
  return `{\n${declaration(within, "let")}\n${statements(within, scope.random.integer(0, 2))}\nreturn ${expression(within)};\n}`;
}

/** A scope at the top level, which sees nothing of the caller's. */
function detached(scope: Scope, added: Partial<Scope>): Scope {
  const empty = {
    numbers: [],
    places: [],
    counts: [],
    flags: [],
    arrays: [],
    points: [],
    collections: [],
    functions: [],
    jumps: [],
    repeats: [],
  };
  return inner({ ...scope, ...empty }, added);
}

function helper(scope: Scope): string {
  const { random } = scope;
  const name = scope.fresh("helper");
  // The callee's contract is as likely false as true, and must not be taken on trust.
  const contract = random.weighted([
    [6, () => ""],
    [1, () => `// @rp return <= ${random.pick(["u", "4u", "1e-10"])}\n`],
    [1, () => `// @pre g, h in [0.001, 1000]\n// @rp g, h <= ${random.pick(["u", "1e-6"])}\n`],
  ]);
  const code = body(detached(scope, { numbers: ["g", "h"], places: ["g"] }));
  scope.declare(`${contract}function ${name}(g: number, h: number = 0.3): number ${code}`);
  scope.functions.push(name);
  return `${recent(scope, scope.places)} = ${fill(scope, `${name}(${random.pick(["A, B", "A, A", "A", "...[A, B]"])})`, 2)};`;
}

function closure(scope: Scope): string {
  const [name, g, h] = [scope.fresh("near"), scope.fresh("g"), scope.fresh("h")];
  const code = body(inner(scope, { numbers: [g, h] }));
  scope.functions.push(name);
  const parameters = `(${g}: number, ${h}: number)`;
  const made = scope.random.chance(0.7)
    ? `const ${name} = ${parameters} => ${code};`
    : `function ${name}${parameters} ${code}`;
  return `${made}\n${assignment(scope)}`;
}

function writer(scope: Scope): string {
  const name = scope.fresh("write");
  const within = detached(scope, { numbers: ["g"], places: ["into.x"], points: ["from", "into"] });
  const code = `${assignment(within)}\n${assignment(within)}`;
  scope.declare(`function ${name}(into: { x: number; y: number }, from: typeof into, g: number) {\n${code}\n}`);
  return `${name}(${recent(scope, scope.points)}, ${recent(scope, scope.points)}, ${expression(scope, 1)});`;
}

function recursion(scope: Scope): string {
  const { random } = scope;
  const name = scope.fresh("again");
  const contract = random.chance(0.6)
    ? `// @pre Number.isInteger(k) && 0 <= k <= 1000\n// @rp return <= ${random.pick(["k * u", "2 * k * u", "u", "(k - 1) * u"])}\n`
    : "";
  const step = random.pick(["g * R", "g + R", "R / 3", "R * g + 0.1", "Math.sqrt(R + g)", "R"]);
  const inward = `${name}(${random.pick(["g", "g", "g * 0.9"])}, k - 1)`;
  const base = random.pick(["1", "g", "0.1"]);
  scope.declare(
    `${contract}function ${name}(g: number, k: number): number {\nreturn k <= 0 ? ${base} : ${step.replace("R", inward)};\n}`,
  );
  const depth = scope.counts.length ? recent(scope, scope.counts) : "3";
  return `${recent(scope, scope.places)} = ${name}(${expression(scope, 1)}, ${depth});`;
}

/** Each gives a declaration, and code that reads a number from it. */
const MODULE_LEVEL = [
  ["const TENTH = 0.1;\nconst SCALE = TENTH * Math.PI;", "SCALE"],
  ["const TABLE = [0.1, 0.7, 1.3];", "TABLE[T ? 1 : 2]"],
  ["const SETTINGS = { gain: 1.1 };", "(SETTINGS.gain *= K)"],
  ["const SETTINGS = { gain: 1.1 };", "SETTINGS.gain"],
  ["let carried = 0.3;", "(carried += A)"],
  ["enum Level { Low = 1, Middle, High = 0.3 }", "(Level.Middle * Level.High)"],
  ["const { sqrt, abs: size } = Math;", "sqrt(size(A))"],
  ["const twice = (step: (x: number) => number, x: number) => step(step(x));", "twice((e) => e * K + A, B)"],
  ["const adder = (total: number) => (x: number) => (total += x);", "((add) => add(A) * add(B))(adder(C))"],
  ["const total = (...terms: number[]) => terms.reduce((s, e) => s + e, 0);", "total(A, B, C)"],
];

function moduleLevel(scope: Scope): string {
  const [code, use] = scope.random.pick(MODULE_LEVEL);
  scope.declare(code);
  return `${recent(scope, scope.places)} ${scope.random.pick(["+=", "*="])} ${fill(scope, use, 1)};`;
}

export function functionStatement(scope: Scope): string {
  return scope.random.weighted([
    [3, () => helper(scope)],
    [3, () => closure(scope)],
    [scope.points.length ? 3 : 0, () => writer(scope)],
    [1, () => recursion(scope)],
    [2, () => moduleLevel(scope)],
  ]);
}
