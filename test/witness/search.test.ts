import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import type { FunctionAnalysis } from "../../server/src/service/analysis";
import { WitnessFinder } from "../../server/src/witness/finder";
import { Experiment } from "../../server/src/witness/runs/experiment";
import { splitCases } from "../cases/expectations";
import { loadMpfr } from "../property/oracle/mpfr";
import { findSubjects } from "../property/sampling/subject";
import { falseWitnesses } from "../property/witnesses";
import { analyse } from "../support/analyse";
import { tryFalseClaim } from "./generated";
import { claimingSubjects, pasterInto, readFixture } from "./support";

beforeAll(loadMpfr);

/** The oracle passes no word or `null`, awaits nothing, and reads no contract off a type. */
const BEYOND_THE_ORACLE = [
  ...["chosenByAName", "chosenByAKey", "whenNull", "deferred"],
  ...["aWitnessKeepsToTheContract", "aFieldsErrorCounts", "typedFromOutside", "ofAGetterInAnInterface"],
];

/** Checks the witnesses in the functions of one file: with MPFR, and by pasting each call into Node. */
function checkerOf(source: string) {
  const paste = pasterInto(source);
  const subjects = findSubjects(source).filter(({ name }) => !BEYOND_THE_ORACLE.includes(name));
  return async (fn: FunctionAnalysis) => {
    const subject = subjects.find(({ name }) => name === fn.name);
    if (subject) expect(falseWitnesses(subject, fn)).toEqual([]);
    let isChecked = subject !== undefined;
    for (const { witness, message } of fn.diagnostics) {
      // Node does not run in the format of a `@model`.
      if (!witness || fn.roundoff !== 2 ** -53) continue;
      // Code at the top level has no call, and its message names a variable.
      const variable = /the code gives .* for `(\w+)`/.exec(message);
      const result = await paste(variable?.[1] ?? witness.call);
      const path = variable ? [] : /` .*returns |for `return(.*?)`/.exec(message);
      if (!path) continue;
      expect(String(new Function("result", `return result${path[1] ?? ""};`)(result))).toBe(witness.computed);
      isChecked = true;
    }
    expect(isChecked, `neither the oracle nor Node has checked ${fn.name}`).toBe(true);
  };
}

const namesIn = (source: string) => claimingSubjects(source).map(({ fn }) => fn.name);

describe.each(["false-claims.ts", "false-at-extremes.ts"])("a real witness refutes each claim in %s", (file) => {
  const source = readFixture(`files/${file}`);
  const analysis = analyse(source);
  const check = checkerOf(source);

  it.each(namesIn(source))("%s", async (name) => {
    const fn = analysis.fn(name);
    expect(fn.claims.map(({ verdict }) => verdict)).toEqual(["refuted"]);
    await check(fn);
  });
});

const filesWithFalseCases = readdirSync(join(import.meta.dirname, "../cases/files")).flatMap((file) => {
  const text = readFixture(`../cases/files/${file}`);
  const cases = splitCases(text).filter(({ words }) => words.includes("false") || words.includes("refuted"));
  return cases.length > 0 ? [[file, text, cases] as const] : [];
});

it("has the false cases to refute", () => {
  expect(filesWithFalseCases.flatMap(([, , cases]) => cases).length).toBeGreaterThanOrEqual(40);
});

describe.each(filesWithFalseCases)("a real witness refutes each false claim of cases/%s", (_, text, cases) => {
  const check = checkerOf(text);
  let functions: FunctionAnalysis[];
  beforeAll(() => void ({ functions } = analyse(text)));

  it.each(cases)("$name", async ({ start, end }) => {
    const claiming = functions.filter(({ span, claims }) => start < span.start && span.end <= end && claims.length > 0);
    expect(claiming).not.toEqual([]);
    for (const fn of claiming) {
      // No one run can show that there are no nearby inputs.
      for (const { kind, verdict } of fn.claims)
        expect(verdict, fn.name).toBe(kind === "backward" ? "unproved" : "refuted");
      await check(fn);
    }
  });
});

describe("a warning has a real example", () => {
  const source = readFixture("files/faults.ts");
  const analysis = analyse(source);
  const check = checkerOf(source);

  it.each([...source.matchAll(/^export function (([a-z]+)\w+)/gm)].map(([, name, code]) => [name, code]))(
    "%s",
    async (name, code) => {
      const fn = analysis.fn(name);
      expect(fn.diagnostics.filter(({ witness }) => witness).map((shown) => shown.code)).toContain(code);
      await check(fn);
    },
  );
});

it("refutes most claims that are a tenth below an error that the oracle has seen in a generated program", () => {
  const outcomes = Array.from({ length: 80 }, (_, seed) => tryFalseClaim(seed, 0.9) ?? []).flat();
  expect(outcomes.flatMap(({ flaws }) => flaws)).toEqual([]);
  // The search cannot run what Olver does not follow, such as state that code in sight changes.
  const followed = outcomes.filter(({ isFollowed }) => isFollowed);
  expect(followed.length).toBeGreaterThan(30);
  expect(followed.filter(({ verdict }) => verdict === "refuted").length).toBeGreaterThan(0.85 * followed.length);
});

// The search is asked directly, since the analysis would prove most of these and never start it.
describe("a true claim is not refuted", () => {
  const subjects = claimingSubjects(readFixture("files/true-claims.ts"));

  it.each(subjects.map((subject) => [subject.fn.name, subject] as const))("%s", (_, subject) => {
    const exact = vi.spyOn(Experiment.prototype, "exact");
    onTestFinished(() => exact.mockRestore());
    expect(new WitnessFinder(subject).find({ kind: "claim", claim: subject.fn.claims[0] })).toBeUndefined();
    // A search that could not run the function would find nothing too.
    const readings = exact.mock.results.flatMap(({ value }) => [...(value?.readings?.values() ?? [])]);
    expect(readings.some(({ role }) => role === "claim")).toBe(true);
  });
});

it("gives a function the same witness whatever was searched before it", () => {
  const cube = "// @pre x in [1, 2]\n// @rp return <= u\nexport function f(x: number) { return x * x * x; }";
  const other = "// @ap return <= 0\nexport function g(x: number) { return x / 3; }";
  const [alone, after] = [cube, `${other}\n${cube}`].map((source) => analyse(source).fn().claims[0].witness);
  expect(alone).toBeDefined();
  expect(after).toEqual(alone);
});

it("refutes every one of many false claims in a function", () => {
  const steps = Array.from({ length: 30 }, (_, k) => `const y${k} = x / ${2 * k + 3}; // @ap 0`);
  const { verdicts } = analyse(`// @pre x in [1, 2]\nexport function f(x: number) {\n${steps.join("\n")}\n}`);
  expect(verdicts).toEqual(steps.map(() => "refuted"));
});
