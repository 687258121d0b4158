// The service's limits, and its thresholds for what is worth showing. None of them bears on soundness.

// Values.

/** An absolute bound this large only says that the inputs have no range, even if they were rounded to `binary32`. */
export const USELESS_AP = 1e30;
/** No two doubles of one sign are further apart than this, so a larger `rp` says nothing. */
export const USELESS_RP = 1500;
/** Where the inputs have no range, a larger `rp` comes from the size of the largest double, and not from the code. */
export const USELESS_UNBOUNDED_RP = 100;

/** Above this, a number that holds for any length says less than a formula in the lengths. */
export const MAX_PLAIN_BOUND = 1e-6;
/** A monomial of a bound is negligible if it stays this many times smaller than another. */
export const NEGLIGIBLE_RATIO = 100;
/** A bound in the size of the terms is shortened past the first of these lengths, and not shown past the second. */
export const READABLE_SIZE_TEXT = 100;
export const LONGEST_SIZE_TEXT = 400;

/** A bound with more products would be too long even with its common factors taken out. */
export const MAX_FACTORED_PRODUCTS = 32;

/** Terms whose coefficients are within this ratio share the largest. */
export const SHARED_COEFFICIENT_RATIO = 4;

/** How many shares of its error a value keeps. */
export const MAX_SHARES = 64;

// Advice.

/** A relative error that the roundings of one example hardly add up to. */
export const BEYOND_ROUNDINGS = 1e-9;
/** Terms that cancel to less than this part of themselves are beyond the precision in which an example is traced. */
export const FINEST_TRACED = 1e-22;

/**
 * What trying remedies may cost, in characters parsed. Each trial parses the file, pays `setUp` for a checker, and
 * `step` for each step of its analysis. A survey has thousands of warnings, and tries those in small files.
 */
export const TRIAL_WORK = {
  setUp: 10_000,
  step: 2,
  annotated: { function: 1_500_000, file: 4_000_000 },
  survey: { function: 40_000, file: 80_000 },
};
/** How many times more conditions are added against the hazards that the last ones brought to light. */
export const MAX_GUESS_ROUNDS = 4;
/** Ranges reach to one of `sizes`, with room for arrays of `usualLength` if they can. A length has at most so many digits. */
export const SUGGESTED = {
  sizes: [1, 10, 100, 1000, 1e4, 1e5, 1e6],
  leastPositive: 0.01,
  usualLength: 100,
  lengthDigits: 9,
};
/** The error that a suggested `@assume` shows, for the user to replace. */
export const ASSUMED_ERROR = "1e-6";
/** A suggested `@decimal` has at least the places of a price. */
export const MONEY_PLACES = 2;

// Rewrites.

/** A rewrite makes a bound worse once that is this many times larger. */
export const NOTICEABLE_LOSS = 1.1;
/** A rewrite that clears no diagnostic must shrink a bound this many times: a rounding or two is no reason. */
export const WORTHWHILE_GAIN = 2;
/** How many rewrites are tried for one diagnostic, selection or finding. Each costs an analysis. */
export const MAX_REWRITES = 4;
/** Of those, how many are also tried with ranges and conditions, which costs many analyses. */
export const MAX_COMPLETED_REWRITES = 2;
/** How many formulas of one function are offered rewrites at a time. All its searches get the work of so many. */
export const MAX_REWRITTEN_FORMULAS = 8;
/** `--fix` tries so many rewrites for a claim. If none is enough it builds on the best, with fewer in each later round. */
export const FIX_EFFORT = { rewrites: 10, laterRewrites: 3, rounds: 6 };
/** Each try analyses the function again, so `--fix` stops once its tries for a claim add up to so many characters, or steps. */
export const MAX_FIX_TEXT = 80_000;
export const MAX_FIX_STEPS = 1_000_000;

export const REWRITE_SEARCH = {
  /** The longest chain of rules, and how many chains go on to the next rule. */
  depth: 5,
  width: 8,
  /** It ends once so many rules in a row have gained nothing. */
  patience: 3,
  /** How many operations and operands the search of one formula may put together. Each costs about a step of analysis. */
  work: { usual: 8000, survey: 300 },
  /** How much more it may take to finish with the form that it is extending. */
  overrun: 8000,
  /** How many matches of one rule are followed up at one place. */
  matches: 6,
  /** Matching takes a power of the number of terms, so it looks through constants only up to this size. */
  openedSize: 80,
  /** A form may be twice as long as the formula, and this many operations and operands more. */
  extraSize: 24,
  /** Rules are applied to a part that seems to lose more bits than the first. A form within the second ends the search. */
  faultBits: 2.5,
  goodBits: 4.5,
  /** The bits that a form must gain at some sample. */
  leastGain: 1,
  /** How many bits a longer formula, a longer chain, or a condition that is not shown, must make up for. */
  bitsPerPart: 0.25,
  bitsPerStep: 0.5,
  bitsPerProviso: 4,
  /** A loss within this of the least is no reason for a longer form, and costs within the second count as equal. */
  slackBits: 1.5,
  equalCosts: 0.1,
  provisos: 2,
  /** How many parts of a formula are tried as the test between two forms. */
  pivots: 4,
  /** Such a test counts as so many more rules in the chain. */
  stepsPerTest: 3,
  results: 8,
};
/** An input with no limit is drawn from `least` to `most` in size. Every so many samples is the failing call, if one is known. */
export const REWRITE_SAMPLES = { drawn: 128, kept: 48, least: 1e-18, most: 1e12, exampleEvery: 6 };
/** A power up to this is taken for a product. */
export const MAX_OPENED_POWER = 4;
/** In characters: a named number that is longer keeps its name. */
export const MAX_OPENED_NUMERAL = 3;
/** Brackets are not multiplied out into more terms than this. */
export const MAX_MULTIPLIED_TERMS = 32;
/** `x / 100` reads better than `0.01 * x`, up to this divisor. */
export const MAX_PLAIN_DIVISOR = 1000;
/** A scan analyses a rewrite for inputs within this part of those in the failing call. */
export const NEAR_FAILING_CALL = 1e-6;

// The cache.

/** Room for each function under two sets of options, and for some earlier versions of the one being edited. */
export const ENTRIES_PER_FUNCTION = 2;
export const SPARE_ENTRIES = 32;

// The editor.

/** A larger `rp` leaves fewer than three digits sure, and an `ap` then says more. */
export const TELLING_RP = 1e-3;
/** A longer formula does not fit in a hint or a lens. */
export const LONGEST_LABEL = 28;

/** A looser claim is the author's margin, unless it is looser by more than this. */
export const WORTH_TIGHTENING = 1.01;
/** How many parameters are offered for a name in an annotation that has lost its variable. */
export const MAX_RENAME_GUESSES = 3;
/** How many characters before the cursor completion reads. */
export const MAX_COMPLETION_LINE = 500;

/**
 * A claim that guards against a finding. Its ranges reach out from the failing inputs by each of `spreads` in turn, and
 * past `maxRanges` inputs, an array has one for all its elements. `tolerance` is the error at which a scan reports.
 */
export const GUARD = { spreads: [0.5, 0.01, 0], maxRanges: 8, tolerance: "1e-6" };
