// With every callee taken for large and nearly every context widened, small call trees put summaries to the oracle.
import { beforeAll, expect, it, vi } from "vitest";
import { examine } from "./examine";
import { loadMpfr } from "./oracle/mpfr";
import { Random } from "./random";

const { sabotage, sharing } = vi.hoisted(() => ({ sabotage: { isOn: false }, sharing: { steps: Infinity } }));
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
  return { ...real, coversWithErrors: (a, b) => sabotage.isOn || real.coversWithErrors(a, b) };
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

const examined = (seed: number, depth = "quick") => examine(callTree(seed), { seed, depths: [depth], samples: 40 });
const SEEDS = [...Array(40).keys()];

it.each([
  ["of its own", Infinity, "quick", SEEDS],
  ["that are shared and refined", 0, "full", SEEDS.slice(0, 12)],
])("no call tree breaks what is reported of it, with summaries %s", (_, steps, depth, seeds) => {
  [sabotage.isOn, sharing.steps] = [false, steps];
  const results = seeds.map((seed) => examined(seed, depth));
  expect(results.flatMap(({ faults }) => faults)).toEqual([]);
  expect(results.filter(({ bounded }) => bounded > 0).length).toBeGreaterThan(seeds.length / 2);
});

it("notices if a summary is used for arguments that it does not cover", () => {
  [sabotage.isOn, sharing.steps] = [true, Infinity];
  expect(SEEDS.some((seed) => examined(seed).faults.length > 0)).toBe(true);
});
