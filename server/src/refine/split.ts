/**
 * Chooses the dimension along which to halve a box, by its effect. Trying all would be dear, so a box remembers what
 * each gained when it was last tried, and they are tried in that order until none is expected to beat the best.
 */
import { exponentOf, powerOfTwo } from "../numeric/bits";
import { type Box, EVERYTHING, type Estimate, bitOf, halves } from "./box";
import type { Objective, Progress, Region } from "./search";
import { SPLIT } from "./tuning";

/** What a box's ancestors found of one dimension. */
interface DimensionRecord {
  /** How much of the way down to what has been reached a split is expected to go; `EXHAUSTED` where there is none. */
  readonly gain: number;
  readonly splits: number;
  /** The depth at which it was last tried. */
  readonly triedAt: number;
}

export type History = readonly (DimensionRecord | undefined)[];

const UNTRIED: DimensionRecord = { gain: Infinity, splits: 0, triedAt: 0 };
const EXHAUSTED = -1;

interface Split {
  readonly boxes: readonly Box[];
  readonly estimates: readonly Estimate[];
  readonly history: History;
}

interface Estimator extends Progress {
  readonly objective: Objective;
  estimate(box: Box, whole: Estimate): Estimate;
}

export function chooseSplit(region: Region, estimator: Estimator): Split | undefined {
  const { dimensions, budget } = estimator.objective;
  const { depth } = region;
  const history = dimensions.map((_, index) => region.history[index] ?? UNTRIED);
  let fewest = depth;
  for (const { gain, splits } of history) if (gain > EXHAUSTED && splits < fewest) fewest = splits;
  // A gain in one half leaves the bound where it was, so it counts for less each time that happens.
  const oneHalf = SPLIT.oneHalf / (1 + region.stalled / dimensions.length);

  let best: { dimension: number; score: number; boxes: Box[]; estimates: Estimate[] } | undefined;
  for (let tries = 0; !best || estimator.spent + 2 <= budget;) {
    let dimension = -1;
    let expected = -1;
    for (let index = 0; index < history.length; index++) {
      const record = history[index];
      if (((region.blamed ?? EVERYTHING) & bitOf(index)) === 0) continue;
      if (record.gain === EXHAUSTED || (record !== UNTRIED && record.triedAt === depth)) continue;
      const score = scoreOf(record, fewest, depth);
      if (score > expected) {
        dimension = index;
        expected = score;
      }
    }
    if (dimension < 0 || (best && expected < Infinity && (tries >= SPLIT.tries || expected <= best.score))) break;

    const { splits } = history[dimension];
    const boxes = halves(region.box, dimension, dimensions[dimension]);
    if (!boxes) {
      history[dimension] = { gain: EXHAUSTED, splits, triedAt: depth };
      continue;
    }
    tries++;
    const estimates = [estimator.estimate(boxes[0], region), estimator.estimate(boxes[1], region)];
    const first = gainOf(region.bound, estimates[0].bound, estimator.reached);
    const second = gainOf(region.bound, estimates[1].bound, estimator.reached);
    history[dimension] = { gain: Math.min(first, second) + oneHalf * Math.max(first, second), splits, triedAt: depth };
    const score = scoreOf(history[dimension], fewest, depth);
    if (!best || score > best.score) best = { dimension, score, boxes, estimates };
  }
  if (!best) return undefined;
  const { gain, splits } = history[best.dimension];
  // A split that leaves only one half to work on uses less of the dimension's turn.
  const isFree = best.estimates.some(({ bound }) => bound <= estimator.reached);
  history[best.dimension] = { gain: gain / 2, splits: splits + (isFree ? 0.5 : 1), triedAt: depth };
  return { boxes: best.boxes, estimates: best.estimates, history };
}

function scoreOf({ gain, splits, triedAt }: DimensionRecord, fewest: number, depth: number): number {
  const ahead = splits - fewest;
  return gain + SPLIT.turn / (1 + (ahead * ahead) / 2) + SPLIT.ageing * (depth - triedAt);
}

/** How much of the way from `before` down to `reached` a bound has come, from 0 to 1. */
function gainOf(before: number, after: number, reached: number): number {
  if (after >= before) return 0;
  if (before === Infinity || after <= reached) return 1;
  if (reached > 0) return roughLog(before / after) / roughLog(before / reached) || 0;
  const floor = reached > -Infinity ? reached : Math.min(0, 2 * after);
  return Math.min((before - after) / (before - floor), 1) || 0;
}

/** Close to log₂ of a ratio that is at least 1. Unlike `Math.log2`, it is the same in every engine. */
function roughLog(ratio: number): number {
  const exponent = exponentOf(Math.min(ratio, Number.MAX_VALUE));
  return exponent + Math.min(ratio / powerOfTwo(exponent), 2) - 1;
}
