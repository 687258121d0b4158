// A quick run on fixed seeds. `npm run soak` goes on to new ones.
import { beforeAll, expect, it } from "vitest";
import { examine } from "./examine";
import { type Family, generateProgram } from "./generator/program";
import { describeFault, minimise } from "./minimise";
import { loadMpfr } from "./oracle/mpfr";
import { planFor } from "./plan";

beforeAll(loadMpfr);

it.each<[Family, number]>([
  ["operation", 60],
  ["formula", 20],
  ["branching", 20],
  ["accumulation", 15],
  ["idiom", 20],
  ["program", 20],
  ["everyday", 50],
  ["module", 40],
  ["typed", 30],
  ["claims", 15],
  ["textbook", 40],
  ["money", 80],
])("no generated %s breaks what is reported of it", (family, count) => {
  let [bounded, samples] = [0, 0];
  for (let seed = 0; seed < count; seed++) {
    const plan = planFor(seed, 50);
    const result = examine(generateProgram(seed, family), plan);
    if (result.faults.length > 0) expect.fail(`seed ${seed}, ${describeFault(minimise(result.faults[0], plan, 100))}`);
    bounded += Math.sign(result.bounded);
    samples += result.samples;
  }
  // An analysis that bounded nothing would break nothing.
  expect(bounded).toBeGreaterThan(count / 3);
  expect(samples).toBeGreaterThan(count * 15);
});
