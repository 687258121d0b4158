// Scans random formulas, and holds each finding against the oracle.
import { beforeAll, expect, it } from "vitest";
import { errorOf, pairsAt } from "../property/measure";
import { loadMpfr } from "../property/oracle/mpfr";
import { FINE_BITS, toDouble } from "../property/oracle/real";
import { Random } from "../property/random";
import { Runner } from "../property/sampling/runner";
import { findSubjects } from "../property/sampling/subject";
import { sampleOf } from "../property/witnesses";
import { scanText } from "./support";

beforeAll(loadMpfr);

function formula(random: Random, depth: number): string {
  if (depth === 0) return random.pick(["x", "x", "y", "1", "0.1"]);
  const part = () => formula(random, depth - random.pick([1, 1, depth]));
  return random.pick([
    () => `(${part()} ${random.pick(["+", "-", "*", "/"])} ${part()})`,
    () => `Math.${random.pick(["exp", "log", "sqrt", "cos", "cosh", "acos", "atan"])}(${part()})`,
    () => `((Math.${random.pick(["exp", "cos", "cosh"])}(${part()}) - 1) / ${part()})`,
    () => `(${part()} ** ${part()})`,
  ])();
}

it("reports only calls that go wrong as it says", () => {
  let checked = 0;
  for (let seed = 0; seed < 100; seed++) {
    const text = `export function f(x: number, y: number) {\n  return ${formula(new Random(seed), 3)};\n}\n`;
    const subject = findSubjects(text).find(({ name }) => name === "f")!;
    for (const { witness } of scanText(text, { minor: true }).findings) {
      const runs = new Runner(subject).run(sampleOf(subject, witness), FINE_BITS);
      const [pair] = runs ? pairsAt("return", runs) : [];
      if (!pair) continue;
      const context = `${witness.call} in\n${text}`;
      expect(String(pair.computed), context).toBe(witness.computed);
      const exact = toDouble(pair.exact);
      expect(Math.abs(exact - Number(witness.exact)), context).toBeLessThanOrEqual(1e-15 * Math.abs(exact));
      expect(errorOf("rp", pair), context).toBeGreaterThan(0.99e-6);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(10);
}, 300_000);
