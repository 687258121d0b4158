/**
 * The budgets and limits of the search. None affects soundness: they decide only which witnesses are found. Work is
 * counted in steps of the interpreter, never in time. The odds of each random move stand beside that move.
 */

export interface Budget {
  /** For finding a witness. */
  search: number;
  /** For finding a shorter one. */
  shrink: number;
  /** For runs with long loops, if the search fails. */
  long: number;
  /** For decimal.js. */
  exact: number;
  /** For all such searches in one function. */
  total: number;
}

/** A verdict hangs on a claim's search. A warning only reads better with an example, and a survey has thousands. */
export const BUDGETS = {
  claim: { search: 1_200_000, shrink: 150_000, long: 12_000_000, exact: 2_000_000, total: 30_000_000 },
  warning: { search: 600_000, shrink: 100_000, long: 0, exact: 1_000_000, total: 3_000_000 },
  endless: { search: 400_000, shrink: 150_000, long: 0, exact: 1_000_000, total: 600_000 },
  survey: { search: 15_000, shrink: 5_000, long: 0, exact: 150_000, total: 30_000 },
} satisfies Record<string, Budget>;

/** The steps charged for work outside the interpreter. */
export const COSTS = { run: 30, exactRun: 2000, move: 20, screenedFunction: 40, shadowedRun: 120 };

export const RUN = {
  /** Of a string that a method is called on or given. */
  longestText: 1000,
  /** Each level takes a few frames of the engine's stack, which must also have room for our caller. */
  maxDepth: 900,
  /** A computed run may at first take `firstSteps`, and `stepsPerAxis` more for each axis of its candidate. */
  firstSteps: 8000,
  stepsPerAxis: 150,
  exactSteps: 25_000_000,
  constructorSteps: 20_000,
  firstDigits: 60,
  /** decimal.js knows π to 1025 digits, and reducing an angle takes twice the precision. */
  maxDigits: 480,
  /** Past 10 to this power, even comparing decimals is slow. */
  maxExponent: 5000,
  cachedLiterals: 4096,
};

/** The inputs for which `no-overflow` and `no-underflow` must hide no fault: their sizes, and the length of an array. */
export const ORDINARY = { least: 1e-6, most: 1e6, length: 10 };

export const SCAN = {
  /** Ordinary numbers are zero, and those of these sizes. */
  least: 1e-12,
  most: 1e12,
  longestArray: 12,
  /** An error is a fault beyond `tolerance`, and beyond `unexplained` times what the inputs' last bits account for. */
  tolerance: 1e-6,
  unexplained: 1000,
  /** Within so many powers of ten of `tolerance`, an error is reported only with its remedy. */
  slight: 1.5,
  /** A decimal of a few digits has at most so many in all, and after the point. */
  fewDigits: 8,
  fewPlaces: 4,

  /** Members and calls in one route. */
  longestRoute: 4,
  routesPerFunction: 3,
  /** Lists of arguments that are tried for a function with no types. */
  maxGuesses: 12,
  /** A route is tried on so many everyday inputs, within `trialSteps`, unless `abandonedTrials` cannot be run. */
  trials: 16,
  abandonedTrials: 3,
  trialSteps: 60_000,
  /** The most that one run may take. */
  runSteps: 32_000,

  /**
   * The steps of one route's search: where nothing is amiss so far, where only the analysis sees an edge, and where a
   * run has magnified an error or moved a number off an edge. Until it has made so many runs, it gets `overtime` times more.
   */
  effort: {
    barren: { steps: 40_000, runs: 80 },
    doubtful: { steps: 90_000, runs: 150 },
    promising: { steps: 260_000, runs: 300 },
  },
  overtime: 2,
  /** A step that magnifies an error stays promising for so many runs. */
  patience: 100,
  /** No run of so few steps counts as long. */
  shortRun: 1200,
  /** The share for a route that is less likely to show anything new. */
  lesserShare: 0.3,
  /** Inputs that put a run on an edge are drawn again, at most so many times for one edge. */
  retries: 500,
  shrinkSteps: 60_000,
  /** Of one route. More than so many are nearly always one weakness, seen in many results. */
  mostFaults: 5,
};

export const INPUTS = {
  maxNesting: 8,
  maxParts: 4096,
  maxLength: 100_000,
  /** An array longer than this repeats its second element, `[a, b, b, …]`, so that it is cheap to vary and to write. */
  maxDistinct: 64,
  /** The same limit, where a precondition allows no shorter array. */
  maxDistinctIfRequired: 1024,
  /** A text is one of the first so many strings that the code compares it with, or none of them. */
  maxWords: 7,
};

export const SEARCH = {
  /** It starts with the latest witnesses of the same function, and then with everyday numbers. */
  seeds: 4,
  plainCandidates: 24,
  /** How many of the best, and of the latest, candidates are kept to be varied. */
  poolSize: 12,
  /** How many candidates that double-double could not judge go to the exact run anyway. */
  maxUnjudged: 6,
  /** If the interpreter cannot run this many candidates in a row, it can run none. */
  maxFailures: 200,
  /** Even where every run is long, the budget for long runs pays for so many. */
  fewestCandidates: 16,
  /** Of a long run, only so many edges are listed. */
  maxEdges: 4000,
  secantIterations: 14,
  /** How many broken preconditions are mended, one by one, in a candidate. */
  maxRepairs: 6,
  /** Beyond this many numbers, they are shrunk only a whole array at a time. */
  maxShrunkSingly: 24,
};

/** Each of `maxAxes` axes grows by `growth` and is tried in `variants`, until `maxSetbacks` in a row gain nothing. */
export const LONG_RUNS = { maxAxes: 8, growth: 4, variants: 4, maxSetbacks: 3 };

export const HISTORY = {
  /** A longer run is not searched for the step at fault. */
  maxEvents: 50_000,
  /** In no format do roundings merely add up to such a relative error. */
  plainlyWrong: 0.05,
  /** A loop has stalled after so many passes that are alike. */
  stalledPasses: 32,
};

export const WORDING = {
  /** A number with more decimal places was not typed by a person. */
  maxPlaces: 6,
  /** From this length on, a run of one element is written with `fill`. */
  minFilled: 8,
  /** A sentence cuts longer arrays, and longer lists of what the inputs stand for, short. */
  maxElements: 16,
  maxMeanings: 3,
  /** The least digits of an exact value: in a sentence, and in the witness itself. */
  fewestDigits: 6,
  fullDigits: 24,
  /** So many more characters are worth reading if the error is then far plainer to see. */
  longerIfWorse: 4,
};

/** The plot of error against one input: its points, the candidates and steps to get them, and the length of its arrays. */
export const PLOT = { samples: 240, attempts: 1920, steps: 1_000_000, arrayLength: 8, maxVariedLength: 200 };
