import { expression, fill } from "./expressions";
import { inner, recent, type Scope } from "./scope";
import { assignment, block, statements } from "./statements";

const JUMPS = ["break", "continue"];

function tripCount(scope: Scope): string {
  const { random, counts } = scope;
  return counts.length && random.chance(0.75)
    ? recent(scope, counts)
    : random.pick(["0", "1", "2", "3", "5", "20", "300"]);
}

/** A written invariant is as likely false as true; a false one must not be believed. */
function invariant(scope: Scope, counter: string): string {
  const { random } = scope;
  if (!random.chance(0.08)) return "";
  const bound = random.pick([`${counter} * u`, `(2 * ${counter} + 3) * u`, "4u", "1e-12", `${counter} * 1e-14`, "0"]);
  return `\n// @${random.pick(["rp", "ap"])} ${recent(scope, scope.places)} <= ${bound}\n`;
}

function counted(scope: Scope): string {
  const [i, count, label] = [scope.fresh("i"), tripCount(scope), scope.fresh("outer")];
  const body = () => block(scope, { counts: [i], jumps: JUMPS });
  const breaking = () => block(scope, { counts: [i], jumps: ["break"] });
  return scope.random.weighted([
    [6, () => `${invariant(scope, i)}for (let ${i} = 0; ${i} < ${count}; ${i}++) ${body()}`],
    [1, () => `for (let ${i} = 1; ${i} <= ${count}; ++${i}) ${body()}`],
    [1, () => `for (let ${i} = ${count}; ${i} > 0; ${i}--) ${body()}`],
    [1, () => `for (let ${i} = 0; ${i} < ${count}; ${i} += ${scope.random.integer(2, 3)}) ${body()}`],
    [0.5, () => `for (let ${i} = 1; ${i} < ${count}; ${i} *= 2) ${body()}`],
    [0.5, () => `for (let ${i} = 0; ${i} !== ${count}; ${i}++) ${body()}`],
    [1, () => `let ${i} = 0;${invariant(scope, i)}\nwhile (${i} < ${count}) { ${breaking()} ${i} += 1; }`],
    [0.5, () => `let ${i} = ${count};\nwhile (${i}-- > 0) ${body()}`],
    [1, () => `let ${i} = 0;\ndo ${body()} while (++${i} < ${count});`],
    [0.5, () => `let ${i} = 0;\nwhile (true) { ${breaking()} if (${i}++ >= ${count}) break; }`],
    [0.5, () => `for (let ${i} = 0; ${i} < ${count}; ${i}++) { ${body()} if (${fill(scope, "T", 1)}) ${i}++; }`],
    [
      0.7,
      () =>
        `${label}: for (let ${i} = 0; ${i} < ${count}; ${i}++) { ${counted(inner(scope, { counts: [i], jumps: JUMPS.map((jump) => `${jump} ${label}`) }))} }`,
    ],
  ]);
}

function overAnArray(scope: Scope): string {
  const { random } = scope;
  const [i, x, { name }] = [scope.fresh("i"), scope.fresh("x"), recent(scope, scope.arrays)];
  const at = (offset = "") =>
    scope.arrays
      .filter((other) => other.name === name || other.name === "ys")
      .map((other) => `${other.name}[${i}${offset}]`);
  const body = (numbers: string[]) =>
    block(scope, {
      numbers: [...numbers, ...numbers],
      counts: [i],
      jumps: JUMPS,
      places: random.chance(0.25) ? at() : [],
    });
  return random.weighted([
    [4, () => `for (let ${i} = 0; ${i} < ${name}.length; ${i}++) ${body(at())}`],
    [1, () => `for (let ${i} = ${name}.length - 1; ${i} >= 0; ${i}--) ${body(at())}`],
    [1.5, () => `for (let ${i} = 1; ${i} < ${name}.length; ${i}++) ${body([...at(" - 1"), ...at()])}`],
    [3, () => `for (const ${x} of ${name}) ${block(scope, { numbers: [x, x], jumps: JUMPS })}`],
    [1, () => `${name}.forEach((${x}, ${i}) => ${block({ ...scope, jumps: [] }, { numbers: [x, x], counts: [i] })});`],
  ]);
}

/** Rounding may change how often these run. */
function steppedByAFloat(scope: Scope): string {
  const t = scope.fresh("t");
  const body = block(scope, { numbers: [t], jumps: JUMPS });
  const heads = [
    `let ${t} = 0; ${t} < 1; ${t} += 0.1`,
    `let ${t} = 0.25; ${t} <= 2; ${t} += 0.25`,
    `let ${t} = 0.1; ${t} < Math.min(A, 3); ${t} += 0.3`,
    `let ${t} = Math.min(A, 50); ${t} > 1; ${t} /= ${scope.random.pick(["2", "3"])}`,
    `let ${t} = 1; ${t} < Math.min(A, 6); ${t}++`,
  ];
  return `for (${fill(scope, scope.random.pick(heads), 1)}) ${body}`;
}

/** The plain accumulations that get symbolic bounds, and their near relations. */
export function accumulation(scope: Scope): string {
  const { random } = scope;
  const [i, total, count] = [scope.fresh("i"), scope.fresh("s"), tripCount(scope)];
  const items = scope.arrays
    .filter(({ name }) => /^[xy]s$/.test(name) && count.endsWith(".length"))
    .map(({ name }) => `${name}[${i}]`);
  const start = random.pick(["0", "0", "1", "0.1", expression(scope, 1)]);
  const within = inner({ ...scope, room: 1 }, { numbers: [...items, ...items], counts: [i], jumps: JUMPS });
  const before = statements(within, random.pick([0, 0, 0, 1]));
  const steps = [
    "S += A",
    "S += A",
    "S += A * B",
    "S *= A",
    "S = S * A + B",
    "S = A + S * 0.5",
    "S = Math.max(S, A)",
    "S = S * S * 0.1 + 0.2",
  ];
  steps.push(
    "S += A; S += B",
    "S = Math.hypot(S, A)",
    `S += A / (${i} + 1)`,
    "S += S * 0.01",
    "if (T) S += A",
    "S = Math.fround(S + A)",
  );
  if (scope.mood !== "positive")
    steps.push("S -= A", `S += (A - S) / (${i} + 1)`, "S = A - S", "S = 0.9 * S + 0.1 * A");
  const step = fill(within, random.pick(steps), 1).replace(/\bS\b/g, total);
  const after = random.chance(0.25) ? assignment({ ...within, numbers: [...within.numbers, total, total] }) : "";
  scope.numbers.push(total);
  scope.places.push(total);
  return `let ${total} = ${start};${invariant(scope, i)}\nfor (let ${i} = 0; ${i} < ${count}; ${i}++) {\n${before}\n${step};\n${after}\n}`;
}

export function loop(scope: Scope): string {
  return scope.random.weighted([
    [4, () => counted(scope)],
    [4, () => accumulation(scope)],
    [scope.arrays.length ? 5 : 0, () => overAnArray(scope)],
    [0.7, () => steppedByAFloat(scope)],
  ]);
}
