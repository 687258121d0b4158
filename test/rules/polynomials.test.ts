// Symbolic bounds and the prover, against plain evaluation at every small integer.
import { expect, test } from "vitest";
import { solveRecurrences } from "../../server/src/infer/loops/recurrence";
import { interval, point } from "../../server/src/numeric/interval";
import { atLargest, dividedBy, largerOf } from "../../server/src/rules/growth";
import {
  collect,
  monomial,
  type Polynomial,
  plusNumber,
  type Quantity,
  substitute,
  variable,
} from "../../server/src/rules/polynomial";
import { type IntegerFacts, provesNonNegative } from "../../server/src/rules/prover";
import { growthText } from "../../server/src/service/bound-text";
import { Random } from "../property/random";

const quantity = (id: number, name: string, lo: number, hi: number, role: Quantity["role"] = "input"): Quantity => ({
  id,
  role,
  name,
  range: interval(lo, hi),
  limited: true,
});
const [n, m, k] = [quantity(1, "n", 1, 6), quantity(2, "m", 0, 6), quantity(3, "k", 0, 6)];
const upTo = ({ range }: Quantity) => Array.from({ length: range.hi - range.lo + 1 }, (_, at) => range.lo + at);
const POINTS = upTo(n).flatMap((a) =>
  upTo(m).flatMap((b) => upTo(k).map((c) => ({ n: a, m: b, k: c }) as Record<string, number>)),
);

const at = (p: Polynomial, values: Record<string, number>) =>
  p.reduce(
    (total, { coefficient, factors }) =>
      total + factors.reduce((product, { name }) => product * values[name], coefficient.hi),
    0,
  );

function polynomial(random: Random, degree: number, least = -3, among = [n, m, k]): Polynomial {
  const term = () => {
    const factors = Array.from({ length: random.integer(0, degree) }, () => random.pick(among)).sort(
      (a, b) => a.id - b.id,
    );
    return monomial(factors, point(random.integer(least, 3)));
  };
  return collect(Array.from({ length: random.integer(1, 4) }, term));
}

test("what is proved to be at least zero is, wherever the facts hold", () => {
  const random = new Random(1);
  let neededFacts = 0;
  for (let trial = 0; trial < 3000; trial++) {
    const known = [0, 1, 2].map(() => polynomial(random, 1));
    const facts = known.reduce<IntegerFacts>((older, fact) => ({ fact, older }), undefined);
    const goal = polynomial(random, 2);
    if (!provesNonNegative(goal, facts)) continue;
    const failing = POINTS.filter((values) => at(goal, values) < 0);
    expect(failing.filter((values) => known.every((fact) => at(fact, values) >= 0))).toEqual([]);
    if (failing.length > 0) neededFacts++;
  }
  expect(neededFacts).toBeGreaterThan(100);
});

test("a maximum, a substituted limit and a quotient are upper bounds", () => {
  const random = new Random(2);
  for (let trial = 0; trial < 300; trial++) {
    const [a, b, limit] = [polynomial(random, 2), polynomial(random, 2), polynomial(random, 1, 0, [n, m])];
    const [larger, raised, divided] = [largerOf(a, b), atLargest(a, k, limit), dividedBy(a, variable(n), n.range)];
    const broken = POINTS.filter(
      (values) =>
        at(larger, values) < Math.max(at(a, values), at(b, values)) ||
        (values.k <= at(limit, values) && at(raised, values) < at(a, values)) ||
        at(divided, values) < at(a, values) / values.n - 1e-12,
    );
    expect(broken).toEqual([]);
  }
});

test("the solution of a system of recurrences is above every step of it", () => {
  const random = new Random(3);
  const count = quantity(4, "k", 0, 40, "count");
  const unknowns = ["x", "y", "z"].map((name, id) => quantity(5 + id, name, 0, Infinity, "unknown"));
  for (let trial = 0; trial < 500; trial++) {
    const equations = unknowns.map((unknown) => {
      const feeds = unknowns.map((other) => monomial([other], point(random.pick([0, 0, 0, 1e-9, 0.5, 1, 1.25]))));
      return { unknown, next: collect([...feeds, ...polynomial(random, 2, -1, [count])]) };
    });
    const { solved } = solveRecurrences(equations, count);
    expect(solved.size).toBe(3);
    let values: Record<string, number> = { x: 0, y: 0, z: 0 };
    for (let pass = 0; pass <= 40; pass++) {
      const now = { ...values, k: pass };
      expect(unknowns.filter((unknown) => at(solved.get(unknown)!, now) * (1 + 1e-12) < values[unknown.name])).toEqual(
        [],
      );
      values = Object.fromEntries(equations.map(({ unknown, next }) => [unknown.name, Math.max(0, at(next, now))]));
    }
  }
});

test("a bound's text is never below the bound", () => {
  const random = new Random(4);
  const u = 2 ** -53;
  for (let trial = 0; trial < 200; trial++) {
    const scale = random.pick([u, 1e-9, 1e8]) * (1 + random.fraction());
    const growth = polynomial(random, 2).map((term) => ({ ...term, coefficient: point(term.coefficient.hi * scale) }));
    if (growth.length === 0) continue;
    const written = new Function("n", "m", "k", "u", `return ${growthText(growth, u)}`);
    expect(
      POINTS.filter((values) => written(values.n, values.m, values.k, u) < at(growth, values) - scale * 1e-10),
    ).toEqual([]);
  }
});

test("a shift of a long polynomial has the same values, outside the quantity's range too", () => {
  const random = new Random(9);
  const others = [4, 5, 6, 7, 8, 9, 10, 11].map((id) => quantity(id, `q${id}`, 1, 2));
  const subsets = others.reduce<Quantity[][]>((all, each) => [...all, ...all.map((some) => [...some, each])], [[]]);
  const long = subsets.slice(0, -1).map((some) => monomial([n, ...some], point(random.integer(-3, 3))));
  const shifted = substitute(collect(long), n, plusNumber(variable(n), 1));
  for (const { n: value } of POINTS.filter((each) => each.m + each.k === 0)) {
    const values = Object.fromEntries(others.map(({ name }) => [name, random.integer(1, 2)]));
    expect(at(shifted, { ...values, n: value - 1 })).toBe(at(long, { ...values, n: value }));
  }
});
