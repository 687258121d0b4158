import type { Measure } from "../ir/contract";
import type { Span } from "../text/span";
import { agreeWithGivens, isAdmitted, twinOf } from "./goals/admissible";
import type { Trial } from "./goals/examiner";
import { RangeWatcher } from "./goals/watchers";
import { Aim } from "./guide/aim";
import { anyMagnitude, drawDrift, uniform } from "./guide/draws";
import { Proposals } from "./guide/proposals";
import { Random } from "./guide/random";
import { type Candidate, fit, type Slot, valueOf } from "./inputs/slot";
import { InputSpace } from "./inputs/space";
import { isNumber, leavesOf, type Value } from "./machine/values";
import { modelOf } from "./numbers/doubles";
import { errorOf } from "./numbers/error";
import type { Subject } from "./request";
import { Trials } from "./trials";

export interface SampleRequest extends Subject {
  /** An expression; `undefined` for the result. */
  at: Span | undefined;
  /** The path of the input to vary. That of an array stands for all of its elements. */
  input: string;
  measure: Measure;
}

const SAMPLES = 240;
const WORK = 1_000_000;
const ARRAY_LENGTH = 8;

/**
 * The errors of runs spread over one input's range, with the other inputs drawn at random, in order of `at`. They are
 * measured in double-double, which is plenty for a plot. A run whose error is infinite is left out.
 */
export function sampleErrors(request: SampleRequest): { at: number; error: number }[] {
  const space = new InputSpace(request);
  const trials = new Trials(space, WORK / 2);
  const random = new Random();
  const aim = new Aim(trials, new Proposals(space, random, []), random, undefined);
  const isVaried = ({ path, group }: Slot): boolean =>
    [path, group, group.replaceAll("[i]", "")].includes(request.input);
  const samples: { at: number; error: number }[] = [];
  const measure = (candidate: Candidate | undefined): void => {
    const slot = candidate && [...candidate.keys()].find(isVaried);
    const error = slot && trials.screen(candidate, (trial) => largestError(request, trial));
    if (slot && error !== undefined && error < Infinity) samples.push({ at: valueOf(candidate, slot), error });
  };
  for (let attempt = 0; attempt < 8 * SAMPLES && samples.length < SAMPLES && trials.spent < WORK; attempt++) {
    let varied: number | undefined;
    const candidate = space.complete(new Map(), (slot) => {
      // A range of many orders of magnitude is plotted on a logarithmic axis.
      const draw = slot.lo * slot.hi > 0 && Math.abs(Math.log10(slot.hi / slot.lo)) >= 3 ? anyMagnitude : uniform;
      let value = slot.kind === "length" ? ARRAY_LENGTH : draw(random, slot);
      if (isVaried(slot))
        value = varied ??= draw(random, slot.kind === "length" ? { ...slot, hi: Math.min(slot.hi, 200) } : slot);
      return { value: fit(slot, value), drift: drawDrift(random, slot) };
    });
    measure(candidate);
    if (candidate && trials.lastEnding === "excluded") measure(aim.repaired(candidate));
  }
  return samples.sort((a, b) => a.at - b.at);
}

function largestError<N>({ fn, at, measure }: SampleRequest, trial: Trial<N>): number | undefined {
  const range = new RangeWatcher(modelOf(fn));
  const computed = trial.computed({ probe: at, operation: range.see.bind(range) });
  if (!isAdmitted(fn, computed) || range.underflowed || range.overflowed) return undefined;
  const exact = trial.exact({ probe: at });
  if (!agreeWithGivens(trial.numbers, computed, exact)) return undefined;
  const pairs: [Map<string, Value<number>>, Map<string, Value<N>> | undefined][] = at
    ? [...computed.readings]
        .filter(([, { role }]) => role === "probe")
        .map(([key, reading]) => [reading.values, twinOf(reading, exact.readings.get(key))?.values])
    : [[leavesOf(computed.result), leavesOf(exact.result)]];
  let largest: number | undefined;
  for (const [values, twins] of pairs) {
    for (const [path, value] of values) {
      const twin = twins?.get(path);
      if (typeof value !== "number" || !isNumber(twin)) continue;
      largest = Math.max(largest ?? 0, errorOf(trial.numbers, measure, value, twin));
    }
  }
  return largest;
}
