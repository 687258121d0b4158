import {
  type Candidate,
  type Choice,
  fit,
  groupsOf,
  mayDrift,
  MIN_FILLED,
  type Slot,
  valueOf,
  withDrift,
} from "../inputs/slot";
import { toDigits } from "./draws";
import { type Proposals, twinsOf } from "./proposals";

/** Beyond this many numbers, they are shortened only a whole array at a time. */
const MAX_SINGLY = 24;

/** So many more characters are worth reading if the error is then far plainer to see. */
export const LONGER_IF_WORSE = 4;

/** Roughly the characters that a reader has to take in. */
export function lengthOf(candidate: Candidate): number {
  let total = 0;
  for (const group of groupsOf(candidate)) {
    const choices = group.map((slot) => candidate.get(slot)!);
    const [first] = group;
    if (first.kind !== "number") {
      for (const { value } of choices) total += first.kind === "length" ? Math.log2(1 + value) / 2 : Math.min(value, 1);
      continue;
    }
    const last = choices[choices.length - 1];
    const run = choices.findLastIndex(({ value, drift }) => value !== last.value || drift !== last.drift) + 1;
    const isFilled = choices.length - run >= MIN_FILLED;
    for (const choice of isFilled ? choices.slice(0, run + 1) : choices) total += 2 + lengthOfChoice(first, choice);
    if (isFilled) total += 8;
  }
  return total;
}

/** Zero costs more than 1, since it makes an example look like a trick. So does a number that needs explaining. */
function lengthOfChoice(slot: Slot, { value, drift }: Choice): number {
  const written = value === 0 ? 1.5 : Math.min(String(value).length, value.toExponential().length + 1);
  if (drift !== 0) return written + (drift === "decimal" ? 0 : Math.abs(drift) === 1 ? 30 : 18);
  const isAsWritten = Number.isSafeInteger(value * 64);
  return written + (isAsWritten ? 0 : mayDrift(slot) ? 18 : 1);
}

/** Lower for a better witness: a shorter one, or one that is out by more digits. */
export function costOf(candidate: Candidate, { excess = 1 }: { excess?: number }): number {
  return lengthOf(candidate) - Math.min(0.75 * Math.log10(excess), 2 * LONGER_IF_WORSE);
}

/** Whether there is next to nothing left to shorten. */
export function isPlain(candidate: Candidate): boolean {
  return lengthOf(candidate) <= 4 * candidate.size;
}

/** The best candidate that greedy changes reach. `costAt` is infinite where the goal is lost, and nothing to stop. */
export function shortened(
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
  const slots = [...candidate.keys()];
  const numbers = slots.filter(({ kind }) => kind === "number");
  for (const slot of slots.filter(({ kind }) => kind === "length").slice(0, MAX_SINGLY)) {
    const length = valueOf(candidate, slot);
    for (const shorter of new Set([1, 2, 3, length >> 2, length >> 1, Math.floor(0.8 * length), length - 1])) {
      if (shorter >= length) continue;
      const lengths = twinsOf(candidate, slot);
      yield proposals.changed(candidate, lengths, shorter);
      yield proposals.changed(shifted(candidate, lengths, length - shorter), lengths, shorter);
    }
  }
  for (const slot of slots.filter(({ kind }) => kind === "choice")) yield proposals.changed(candidate, [slot], 0);
  for (const group of groupsOf(candidate).filter(({ length }) => length >= MIN_FILLED)) {
    const last = valueOf(candidate, group[group.length - 1]);
    for (const run of [group, group.slice(1)]) yield proposals.changed(candidate, run, last);
  }
  yield withDrift(candidate, numbers, "decimal");
  yield mapped(candidate, (_, { value, drift }) => ({
    value,
    drift: drift === 1 || drift === -1 ? 0.99 * drift : drift,
  }));
  for (const digits of [1, 2, 3, 4, 6, 9]) {
    yield mapped(candidate, (slot, { value, drift }) => ({ value: fit(slot, toDigits(value, digits)), drift }));
  }
  const sets =
    numbers.length > MAX_SINGLY
      ? groupsOf(candidate).filter(([{ kind }]) => kind === "number")
      : numbers.flatMap((slot) => {
          const twins = twinsOf(candidate, slot);
          return twins.length > 1 && twins[0] === slot ? [twins, [slot]] : [[slot]];
        });
  for (const set of sets) {
    yield withDrift(candidate, set, "decimal");
    for (const value of shorterValues(set[0], valueOf(candidate, set[0])))
      yield proposals.changed(candidate, set, value);
  }
}

/** The elements of the arrays with these `lengths` move towards the front. */
function shifted(candidate: Candidate, lengths: readonly Slot[], by: number): Candidate {
  const choices = new Map([...candidate].map(([{ path }, choice]) => [path, choice]));
  const arrays = lengths.map(({ path }) => path.replace(/\.length$/, "["));
  return mapped(candidate, (slot, choice) => {
    const array = arrays.find((start) => slot.path.startsWith(start));
    const source = array && array + slot.path.slice(array.length).replace(/^\d+/, (index) => `${Number(index) + by}`);
    const { value, drift } = choices.get(source ?? "") ?? choice;
    return { value: fit(slot, value), drift };
  });
}

function mapped(candidate: Candidate, change: (slot: Slot, choice: Choice) => Choice): Candidate {
  return new Map(
    [...candidate].map(([slot, choice]) => [slot, slot.kind === "number" ? change(slot, choice) : choice]),
  );
}

function shorterValues(slot: Slot, value: number): Set<number> {
  const values = [1, 2, 3, 0, 10, 0.1, -value, slot.lo, slot.hi];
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
  return new Set(values.filter(Number.isFinite).map((each) => fit(slot, each)));
}
