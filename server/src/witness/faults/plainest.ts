// Shrinks a suspect to a call that is easy to read, and has the same fault at the same step.
import { memo } from "../../text/memo";
import { sameSpan } from "../../text/span";
import { SCAN, SEARCH } from "../base/tuning";
import { toDigits } from "../guide/draws";
import { EdgeSolver } from "../guide/edge-solver";
import { Proposals } from "../guide/proposals";
import { Random } from "../guide/random";
import { shrunk } from "../guide/shrink";
import { axesEqualTo, axesOf, type Candidate, updated, valueOf } from "../inputs/candidate";
import type { InputSpace } from "../inputs/space";
import type { Runner } from "../runs/runner";
import type { Judge, Symptom } from "./judge";
import { costOf, extremityOf, rankOf, type Suspect } from "./suspect";

/** Up to so many powers of ten from 1, the size of a number is taken not to matter. */
const EVERYDAY = 2;
const LOOKALIKES = 40;

export function plainest(suspect: Suspect, space: InputSpace, runner: Runner, judge: Judge): Suspect {
  const until = runner.spent + SCAN.shrinkSteps;
  const random = new Random();
  const proposals = new Proposals(space, random, []);
  const isSame = (symptom: Symptom): boolean =>
    symptom.score >= 0 && rankOf(symptom) === rankOf(suspect.symptom) && sameSpan(symptom.root, suspect.symptom.root);
  const isTie = suspect.symptom.kind === "misrounded";
  let best = suspect;
  const costAt = (candidate: Candidate | undefined): number | undefined => {
    if (runner.spent > until) return undefined;
    if (!candidate || !space.allows(candidate)) return Infinity;
    const symptom = judge.observe(candidate).symptoms.find(isSame);
    const cost = symptom ? costOf(candidate, symptom) : Infinity;
    if (!symptom || cost >= best.cost || !judge.upholds(candidate, symptom)) return Infinity;
    best = { candidate, symptom, cost };
    return cost;
  };
  const solver = new EdgeSolver(runner, proposals, random, suspect.symptom.blame?.span ?? suspect.symptom.root);
  for (let count = 0; count < LOOKALIKES && runner.spent < until - SCAN.shrinkSteps / 2; count++) {
    const other = lookalike(best.candidate, isTie ? Infinity : EVERYDAY, proposals, random);
    // A tie on paper has to be solved for again.
    if (costAt(other) === Infinity && other && isTie) costAt(solver.aroundAnEdge(other)[0]);
  }
  for (let before = Infinity; best.cost < before && runner.spent <= until;) {
    before = best.cost;
    shrunk(best.candidate, best.cost, proposals, costAt);
    for (const candidate of rescalings(best.candidate)) if (costAt(candidate) !== Infinity) break;
  }
  return best;
}

/** Which way a rounding falls is luck, so this draws new short numbers. Those that were about equal, or opposite, stay so. */
function lookalike(candidate: Candidate, reach: number, proposals: Proposals, random: Random): Candidate | undefined {
  const drawn = new Map<number, number>();
  const sign = random.chance(0.5) ? Math.abs : (value: number) => value;
  const redrawn = updated(candidate, axesOf(candidate, "number"), ({ value }) => {
    if (extremityOf(value) > reach || value === 0) return { value: toDigits(value, 1) };
    const scale = Number.isInteger(value) ? 1 : random.pick([1, 10, 10, 100]);
    const size = memo(drawn, toDigits(Math.abs(value), 3), () => random.integer(1, random.pick([9, 9, 60])) / scale);
    return { value: sign(Math.sign(value) * size) };
  });
  const [length] = axesOf(candidate, "length");
  if (!length || random.chance(0.4)) return redrawn;
  return proposals.changed(
    redrawn,
    axesEqualTo(candidate, length),
    Math.min(valueOf(candidate, length), random.integer(2, 3)),
  );
}

/** Each number, with those equal to it, some powers of ten nearer to 1 or further off. */
function* rescalings(candidate: Candidate): Generator<Candidate> {
  for (const axis of axesOf(candidate, "number").slice(0, SEARCH.maxShrunkSingly)) {
    const value = valueOf(candidate, axis);
    for (const powers of extremityOf(value) < EVERYDAY ? [] : [4, 2, 1, -1, -2]) {
      const factor = 10 ** (Math.abs(value) > 1 ? -powers : powers);
      yield updated(candidate, axesEqualTo(candidate, axis), () => ({ value: toDigits(value * factor, 15) }));
    }
  }
}
