// The property test is worth only as much as it notices. Each rule here is broken on purpose, one at a time.
import { beforeAll, expect, it, vi } from "vitest";
import { examine } from "./examine";
import { type Family, generateProgram } from "./generator/program";
import type { Anything } from "./oracle/machine";
import { loadMpfr } from "./oracle/mpfr";

const { broken, breaking, shrunk, withLessError, within, endingTogether } = vi.hoisted(() => {
  const broken = { rule: "" };
  /** The module, with the result of one function changed while `rule` is the broken one. */
  const breaking = (module: Anything, name: string, rule: string, change: (...all: Anything[]) => unknown) => ({
    ...module,
    [name]: (...operands: unknown[]) => {
      const result = module[name](...operands);
      return broken.rule === rule ? change(result, ...operands) : result;
    },
  });
  const shrunk = (bound: Anything, factor: number) => ({ ...bound, value: bound.value * factor, growth: undefined });
  const withLessError = (judgement: Anything) => judgement && { ...judgement, ap: shrunk(judgement.ap, 1e-3) };
  const within = (judgement: Anything, lo: number, hi: number) => {
    const cut = (range: Anything) => ({
      ...range,
      lo: Math.min(Math.max(range.lo, lo), hi),
      hi: Math.max(Math.min(range.hi, hi), lo),
    });
    return { ...judgement, computed: cut(judgement.computed), exact: cut(judgement.exact) };
  };
  const endingTogether = (solution: Anything) => ({
    ...solution,
    atExit: new Map([...solution.atExit].map(([head, each]) => [head, { ...each, ap: { ...each.ap, value: 1e-17 } }])),
  });
  return { broken, breaking, shrunk, withLessError, within, endingTogether };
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
vi.mock("../../server/src/rules/decimals", async (original) =>
  breaking(await original(), "nearness", "every sum is the nearest double", (_, { ap }) => ap),
);
vi.mock("../../server/src/rules/fraction", async (original) =>
  breaking(await original(), "distanceToMultiples", "no multiple is near a jump", () => 0.001),
);
vi.mock("../../server/src/rules/digits", async (original) =>
  breaking(await original(), "roundToDigits", "a last digit is never off", (found) => ({
    ...found,
    judgement: withLessError(found.judgement),
  })),
);
vi.mock("../../server/src/numeric/bigints", async (original) =>
  breaking(await original(), "rangeOfBigints", "every bigint is small", () => ({ lo: -1000n, hi: 1000n })),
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
vi.mock("../../server/src/infer/numbers/cancellation", async (original) =>
  breaking(await original(), "cancellingErrors", "a number that comes twice cancels all error", withLessError),
);
vi.mock("../../server/src/infer/numbers/order", async (original) =>
  breaking(
    breaking(
      breaking(await original(), "signOfSum", "no difference is negative", (_, given, term, plain) =>
        within(plain, 0, Infinity),
      ),
      "partOfWhole",
      "every quotient is a part of a whole",
      (_, given, term, plain) => within(plain, -1, 1),
    ),
    "signOfProduct",
    "every product of three is positive",
    (found, given, term, plain) =>
      found ? found : term.operands[0].kind === "application" ? within(plain, 0, Infinity) : undefined,
  ),
);
vi.mock("../../server/src/infer/numbers/extremes", async (original) =>
  breaking(
    breaking(await original(), "isAboveAll", "any maximum is above every element", () => true),
    "rangeAtPicked",
    "a sum of exponentials is at least 2",
    (found) => found && within(found, 2, Infinity),
  ),
);
vi.mock("../../server/src/infer/numbers/error-free", async (original) =>
  breaking(
    await original(),
    "errorFree",
    "a miswritten correction is exact",
    (found, given, term) =>
      found ?? (term.operands[0].kind === "application" ? { bits: 53, assumptions: 0 } : undefined),
  ),
);
vi.mock("../../server/src/infer/numbers/roots", async (original) =>
  breaking(
    breaking(await original(), "lengthOfSquares", "a length passes on less error", withLessError),
    "componentOverLength",
    "a component is at most half its length",
    (found) => found && within(found, -0.5, 0.5),
  ),
);
vi.mock("../../server/src/infer/numbers/exponents", async (original) =>
  breaking(
    await original(),
    "limitedExponent",
    "a limited exponent has no error",
    (found) => found && { ...found, rp: shrunk(found.rp, 1e-6) },
  ),
);
vi.mock("../../server/src/infer/numbers/narrow", async (original) =>
  breaking(await original(), "limitsOfComponents", "a length of 1 has no components", (found) => {
    const none = { lo: 0, hi: 0, nonzero: 0, grid: 0 };
    return found && { computed: none, exact: none };
  }),
);
vi.mock("../../server/src/infer/formulas/response", async (original) =>
  breaking(await original(), "enclose", "every interval is mapped into itself", (found, entry, rangeOf, supposed) =>
    supposed ? [...supposed.values()][0] : found,
  ),
);
vi.mock("../../server/src/infer/loops/lags", async (original) => {
  const module: Anything = await original();
  const { variablesIn } = module.Lags.prototype;
  module.Lags.prototype.variablesIn = function (ends: unknown) {
    const found = variablesIn.call(this, ends);
    const forgotten = ([head, { first }]: Anything, at: number) => (at > 0 ? [head, { first, next: first }] : found[0]);
    return broken.rule === "a filter forgets its older output" ? found.map(forgotten) : found;
  };
  return module;
});
vi.mock("../../server/src/rules/formulas/gather", async (original) =>
  breaking(
    await original(),
    "wholeBelow",
    "a total is far above its weights",
    (found) => found && { ...found, coefficient: [{ factors: [], key: "", coefficient: { lo: 1e3, hi: 1e3 } }] },
  ),
);
vi.mock("../../server/src/infer/numbers/vanishing", async (original) =>
  breaking(
    await original(),
    "commonFactor",
    "a common factor leaves at most a half",
    (found) => found && within(found, -0.5, 0.5),
  ),
);
vi.mock("../../server/src/rules/linear-system", async (original) =>
  breaking(await original(), "linearSystem", "a disturbance dies away at once", () => ({
    gain: () => ({ persistent: 0, transient: 0.1, peak: 0.1 }),
  })),
);
vi.mock("../../server/src/rules/formulas/writable", async (original) =>
  breaking(await original(), "writable", "a size lacks its first term", (size) => size?.slice(1)),
);
vi.mock("../../server/src/rules/formulas/compare", async (original) =>
  breaking(await original(), "isWithin", "every size is within its claim", () => true),
);
vi.mock("../../server/src/infer/formulas/elements", async (original) =>
  breaking(await original(), "ofElement", "what `map` makes has no error", (found) => ({ ...found, error: [] })),
);
vi.mock("../../server/src/infer/formulas/backward", async (original) =>
  breaking(
    breaking(await original(), "byScaling", "scaling the inputs costs less", (bound) => shrunk(bound, 0.01)),
    "byTerms",
    "moving each term costs less",
    (paths) => paths?.map((each: Anything) => ({ ...each, rp: shrunk(each.rp, 0) })),
  ),
);
vi.mock("../../server/src/infer/stopping/series", async (original) =>
  breaking(await original(), "bySmallSteps", "the last terms of a series add nothing", endingTogether),
);
vi.mock("../../server/src/infer/stopping/contraction", async (original) =>
  breaking(await original(), "byContraction", "an iteration ends at the same place in both runs", endingTogether),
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
])("notices if %s", (rule, family, depth) => expectToNotice(rule, family, depth));

// Each is tried on the classical algorithms that use it.
it.each<[string, RegExp]>([
  ["a number that comes twice cancels all error", /\(b - a\) \* c|\+ c - a/],
  ["no difference is negative", /Math\.sqrt\(c - /],
  ["every quotient is a part of a whole", /\/ \(c - [ab]\)/],
  ["every product of three is positive", /a \* b \* /],
  ["any maximum is above every element", /top/],
  ["a sum of exponentials is at least 2", /Math\.exp\(\w - top/],
  ["a miswritten correction is exact", /z = s - [abc];/],
  ["a length passes on less error", /Math\.sqrt\(\(a /],
  ["a component is at most half its length", /a \/ n/],
  ["a limited exponent has no error", /^(?![^]* in \[)[^]*Math\.exp\((a \* a - 3|[\d.]+ - a \* b)/],
  ["a length of 1 has no components", /return n <=? [\d.]+ \? a/],
  ["every interval is mapped into itself", /m \* \(n \+ 2\)|m \* \(1 - m\)|m -= [\d.]+ \* \(m - x\)/],
  ["a filter forgets its older output", /y\[i - 2\]/],
  ["a total is far above its weights", /return s \/ w/],
  ["a common factor leaves at most a half", /a === 0/],
  ["a disturbance dies away at once", /\[y, z, w, p\]|co \* x/],
  ["a size lacks its first term", /^(?![^]* in \[)[^]*return a \* /],
  ["every size is within its claim", /0\.2(u| \*).*Math\.abs/],
  ["what `map` makes has no error", /xs\.map\(/],
  ["scaling the inputs costs less", /@backward.*0\.2/],
  ["moving each term costs less", /@backward.*0\.2/],
  ["the last terms of a series add nothing", /t \*= /],
  ["an iteration ends at the same place in both runs", /let x = .*, n = 0/],
])("notices if %s", (rule, pattern) => expectToNotice(rule, "textbook", "full", pattern));

it.each<[string, RegExp]>([
  ["every sum is the nearest double", /@decimal return \d/],
  ["no multiple is near a jump", /Math\.(floor|ceil|trunc)/],
  ["a last digit is never off", /toFixed/],
  ["every bigint is small", /BigInt/],
])("notices if %s", (rule, pattern) => expectToNotice(rule, "money", "quick", pattern));

function expectToNotice(rule: string, family: Family, depth: "quick" | "full", pattern = /./) {
  const isFaulty = (seed: number, brokenRule: string) => {
    broken.rule = brokenRule;
    const { faults } = examine(generateProgram(seed, family), { seed, depths: [depth], samples: 50 });
    return faults.some(({ kind }) => kind.startsWith(depth));
  };
  const seeds = [...Array(3000).keys()].filter((each) => pattern.test(generateProgram(each, family)));
  const seed = seeds.slice(0, 300).find((each) => isFaulty(each, rule));
  expect(seed).toBeDefined();
  expect(isFaulty(seed!, "")).toBe(false);
}
