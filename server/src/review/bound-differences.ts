import type { Measure } from "../ir/measure";
import type { BoundInfo, FunctionAnalysis, Result } from "../service/analysis";
import type { Difference } from "./change";
import { compareBounds, type Comparable } from "./compare-bounds";
import { BOUND_NOISE } from "./tuning";

export function boundDifferences(before: FunctionAnalysis, after: FunctionAnalysis): Difference[] {
  const oldResults = new Map(before.results.map((result) => [result.target, result]));
  const comparable = ({ text, bound }: BoundInfo, { roundoff }: FunctionAnalysis): Comparable => ({
    text,
    limit: bound,
    roundoff,
  });

  const compare = (old: Result, result: Result, measure: Measure): Difference[] => {
    const [was, is] = [old[measure], result[measure]];
    const growth =
      was && is
        ? compareBounds(comparable(was, before), comparable(is, after), BOUND_NOISE)
        : was !== is && { larger: is === null, ratio: null };
    if (!growth) return [];
    const { larger, ...ratio } = growth;
    const texts = { before: was?.text ?? null, after: is?.text ?? null };
    const message = is ? undefined : result.loss?.message;
    return [
      { kind: larger ? "bound-worse" : "bound-better", ...texts, measure, target: result.target, ...ratio, message },
    ];
  };

  return after.results.flatMap((result) => {
    const old = oldResults.get(result.target);
    return old ? [...compare(old, result, "rp"), ...compare(old, result, "ap")] : [];
  });
}
