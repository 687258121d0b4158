// Holds refinement's own answers against MPFR, before inference takes the better of them and its own.
import { expect, it } from "vitest";
import type { Problem } from "../../server/src/infer/context/refiner";
import type { Model } from "../../server/src/numeric/format";
import { contains } from "../../server/src/numeric/interval";
import { refiner } from "../../server/src/refine/refine";
import { NO_UNDERFLOW } from "../../server/src/rules/assumptions";
import { within as encloses } from "../numeric/mpfr";
import { Random } from "../property/random";
import { writeFormula } from "./formulas";
import { problemOf, within } from "./problems";
import { type Box, Sampler } from "./sampler";

const FIRST_SEED = Number(process.env.OLVER_SEED ?? 0);
const FORMULAS = Number(process.env.OLVER_FORMULAS ?? 200);
const WHOLE: Box = new Map();

interface Formula {
  source: string;
  problem: Problem;
  model: Model;
  random: Random;
  sampler: Sampler;
}

function* formulas(): Generator<Formula> {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + FORMULAS; seed++) {
    const random = new Random(seed);
    const { source, model } = writeFormula(random);
    const problem = problemOf(source, 0.5);
    if (!problem) continue;
    yield { source: `seed ${seed}:\n${source}`, problem, model, random, sampler: new Sampler(problem, model, random) };
  }
}

/** Gives the largest part of the bound that a sample reached. */
function holdBound(formula: Formula, measure: "ap" | "rp", box: Box, effort: number): number {
  const { source, problem, sampler } = formula;
  const { value, assumptions, worst } = refiner.bound({ ...within(problem, box), effort }, measure);
  if (value === Infinity) return 0;
  const ignoresUnderflow = (assumptions | problem.judge(problem.target).assumptions) & NO_UNDERFLOW;
  let reached = 0;
  for (const part of box === WHOLE ? [WHOLE, ...worst] : [box]) {
    sampler.draw(part, 12, (runs, inputs) => {
      const error = runs.error(problem.target, measure);
      if (ignoresUnderflow && runs.underflowed) return;
      if (error > value * (1 + 1e-12) + 1e-80) {
        expect.fail(`${measure} ${error} is over ${value} at ${JSON.stringify([[...inputs], [...box]])}, ${source}`);
      }
      if (value > 0) reached = Math.max(reached, error / value);
    });
  }
  return reached;
}

it("bounds the error where the bound is largest", () => {
  const reached = [...formulas()].map((formula) =>
    Math.max(holdBound(formula, "ap", WHOLE, 0.02), holdBound(formula, "rp", WHOLE, 0.02)),
  );
  // Samples that came nowhere near the bounds would show nothing.
  expect(reached.filter((part) => part > 0.5).length).toBeGreaterThan(FORMULAS / 4);
}, 3_600_000);

it("bounds the error on each small box, where the largest bound cannot hide a fault", () => {
  let close = 0;
  for (const formula of formulas()) {
    for (let boxes = 0; boxes < 4; boxes++) {
      const edge = boxes % 2 === 0 ? formula.sampler.edgeBox() : undefined;
      const [box, effort] = [edge ?? formula.sampler.anyBox(), edge ? 0.003 : formula.random.pick([0, 0, 0.002])];
      if (Math.max(holdBound(formula, "ap", box, effort), holdBound(formula, "rp", box, effort)) > 0.5) close++;
    }
  }
  expect(close).toBeGreaterThan(FORMULAS / 2);
}, 3_600_000);

it("encloses the value in both runs, and excludes zero only where it cannot be", () => {
  let samples = 0;
  for (const { source, problem, sampler } of formulas()) {
    for (const box of [WHOLE, sampler.anyBox(), sampler.edgeBox() ?? sampler.anyBox()]) {
      const part = { ...within(problem, box), effort: 0.2 };
      const [found, nonzero] = [refiner.range(part), refiner.range(part, (enclosure) => !contains(enclosure, 0))];
      sampler.draw(box, 12, (runs, inputs) => {
        const [computed, exact] = [runs.computed(problem.target), runs.exact(problem.target)];
        for (const { range, assumptions } of [found, nonzero].filter((answer) => answer !== undefined)) {
          if (runs.underflowed && (assumptions | problem.judge(problem.target).assumptions) & NO_UNDERFLOW) return;
          const isInside = contains(range, computed) && encloses(exact, { lo: range.lo - 1e-80, hi: range.hi + 1e-80 });
          if (!isInside || (nonzero && computed === 0)) {
            expect.fail(`${computed} at ${JSON.stringify([[...inputs], range, [...box]])}, ${source}`);
          }
          samples++;
        }
      });
    }
  }
  expect(samples).toBeGreaterThan(FORMULAS * 10);
}, 3_600_000);
