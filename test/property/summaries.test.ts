// With every callee taken for large and nearly every context widened, small call trees put summaries to the oracle.
import { beforeAll, expect, it, vi } from "vitest";
import { examine } from "./examine";
import { loadMpfr } from "./oracle/mpfr";
import { Random } from "./random";

const { sabotage, sharing } = vi.hoisted(() => ({ sabotage: { part: "" }, sharing: { steps: Infinity } }));
vi.mock("../../server/src/infer/domain/tuning", async (original) => ({
  ...(await original<object>()),
  IN_PLACE_SHARE: 0,
  LARGE_CALL_STEPS: 0,
  MAX_CONTEXTS: 1,
  get SHARED_CALL_STEPS() {
    return sharing.steps;
  },
}));
vi.mock("../../server/src/infer/domain/widening", async (original) => {
  const real = await original<typeof import("../../server/src/infer/domain/widening")>();
  return { ...real, coversWithErrors: (a, b) => sabotage.part === "context" || real.coversWithErrors(a, b) };
});
vi.mock("../../server/src/infer/control/snapshot", async (original) => {
  const real = await original<typeof import("../../server/src/infer/control/snapshot")>();
  const restore: typeof real.restore = (cx, { snapshot, terms, objects }, span) => {
    const cells = snapshot.cells.filter(({ object }) => sabotage.part !== "writes" || object >= objects.length);
    return real.restore(cx, { snapshot: { ...snapshot, cells }, terms, objects }, span);
  };
  return { ...real, restore };
});

beforeAll(loadMpfr);

function callTree(seed: number): string {
  const random = new Random(seed);
  const leaf = random.pick([
    "x * 0.1 + y",
    "Math.sqrt(x * x + y * y)",
    "x < y ? x / 3 : y * 0.7",
    "Math.floor(x) - y",
    "x * y",
  ]);
  const argument = () => random.pick(["x", "y", "x + 1", "y * 1.1", "x / 7", "x - y", "-y", "2", "0.3", "x * y"]);
  const levels = [1, 2, 3].map((level) => {
    const call = () => `g${level - 1}(${argument()}, ${argument()})`;
    const body = random
      .pick(["A + A", "A * 0.5 - A", "Math.max(A, A)", "x * 0.1 > 0.15 ? A : A + A"])
      .replace(/A/g, call);
    return `function g${level}(x: number, y: number): number { return ${body}; }\n`;
  });
  const [x, y] = [0, 1].map(() => random.pick(["[1, 2]", "[0, 1]", "[-3, 5]", "[0.001, 100]"]));
  const main = `// @pre x in ${x}\n// @pre y in ${y}\nexport function f(x: number, y: number): number { return g3(x, y); }\n`;
  return `function g0(x: number, y: number): number { return ${leaf}; }\n${levels.join("")}${main}`;
}

/** The same over memory: callees read, write, make and return objects, and may be handed one object twice. */
function treeOverMemory(seed: number): string {
  const random = new Random(seed);
  const [type, x, y, make] = random.pick([
    ["number[]", "[0]", "[1]", (a, b) => `[${a}, ${b}]`],
    ["Float32Array", "[0]", "[1]", (a, b) => `new Float32Array([${a}, ${b}])`],
    ["{ x: number; y: number }", ".x", ".y", (a, b) => `({ x: ${a}, y: ${b} })`],
  ] as [string, string, string, (a: string, b: string) => string][]);
  const place = () => random.pick(["p", "q"]) + random.pick([x, y]);
  const number = () => random.pick(["P * 0.1", "P + P", "P / 3 - P", "P", "Math.max(P, 1.3)"]).replace(/P/g, place);
  const object = () => random.pick(["p", "q", "p", "q", make(number(), number())]);
  const write = () => random.pick(["", "", `${place()} = ${number()};`, `if (${place()} > 1.5) ${place()} = 0.3;`]);
  const header = (name: string) => `function ${name}(p: ${type}, q: ${type}): ${type}`;
  const levels = [1, 2].map((level) => {
    const call = (first = object()) => `g${level - 1}(${first}, ${object()})`;
    return `${header(`g${level}`)} { ${call()}; ${write()} return ${call(call())}; }\n`;
  });
  const lengths = x === ".x" ? "" : " && a.length == 2";
  const start = `const p = ${random.pick(["a", make(`a${x}`, "0.7")])}, q = ${make(`a${y} * 1.1`, `a${x}`)};`;
  const main = `// @pre a in [1, 2]${lengths}\nexport function f(a: ${type}): number { ${start} const r = g2(p, q); return r${x} + p${y} + q${x}; }\n`;
  return `${header("g0")} { ${write()} ${write()} return ${object()}; }\n${levels.join("")}${main}`;
}

const examined = (seed: number, depth = "quick", write = callTree) =>
  examine(write(seed), { seed, depths: [depth], samples: 40 });
const SEEDS = [...Array(40).keys()];

it.each([
  ["of its own", Infinity, "quick", SEEDS, callTree],
  ["that are shared and refined", 0, "full", SEEDS.slice(0, 12), callTree],
  ["of its own, over memory", Infinity, "quick", SEEDS, treeOverMemory],
  ["that are shared, over memory", 0, "quick", SEEDS, treeOverMemory],
])("no call tree breaks what is reported of it, with summaries %s", (_, steps, depth, seeds, write) => {
  [sabotage.part, sharing.steps] = ["", steps];
  const results = seeds.map((seed) => examined(seed, depth, write));
  expect(results.flatMap(({ faults }) => faults)).toEqual([]);
  expect(results.filter(({ bounded }) => bounded > 0).length).toBeGreaterThan(seeds.length / 2);
});

it("notices if a summary is used for arguments that it does not cover", () => {
  [sabotage.part, sharing.steps] = ["context", Infinity];
  expect(SEEDS.some((seed) => examined(seed).faults.length > 0)).toBe(true);
});

it("notices if a callee's writes are not passed back", () => {
  [sabotage.part, sharing.steps] = ["writes", 0];
  expect(SEEDS.some((seed) => examined(seed, "quick", treeOverMemory).faults.length > 0)).toBe(true);
});
