// Writes an annotated program from a seed.
import { textbook } from "./textbook";
import { Random } from "../random";
import { branching } from "./branching";
import { everyday } from "./everyday";
import { expression, fill, literal, SMOOTH_FUNCTIONS, STEP_FUNCTIONS } from "./expressions";
import { idiom } from "./idioms";
import { constrain, model, signature, type Signature } from "./inputs";
import { accumulation } from "./loops";
import { moduleState } from "./module-state";
import { money } from "./money";
import { recent, type Scope } from "./scope";
import { declaration, statements } from "./statements";
import { addTypedInput } from "./types";

export const FAMILIES = [
  "operation",
  "formula",
  "accumulation",
  "program",
  "idiom",
  "branching",
  "everyday",
  "module",
  "typed",
  "claims",
  "textbook",
  "money",
] as const;
export type Family = (typeof FAMILIES)[number];

const ONE_OPERAND = [...SMOOTH_FUNCTIONS, ...STEP_FUNCTIONS, "clz32", "f16round"].map((name) => `Math.${name}(a)`);
ONE_OPERAND.push(
  "a * a",
  "a * K",
  "a / K",
  "K / a",
  "a + K",
  "K - a",
  "a % K",
  "a ** K",
  "K ** a",
  "a | 0",
  "a >>> 0",
  "~a",
);
ONE_OPERAND.push(
  "a ** 2",
  "a ** -1",
  "a ** -2",
  "a ** 3",
  "a ** 0.5",
  "a ** (1 / 3)",
  "a ** 0",
  "a * 0.25",
  "a * 1024",
  "a ** 40",
);
const TWO_OPERANDS = [..."+ - * / + - * / % ** ** & | ^ << >> >>>".split(" ").map((operator) => `a ${operator} b`)];
TWO_OPERANDS.push(..."pow atan2 atan2 hypot min max imul".split(" ").map((name) => `Math.${name}(a, b)`));

/** One operation alone, on any range, so that nothing hides a fault in its rule. */
function operation(scope: Scope): Signature & { body: string } {
  const { random } = scope;
  const names = random.chance(0.6) ? ["a"] : ["a", "b"];
  const annotations = names.flatMap((name) => [
    ...constrain(name, "wild", random, 0.6),
    ...(random.chance(0.12) ? [`@pre Number.isInteger(${name})`] : []),
  ]);
  const code = random
    .pick(names.length === 1 ? ONE_OPERAND : TWO_OPERANDS)
    .replace("K", literal({ random, mood: "wild" }));
  return { parameters: names.map((name) => `${name}: number`), annotations, body: `return ${code};` };
}

function resultWriter(random: Random): Scope["result"] {
  const value = (scope: Scope) => (random.chance(0.6) ? recent(scope, scope.numbers) : expression(scope, 1));
  return random.weighted<Scope["result"]>([
    [4, () => (scope) => (scope.places.length > 1 ? `${recent(scope, scope.places)} + ${value(scope)}` : value(scope))],
    [
      4,
      () => (scope) => `[${scope.places.at(-1) ?? value(scope)}, ${scope.places[0] ?? value(scope)}, ${value(scope)}]`,
    ],
    [
      1,
      () => (scope) =>
        scope.points.length ? recent(scope, scope.points) : `{ x: ${value(scope)}, y: ${value(scope)} }`,
    ],
    [1, () => (scope) => (scope.arrays.length ? recent(scope, scope.arrays).name : `[${value(scope)}]`)],
  ]);
}

function writeFunction(scope: Scope, family: Family): Signature & { body: string } {
  const { random } = scope;
  if (family === "operation") return operation(scope);
  if (family === "textbook") return textbook(random);
  if (family === "money") return money(random);
  if (family === "branching") return branching(scope);
  const inputs = signature(scope, !["formula", "module", "typed"].includes(family), family === "idiom");
  if (family === "typed") addTypedInput(scope, inputs);
  const repeat = (count: number, write: () => string) => Array.from({ length: count }, write);
  if (family === "formula" || family === "typed") {
    const steps = repeat(random.integer(0, 3), () => declaration(scope, "const"));
    return { ...inputs, body: [...steps, `return ${expression(scope, random.integer(1, 3))};`].join("\n") };
  }
  if (family === "idiom" || family === "everyday" || family === "module") {
    const steps = repeat(random.pick([1, 1, 2]), () => ({ idiom, everyday, module: moduleState })[family](scope));
    return { ...inputs, body: [...steps, `return ${scope.places.at(-1)};`].join("\n") };
  }
  const lines = [declaration(scope, "let")];
  if (family === "program" || family === "claims")
    lines.push(statements(scope, random.integer(1, 4)), `return ${scope.result(scope)};`);
  else {
    lines.push(...repeat(random.pick([1, 1, 2]), () => accumulation(scope)));
    const total = scope.places.at(-1);
    lines.push(
      `return ${fill(scope, random.pick([`${total}`, `${total}`, `${total} * A`, `${total} + A`, `[${total}, A]`]), 1)};`,
    );
  }
  return { ...inputs, body: lines.join("\n") };
}

export function generateProgram(seed: number, family: Family = FAMILIES[seed % FAMILIES.length]): string {
  const random = new Random(seed);
  const declarations = new Set<string>();
  let names = 0;
  const scope: Scope = {
    ...{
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
    },
    random,
    mood: random.pick(
      family === "formula"
        ? ["positive", "tame", "wild", "wild"]
        : ["positive", "positive", "tame", "tame", "tame", "wild"],
    ),
    jumpiness: random.pick([0, 0, 0, 0.5, 2]),
    claimChance: family === "claims" ? 0.7 : 0,
    room: 2,
    result: resultWriter(random),
    fresh: (stem) => `${stem}${++names}`,
    declare: (code) => void declarations.add(code),
  };
  const { parameters, annotations, body } = writeFunction(scope, family);
  // A callee with a contract of its own has its own model, and a port's counters and indices are not floats.
  const portable =
    ["operation", "formula", "branching", "idiom"].includes(family) ||
    (family === "textbook" && !/\bn\b|\bk\b|\bi [-+*]|\* i\b|length\)?;?\n|\/ \(?xs/.test(body)) ||
    (family === "accumulation" && declarations.size === 0);
  if (portable && random.chance(0.15)) annotations.unshift(model(random));
  if (annotations.length === 0) annotations.push("@model binary64 nearest");
  const header = annotations.map((annotation) => `// ${annotation}\n`).join("");
  const keyword = /\bawait\b/.test(body) ? "async function" : "function";
  const text = [...declarations, `${header}export ${keyword} f(${parameters.join(", ")}) {\n${body}\n}\n`].join("\n");
  // TypeScript takes `a < ((3 > (b` for a call with type arguments.
  return text.replace(/(< \(+-?[\w.]+\)* >) \(/g, "$1= (");
}
