import { type Candidate, type Choice, fit, groupsOf, type Slot, valueOf, withDrift } from "../inputs/slot";
import { toDigits } from "./draws";
import { type Proposals, twinsOf } from "./proposals";

/** Beyond this many numbers, they are shortened only a whole array at a time. */
const MAX_SINGLY = 24;

/** Roughly the characters that a reader has to take in. Zero costs more than 1: it makes an example look like a trick. */
export function lengthOf(candidate: Candidate): number {
  let total = 0;
  for (const [slot, choice] of candidate) if (slot.kind === "number") total += 2 + lengthOfChoice(choice);
  return total;
}

function lengthOfChoice({ value, drift }: Choice): number {
  const written = value === 0 ? 1.5 : Math.min(String(value).length, value.toExponential().length + 1);
  return written + (drift === 0 ? 0 : drift === "decimal" ? 1 : Math.abs(drift) === 1 ? 30 : 18);
}

/** The shortest candidate that greedy changes reach while `holds` stays true. It stops once `holds` gives nothing. */
export function shortened(
  start: Candidate,
  proposals: Proposals,
  holds: (candidate: Candidate) => boolean | undefined,
): Candidate {
  let best = start;
  for (let improved = true; improved;) {
    improved = false;
    const limit = lengthOf(best);
    for (const simpler of simplifications(best, proposals)) {
      if (!simpler || lengthOf(simpler) >= limit) continue;
      const verdict = holds(simpler);
      if (verdict === undefined) return best;
      if (!verdict) continue;
      [best, improved] = [simpler, true];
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
      if (shorter < length) yield proposals.changed(candidate, twinsOf(candidate, slot), shorter);
    }
  }
  for (const drift of [0, "decimal"] as const) yield withDrift(candidate, numbers, drift);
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
    for (const drift of [0, "decimal"] as const) yield withDrift(candidate, set, drift);
    for (const value of shorterValues(set[0], valueOf(candidate, set[0])))
      yield proposals.changed(candidate, set, value);
  }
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
