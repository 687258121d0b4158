import { SEARCH, WORDING } from "../base/tuning";
import { type Axis, carriesError, fit } from "../inputs/axis";
import {
  axesEqualTo,
  axesOf,
  type Candidate,
  type Choice,
  choicesByPath,
  groupsOf,
  updated,
  valueOf,
} from "../inputs/candidate";
import { perturbed } from "../inputs/perturbation";
import { toDigits } from "./draws";
import type { Proposals } from "./proposals";

/** Roughly the characters that a reader has to take in. */
export function lengthOf(candidate: Candidate): number {
  let total = 0;
  for (const group of groupsOf(candidate)) {
    const choices = group.map((axis) => candidate.get(axis)!);
    const [first] = group;
    if (first.kind !== "number") {
      for (const { value } of choices) total += first.kind === "length" ? Math.log2(1 + value) / 2 : Math.min(value, 1);
      continue;
    }
    const last = choices[choices.length - 1];
    const differs = (each: Choice): boolean => each.value !== last.value || each.perturbation !== last.perturbation;
    const run = choices.findLastIndex(differs) + 1;
    const isFilled = choices.length - run >= WORDING.minFilled;
    for (const choice of isFilled ? choices.slice(0, run + 1) : choices) total += 2 + lengthOfChoice(first, choice);
    if (isFilled) total += 8;
  }
  return total;
}

/** Zero costs more than 1, since it makes an example look like a trick. So does a number that needs explaining. */
function lengthOfChoice(axis: Axis, { value, perturbation }: Choice): number {
  const written = value === 0 ? 1.5 : Math.min(String(value).length, value.toExponential().length + 1);
  if (perturbation !== 0) return written + (perturbation === "decimal" ? 0 : Math.abs(perturbation) === 1 ? 30 : 18);
  // A multiple of 1/64 is just the decimal that it prints as.
  const isAsWritten = Number.isSafeInteger(value * 64);
  return written + (isAsWritten ? 0 : carriesError(axis) ? 18 : 1);
}

/** Lower for a better witness: a shorter one, or one that is out by more digits. */
export function costOf(candidate: Candidate, { excess = 1 }: { excess?: number }): number {
  return lengthOf(candidate) - Math.min(0.75 * Math.log10(excess), 2 * WORDING.longerIfWorse);
}

/** Whether there is next to nothing left to shorten. */
export function isPlain(candidate: Candidate): boolean {
  return lengthOf(candidate) <= 4 * candidate.size;
}

/** The best candidate that greedy changes reach. `costAt` is infinite where the goal is not met; `undefined` stops. */
export function shrunk(
  start: Candidate,
  startCost: number,
  proposals: Proposals,
  costAt: (candidate: Candidate) => number | undefined,
): Candidate {
  let [best, least] = [start, startCost];
  for (let improved = true; improved;) {
    improved = false;
    const limit = lengthOf(best);
    for (const simpler of simplifications(best, proposals)) {
      if (!simpler || lengthOf(simpler) >= limit) continue;
      const cost = costAt(simpler);
      if (cost === undefined) return best;
      if (cost >= least) continue;
      [best, least, improved] = [simpler, cost, true];
      break;
    }
  }
  return best;
}

/** The boldest first. */
function* simplifications(candidate: Candidate, proposals: Proposals): Generator<Candidate | undefined> {
  const numbers = axesOf(candidate, "number");
  for (const axis of axesOf(candidate, "length").slice(0, SEARCH.maxShrunkSingly)) {
    const length = valueOf(candidate, axis);
    for (const shorter of new Set([1, 2, 3, length >> 2, length >> 1, Math.floor(0.8 * length), length - 1])) {
      if (shorter >= length) continue;
      const lengths = axesEqualTo(candidate, axis);
      yield proposals.changed(candidate, lengths, shorter);
      yield proposals.changed(shifted(candidate, lengths, length - shorter), lengths, shorter);
    }
  }
  for (const axis of axesOf(candidate, "case")) yield proposals.changed(candidate, [axis], 0);
  for (const group of groupsOf(candidate).filter(({ length }) => length >= WORDING.minFilled)) {
    const last = valueOf(candidate, group[group.length - 1]);
    for (const run of [group, group.slice(1)]) yield proposals.changed(candidate, run, last);
  }
  yield perturbed(candidate, numbers, "decimal");
  // Just short of the full allowance, an exact value takes far fewer digits to write.
  yield updated(candidate, numbers, ({ perturbation: share }) =>
    share === 1 || share === -1 ? { perturbation: 0.99 * share } : {},
  );
  for (const digits of [1, 2, 3, 4, 6, 9])
    yield updated(candidate, numbers, ({ value }) => ({ value: toDigits(value, digits) }));
  const sets =
    numbers.length > SEARCH.maxShrunkSingly
      ? groupsOf(candidate).filter(([{ kind }]) => kind === "number")
      : numbers.flatMap((axis) => {
          const equal = axesEqualTo(candidate, axis);
          return equal.length > 1 && equal[0] === axis ? [equal, [axis]] : [[axis]];
        });
  for (const set of sets) {
    yield perturbed(candidate, set, "decimal");
    for (const value of shorterValues(set[0], valueOf(candidate, set[0])))
      yield proposals.changed(candidate, set, value);
  }
}

/** The elements of the arrays with these `lengths` move towards the front. */
function shifted(candidate: Candidate, lengths: readonly Axis[], by: number): Candidate {
  const choices = choicesByPath(candidate);
  const arrays = lengths.map(({ path }) => path.replace(/\.length$/, "["));
  return updated(candidate, axesOf(candidate, "number"), (choice, axis) => {
    const array = arrays.find((start) => axis.path.startsWith(start));
    const source = array && array + axis.path.slice(array.length).replace(/^\d+/, (index) => `${Number(index) + by}`);
    return choices.get(source ?? "") ?? choice;
  });
}

function shorterValues(axis: Axis, value: number): Set<number> {
  const values = [1, 2, 3, 0, 10, 0.1, -value, axis.lo, axis.hi];
  for (let digits = 1; digits < 17; digits++) {
    const rounded = toDigits(value, digits);
    const unit = 10 ** (Math.floor(Math.log10(Math.abs(value) || 1)) + 1 - digits);
    // Whether a rounding goes wrong is a matter of luck, so the neighbours get a turn.
    values.push(...[0, 1, -1, 2, -2].map((steps) => toDigits(rounded + steps * unit, digits)));
    if (rounded === value) break;
  }
  // What matters of 8204.015 may be its end.
  const text = String(Math.abs(value));
  for (let cut = text.indexOf("."); cut > 0 && !text.includes("e"); cut--) {
    values.push(Math.sign(value) * Number(text.slice(cut)));
  }
  return new Set(values.filter(Number.isFinite).map((each) => fit(axis, each)));
}
