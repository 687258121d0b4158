// What a report promises about one function, each in a form that a run can break.
import { backwardPromise } from "./backward";
import { isInSizes, sizeEvaluator } from "./sampling/sizes";
import type { BoundInfo, FunctionAnalysis } from "../../server/src/service/analysis";
import { errorOf, exceeds, isDecimal, pairsAt, pairsAtStatement } from "./measure";
import { toDouble } from "./oracle/real";
import { evaluateBound } from "./sampling/contract";
import type { Runs } from "./sampling/runner";
import { inputsOf, type Sample } from "./sampling/sample";
import { isProbed, type Subject } from "./sampling/subject";

export interface Verdict {
  /** How near the run came to breaking it; the search climbs this. */
  strain: number;
  /** Says how it was broken, if it was. */
  breach?: string;
}

export interface Promised {
  kind: "rp" | "ap" | "backward" | "decimal" | "range" | "warning";
  text: string;
  test(runs: Runs, sample: Sample): Verdict;
}

const KEPT: Verdict = { strain: 0 };
const EXPLAINS_A_MISSING_VALUE = ["nonzero", "domain", "overflow", "unsupported", "precondition", "annotation"];

type Bound = Pick<BoundInfo, "text" | "bound" | "assumes">;

export function boundPromise(
  subject: Subject,
  kind: "rp" | "ap",
  target: string,
  { text, bound, assumes }: Bound,
  pairsOf = (runs: Runs) => pairsAt(target, runs, false),
): Promised {
  const { model } = subject.contract;
  const fixed = /[a-df-tv-z]/i.test(text) ? undefined : evaluateBound(text, model);
  const size = isInSizes(text) ? sizeEvaluator(subject, text) : undefined;
  return {
    kind,
    text: `${kind} ${target} <= ${text} (${bound}), assuming [${assumes}]`,
    test(runs, sample) {
      if (assumes.some((assumption) => runs.events.has(assumption))) return KEPT;
      // No input says how long the result of `flat` is, so only the bound's largest value can be held.
      const written = text.includes("flat()")
        ? Infinity
        : (fixed ?? size?.(sample) ?? evaluateBound(text, model, inputsOf(subject, sample, "computed")));
      const limit = Math.min(written, bound ?? Infinity);
      let strain = 0;
      for (const pair of pairsOf(runs)) {
        const error = errorOf(kind, pair);
        if (exceeds(error, limit) || Number.isNaN(limit)) {
          const values = `computed ${pair.computed}, exact ${toDouble(pair.exact)}`;
          return { strain: Infinity, breach: `the error is ${error}, over ${limit}: ${values}` };
        }
        if (error > 0) strain = Math.max(strain, error / limit);
      }
      return { strain };
    },
  };
}

function decimalPromise(target: string, places: string, assumes: string[]): Promised {
  return {
    kind: "decimal",
    text: `decimal ${target} ${places}, assuming [${assumes}]`,
    test(runs) {
      if (assumes.some((assumption) => runs.events.has(assumption))) return KEPT;
      const wrong = pairsAt(target, runs).find((pair) => !isDecimal(pair, places));
      return wrong ? { strain: Infinity, breach: `computed ${wrong.computed}, exact ${toDouble(wrong.exact)}` } : KEPT;
    },
  };
}

function rangePromise(target: string, [lo, hi]: (number | null)[]): Promised {
  return {
    kind: "range",
    text: `${target} in [${lo}, ${hi}]`,
    test(runs) {
      // A range lists no assumptions, so it is granted all of them.
      if (runs.events.size > 1) return KEPT;
      const outside = pairsAt(target, runs, false).find(
        ({ computed }) => computed < (lo ?? -Infinity) || computed > (hi ?? Infinity),
      );
      return outside ? { strain: Infinity, breach: `it is ${outside.computed}` } : KEPT;
    },
  };
}

function warningPromise(target: string): Promised {
  return {
    kind: "warning",
    text: `${target} is finite, for there is no warning`,
    test({ events, computed }, sample) {
      const bounded = [...sample.coordinates].every(([name, { axis }]) => axis.bounded && !name.startsWith("text?"));
      const excused = ["no-underflow", "in-bounds", "no-alias", ...(bounded ? [] : ["no-overflow"])];
      const causes = ["nonzero", "domain", "no-overflow"].filter((event) => events.has(event));
      if (causes.length === 0 || excused.some((event) => events.has(event))) return KEPT;
      const lost = pairsAt(target, { computed, exact: computed, events }, false).find(
        (pair) => !Number.isFinite(pair.computed),
      );
      return lost ? { strain: Infinity, breach: `it is ${lost.computed}, after ${causes}` } : KEPT;
    },
  };
}

export function promisesOf(subject: Subject, analysis: FunctionAnalysis): Promised[] {
  const warned = analysis.diagnostics.some(({ code }) => EXPLAINS_A_MISSING_VALUE.includes(code));
  const ofResults = analysis.results.flatMap(({ target, range, rp, ap, loss }) => [
    ...(rp ? [boundPromise(subject, "rp", target, rp)] : []),
    ...(ap ? [boundPromise(subject, "ap", target, ap)] : []),
    ...(range.some((end) => end !== null) ? [rangePromise(target, range)] : []),
    // Of a number that has no bound and no range, for a reason that is reported, nothing is said.
    ...(warned ||
    loss?.code === "unsupported" ||
    (loss?.code === "unstable" && !ap && range.every((end) => end === null))
      ? []
      : [warningPromise(target)]),
  ]);
  const ofClaims = analysis.claims
    .filter(({ verdict }) => verdict === "proved" && subject.header)
    .filter(({ span }) => span.end <= analysis.span.start || isProbed(subject, span.start))
    .map(({ kind, target, boundText, assumes, span }) =>
      kind === "decimal"
        ? decimalPromise(target, boundText, assumes)
        : kind === "backward"
          ? backwardPromise(subject, target, boundText, assumes)
          : boundPromise(subject, kind, target, { text: boundText, bound: null, assumes }, (runs) =>
              span.end <= analysis.span.start
                ? pairsAt(target, runs)
                : pairsAtStatement(target, runs, assumes.includes("same-path")),
            ),
    );
  return [...ofResults, ...ofClaims];
}
