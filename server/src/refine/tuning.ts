// Refinement's budgets and heuristics. They count work, never time, so results are the same anywhere. They trade
// tightness against speed, and none bears on soundness.

/** How much of a problem is looked at. */
export const SIZE = {
  /** Terms on a tape, by its purpose. Those furthest from the target become leaves, with their forward judgements. */
  terms: { claim: 250_000, bound: 3000, range: 500, fact: 200 },
  /** Facts that go on a tape, and conjuncts that are read to find them. */
  facts: 24,
  factsRead: 400,
  /** A condition of more comparisons is taken to go either way. */
  condition: 24,
  /** With more, no budget would divide each even once. At most 128: `affine-form.ts` sums over them. */
  dimensions: 48,
  /** Operations on constants that are folded, which takes decimal arithmetic. */
  folded: 200,
  /** A longer tape gets no affine forms. */
  affineNodes: 5000,
  /** Nodes that are expanded to linear combinations, addends in one, and lemmas from one inequality. */
  linearNodes: 2000,
  addends: 8,
  lemmas: 40,
  /** Shares and worst boxes in an answer. */
  shares: 50,
  worstBoxes: 4,
} as const;

/** `boxes` may be estimated on a tape of up to `nodes`, and fewer in proportion on a longer one. */
export const BUDGET = {
  bound: { boxes: 20_000, nodes: 50 },
  range: { boxes: 3000, nodes: 30 },
  proof: { boxes: 1000, nodes: 30 },
  /** Past this length a box also gains less, so the budget falls with the square. */
  longTape: 300,
  /** With more calls of `Math.hypot`, a bound that is only shown gets fewer boxes in proportion. */
  lengths: 4,
} as const;

/** When a search stops before its budget ends. Boxes and splits are counted per dimension, except in a tolerance. */
export const STOP = {
  /** How far above the largest error reached a forward bound may be, and still be taken for the best there is. */
  doubt: 0.1,
  /** How near a bound must be to its value at some point: `first` at once, and halfway to `last` after `boxes`. */
  tolerance: { first: 0.004, last: { ap: 0.034, rp: 0.06 }, boxes: 700 },
  /** The same for an end of a range, as a part of its width: `first`, and 1 more for each `boxes`. */
  rangeTolerance: { first: 0.02, boxes: 1000 },
  /** Boxes to spend on a bound that stays infinite; and where it is known to, on hints for a counterexample. */
  infiniteBoxes: 400,
  hintBoxes: 40,
  /** A bound that falls by less than this part of itself stands still. */
  leastFall: 1e-3,
  /** Standing still for so many splits, or for so many boxes at `narrowDepth`, a bound counts as reached. */
  stalledSplits: 24,
  idleBoxes: 50,
  narrowDepth: 8,
} as const;

/** How a dimension is scored for a split. A gain runs from 0 to 1. */
export const SPLIT = {
  /** Added for the dimension that has been split least, so that they take turns where no split gains. */
  turn: 0.1,
  /** Added for each split since a dimension was tried: other splits may have uncovered what it can gain. */
  ageing: 0.02,
  /** The weight of a gain in one half only. */
  oneHalf: 0.3,
  /** Dimensions to try for one split, once each has been tried before. */
  tries: 3,
} as const;

/** The boxes between two climbs grow with those spent, from `least` per dimension to `most`. */
export const CLIMB_GAP = { least: 12, most: 1000 } as const;

/** Underflow is paid for, not assumed away, where that costs no more than this factor. */
export const PRICE_OF_UNDERFLOW = 1.01;
