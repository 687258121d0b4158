import type { Measure } from "../ir/measure";
import type { Span } from "../text/span";
import type { Subject } from "./base/request";
import { PLOT } from "./base/tuning";
import { anyMagnitude, drawPerturbation, uniform } from "./guide/draws";
import { EdgeSolver } from "./guide/edge-solver";
import { Proposals } from "./guide/proposals";
import { Random } from "./guide/random";
import { type Axis, fit } from "./inputs/axis";
import { type Candidate, valueOf } from "./inputs/candidate";
import { InputSpace } from "./inputs/space";
import { errorOf } from "./numbers/error";
import { counterpartIn, type Experiment } from "./runs/experiment";
import { Runner } from "./runs/runner";
import { isNumber, leavesOf, type Value } from "./runtime/values";

interface SampleRequest extends Subject {
  /** An expression; `undefined` for the result. */
  at: Span | undefined;
  /** The path of the input to vary. That of an array stands for all of its elements. */
  input: string;
  measure: Measure;
}

/**
 * The errors of runs spread over one input's range, with the other inputs drawn at random, in order of `at`. They are
 * measured in double-double, which is plenty for a plot. A run whose error is infinite is left out.
 */
export function sampleErrors(request: SampleRequest): { at: number; error: number }[] {
  const space = new InputSpace(request);
  const runner = new Runner(space, PLOT.steps / 2);
  const random = new Random();
  const solver = new EdgeSolver(runner, new Proposals(space, random, []), random, undefined);
  const isVaried = ({ path, group }: Axis): boolean =>
    [path, group, group.replaceAll("[i]", "")].includes(request.input);
  const samples: { at: number; error: number }[] = [];
  const measure = (candidate: Candidate | undefined): void => {
    const axis = candidate && [...candidate.keys()].find(isVaried);
    const error = axis && runner.screen(candidate, (experiment) => largestError(request, experiment));
    if (axis && error !== undefined && error < Infinity) samples.push({ at: valueOf(candidate, axis), error });
  };
  for (let tries = 0; tries < PLOT.attempts && samples.length < PLOT.samples && runner.spent < PLOT.steps; tries++) {
    let varied: number | undefined;
    const candidate = space.complete(new Map(), (axis) => {
      // A range of many orders of magnitude is plotted on a logarithmic scale.
      const draw = axis.lo * axis.hi > 0 && Math.abs(Math.log10(axis.hi / axis.lo)) >= 3 ? anyMagnitude : uniform;
      let value = axis.kind === "length" ? PLOT.arrayLength : draw(random, axis);
      const range = axis.kind === "length" ? { lo: axis.lo, hi: Math.min(axis.hi, PLOT.maxVariedLength) } : axis;
      if (isVaried(axis)) value = varied ??= draw(random, range);
      return { value: fit(axis, value), perturbation: drawPerturbation(random, axis) };
    });
    measure(candidate);
    if (candidate && runner.lastEnding === "excluded") measure(solver.repaired(candidate));
  }
  return samples.sort((a, b) => a.at - b.at);
}

function largestError<N>({ at, measure }: SampleRequest, experiment: Experiment<N>): number | undefined {
  const computed = experiment.computed({ probe: at });
  if (!computed || experiment.underflowed || experiment.overflowed) return undefined;
  const exact = experiment.exact(computed, { probe: at });
  if (!exact) return undefined;
  const passages: [Map<string, Value<number>>, Map<string, Value<N>> | undefined][] = at
    ? [...computed.readings]
        .filter(([, { role }]) => role === "probe")
        .map(([key, reading]) => [reading.values, counterpartIn(exact, key, reading)?.values])
    : [[leavesOf(computed.result), leavesOf(exact.result)]];
  let largest: number | undefined;
  for (const [values, exactValues] of passages) {
    for (const [path, value] of values) {
      const counterpart = exactValues?.get(path);
      if (typeof value !== "number" || !isNumber(counterpart)) continue;
      largest = Math.max(largest ?? 0, errorOf(experiment.numbers, measure, value, counterpart));
    }
  }
  return largest;
}
