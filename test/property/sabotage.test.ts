// The property test is worth only as much as it notices. Each rule here is broken on purpose, one at a time.
import { beforeAll, expect, it, vi } from "vitest";
import { examine } from "./examine";
import { type Family, generateProgram } from "./generator/program";
import type { Anything } from "./oracle/machine";
import { loadMpfr } from "./oracle/mpfr";

const { broken, breaking } = vi.hoisted(() => {
  const broken = { rule: "" };
  /** The module, with the result of one function changed while `rule` is the broken one. */
  const breaking = (module: Anything, name: string, rule: string, change: (result: Anything) => unknown) => ({
    ...module,
    [name]: (...operands: unknown[]) => (broken.rule === rule ? change : (x: unknown) => x)(module[name](...operands)),
  });
  return { broken, breaking };
});

vi.mock("../../server/src/rules/rounding", async (original) =>
  breaking(await original(), "roundOnce", "a rounding costs a fifth less", (rounded) => ({
    ...rounded,
    ap: { ...rounded.ap, value: rounded.ap.value * 0.8 },
  })),
);
vi.mock("../../server/src/rules/steps", async (original) =>
  breaking(await original(), "acrossJump", "steps never jump", () => {
    const exact = { value: 0, assumptions: 0, rule: "exact" };
    return { rp: exact, ap: exact, jumps: false };
  }),
);
vi.mock("../../server/src/rules/hazards", async (original) =>
  breaking(await original(), "hazardOf", "every operand is in its domain", () => undefined),
);
vi.mock("../../server/src/rules/comparison", async (original) =>
  breaking(await original(), "agreement", "both runs take the same branch", () => 0),
);
vi.mock("../../server/src/infer/flow/exact-gap", async (original) =>
  breaking(await original(), "exactGap", "branches always meet", () => 0),
);
vi.mock("../../server/src/infer/loops/recurrence", async (original) =>
  breaking(await original(), "solveRecurrences", "errors do not grow in a loop", (solutions) => ({
    ...solutions,
    solved: new Map([...solutions.solved.keys()].map((unknown) => [unknown, []])),
  })),
);
vi.mock("../../server/src/refine/bound", async (original) =>
  breaking(await original(), "refineBound", "a refined bound is halved", (refined) => ({
    ...refined,
    value: refined.value / 2,
  })),
);

beforeAll(loadMpfr);

it.each<[string, Family, "quick" | "full"]>([
  ["a rounding costs a fifth less", "operation", "quick"],
  ["steps never jump", "branching", "quick"],
  ["every operand is in its domain", "operation", "quick"],
  ["both runs take the same branch", "branching", "quick"],
  ["branches always meet", "branching", "quick"],
  ["errors do not grow in a loop", "accumulation", "quick"],
  ["a refined bound is halved", "formula", "full"],
])("notices if %s", (rule, family, depth) => {
  const isFaulty = (seed: number, brokenRule: string) => {
    broken.rule = brokenRule;
    const { faults } = examine(generateProgram(seed, family), { seed, depths: [depth], samples: 50 });
    return faults.some(({ kind }) => kind.startsWith(depth));
  };
  const seed = [...Array(300).keys()].find((each) => isFaulty(each, rule));
  expect(seed).toBeDefined();
  expect(isFaulty(seed!, "")).toBe(false);
});
