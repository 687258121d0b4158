import { beforeAll, expect, test } from "vitest";
import { Expr, partsOf } from "../../server/src/service/rewrites/expr";
import { FAMILIES } from "../../server/src/service/rewrites/identities";
import { Knowledge } from "../../server/src/service/rewrites/knowledge";
import { matches } from "../../server/src/service/rewrites/match";
import { parseRule, written } from "../../server/src/service/rewrites/notation";
import { Stepper } from "../../server/src/service/rewrites/steps";
import { loadMpfr } from "../property/oracle/mpfr";
import { Random } from "../property/random";
import { agrees } from "./exactly";

beforeAll(loadMpfr);

const RULES = FAMILIES.flatMap(({ identities }) => identities);
const VARIABLE = /\b[a-z]\b/g;

/** Zeros, ones and equal numbers are where a missing side condition shows. */
function valuesFor(code: string, random: Random, hasBits = false) {
  const values: Record<string, number> = {};
  for (const name of new Set(code.match(VARIABLE))) {
    values[name] = random.weighted([
      [3, () => random.integer(-2, 3)],
      [1, () => random.pick([1, -1]) * random.pick([0.5, ...Object.values(values)])],
      [3, () => random.fraction() * 6 - 2],
      [2, () => random.fraction() * 2 - 1],
      [hasBits ? 20 : 0, () => random.integer(-(2 ** 31), 2 ** 33)],
    ]);
  }
  return values;
}

function faultsOf({ from, to, when, names = {} }: (typeof RULES)[number]) {
  const random = new Random(1);
  const constants = Object.entries(names).map(([name, value]) => `const ${name} = ${value};`);
  const samples = Array.from({ length: 200 }, () => valuesFor(from, random, to.includes("imul")));
  const verdicts = samples.map((values) => agrees(from, constants.join("") + to, when ? [when] : [], values));
  return { held: verdicts.filter(Boolean).length, faults: samples.filter((_, at) => verdicts[at] === false) };
}

test.each(RULES)("$from is $to", (rule) => {
  const { held, faults } = faultsOf(rule);
  expect(faults).toEqual([]);
  expect(held).toBeGreaterThan(10);
});

test.each([
  { from: "sqrt(a) - b", to: "(a - b ** 2) / (sqrt(a) + b)" },
  { from: "atan(a) - atan(b)", to: "atan((a - b) / (1 + a * b))", when: "1 + a * b != 0" },
  { from: "(a * b) | d", to: "imul(a, b) | d" },
  { from: "(a * b) % 2 ** 32", to: "imul(a, b) >>> 0", when: "isInteger(a) && isInteger(b)" },
  { from: "1 - cos(a)", to: "2 * sin(a / 2.0000000001) ** 2" },
])("the sampling finds that $from is not always $to", (rule) => {
  expect(faultsOf(rule).faults).not.toEqual([]);
});

const asInputs = (expr: Expr): Expr =>
  expr.op === "variable" ? new Expr("input", [], expr.name) : expr.with(expr.args.map(asInputs));
const formula = (text: string) => asInputs(parseRule(text));
const code = (expr: Expr) => written(expr, 0, ({ op, name }) => (op === "input" ? [name, true] : undefined));

test("every rule matches its own left side", () => {
  expect(RULES.filter(({ from }) => matches(parseRule(from), formula(from)).next().done)).toEqual([]);
});

const OPERANDS =
  "x y z x y 1 2 0.3 (-x) (x+1) (x-y) (1-y) (2*x) (x/3) (x*y) (x*x) (1/y) (-3*z/y) sqrt(y) exp(-x)".split(" ");
const SETTINGS = "@ @ z-@ @+x-2 -2*@ @/y x/@ @**2 y*@-y log(@) sqrt(@) @*@/(x-y)".split(" ");

/** A rule's left side with other operands, inside more arithmetic, and with some of its parts as constants. */
function disguised(from: string, random: Random) {
  const operands = Object.fromEntries([...(from.match(VARIABLE) ?? [])].map((name) => [name, random.pick(OPERANDS)]));
  const text = random.pick(SETTINGS).replaceAll("@", `(${from.replace(VARIABLE, (name) => operands[name])})`);
  const named = (expr: Expr): Expr => {
    const inner = expr.with(expr.args.map(named));
    return expr.args.length > 0 && random.chance(0.15) ? new Expr("constant", [inner], "c") : inner;
  };
  const whole = formula(text);
  return { text, expr: whole.with(whole.args.map(named)) };
}

const SEEDS = Number(process.env.OLVER_REWRITE_SEEDS ?? 2);

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))("chains of rules keep the value (seed %i)", (seed) => {
  const random = new Random(seed);
  let held = 0;
  for (const { from } of RULES) {
    const { text, expr: original } = disguised(from, random);
    const stepper = new Stepper(original, Knowledge.of(original, () => undefined)); // prettier-ignore
    let [expr, when] = [original, [] as string[]];
    for (let steps; (steps = stepper.stepsFrom(expr, () => true)).length > 0 && random.chance(0.8);) {
      const { result, provisos } = random.pick(steps);
      if (partsOf(result, true).length > 150) break;
      const spelled = provisos.map((alternatives) =>
        alternatives.map(({ expr, relation }) =>
          relation === "whole" ? `isInteger(${code(expr)})` : `(${code(expr)}) ${relation} 0`,
        ),
      );
      [expr, when] = [result, [...when, ...spelled.map((alternatives) => alternatives.join(" || "))]];
      for (let sample = 0; sample < 6; sample++) {
        const values = valuesFor("x y z", random);
        const verdict = agrees(text, code(expr), when, values);
        expect(verdict, JSON.stringify({ text, now: code(expr), when, values })).not.toBe(false);
        if (verdict) held++;
      }
    }
  }
  expect(held).toBeGreaterThan(500);
});
