// The budgets and tuning constants of `infer/`. Each trades time for tightness: none can make a result wrong.

// Work, in steps. An operation costs about seven.

/** For one function, its callees included. */
export const WORK_LIMIT = 3_000_000;
/** For a function with no annotation, so that a survey of a code base is not held up by a few. */
export const SURVEY_WORK_LIMIT = 60_000;
/** In a survey, or for a shared summary, one callee may take the limit over this. */
export const CALLEES_PER_LIMIT = 4;
/** What is left of such a share once the callee has met unknown code or a hazard. */
export const STEPS_AFTER_LOSS = 2000;
/** The polynomials tried for each of the many small questions about indices and counters. */
export const PROOF_EFFORT = 24;
/** The same, to show that the bound of one path covers that of another. */
export const JOIN_PROOF_EFFORT = 12;

// Calls

/** All callers share the summary of a callee that takes between these. One may spend the first on callees that do not. */
export const SHARED_CALL_STEPS = 5000;
export const MAX_SHARED_CALL_STEPS = 200_000;
/** A callee is tried for that only if its text could take so many. This is on the high side. */
export const STEPS_PER_NODE = 6;
/** The effort that refines a shared summary. A function uses as many as an effort of 1 pays for. */
export const SHARED_EFFORT = 1 / 4;
/** Any other call is run in place, which is tighter, until this part of the work limit is spent. */
export const IN_PLACE_SHARE = 1 / 20;
/** From then on, a callee that has taken more is summarised. Smaller ones stay in place, where refinement sees through them. */
export const LARGE_CALL_STEPS = 1500;
/** The calling contexts of one kind that a callee is summarised for singly. Further ones are widened together. */
export const MAX_CONTEXTS = 64;
/** The bits that a widened context keeps of each limit. Each further bit halves its slack, and may double the reruns. */
export const CONTEXT_BITS = 5;
/** For a callee that is run on pieces of its argument: the whole numbers in that, how large they are, and its error. */
export const PIECES = { cuts: 6, largestCut: 2 ** 30, largestError: 1e-6 };
/** How deep the arrays and objects in an input are followed when it is copied for a summary. */
export const DEEPEST_COPY = 3;
/** How deep recursive calls are followed, and the part of the work limit that they may take. */
export const DEEPEST_CALL = 110;
export const RECURSION_SHARE = 1 / 50;
/** Guesses at the range of a recursive function's result. */
export const MAX_INDUCTION_ROUNDS = 8;
/** Trial runs in the search for the invariant of a recursion that changes arrays. */
export const MAX_INVARIANT_ROUNDS = 12;

// Loops

/** The passes that are unrolled of a loop whose end is in sight. */
export const MAX_PASSES = 1024;
/** The same where it is not. */
export const MAX_BLIND_PASSES = 64;
/** Unrolling stops once this many passes have had an unstable test. */
export const MAX_UNSTABLE_PASSES = 6;
/** What unrolling may cost: a nest of loops; finding out whether one ends soon; the loops inside a pass that is solved. */
export const UNROLL_STEPS = { nest: 30_000, trial: 60_000, inner: 4000 };
export const SURVEY_UNROLL_STEPS = { nest: 10_000, trial: 1500, inner: 1000 };
/** The exits that may be merged after unrolling a loop with no counter. */
export const MAX_EXITS = 64;
/** A counted loop of fewer passes is unrolled where its closed form overflows, or leaves a claim open. */
export const SHORT_LOOP_PASSES = 200;
/** Below this many, even a plain sum is unrolled for a claim that is still open. */
export const FEW_PASSES = 16;
/** A function that has taken more is not analysed again with its loops done in another way. */
export const OTHER_WAYS_STEPS = 500_000;
/** Trial passes in the search for the ranges. Widening ends it long before. */
export const MAX_FIXPOINT_ROUNDS = 60;
/** Trial passes in the search for the errors. */
export const MAX_ERROR_ROUNDS = 8;
/** The errors that are solved for in one loop, two for each variable. */
export const MAX_UNKNOWNS = 128;
/** Guesses at what limits a loop's count. */
export const MAX_GUESSES = 4;
/** How often an array segment's limits may move before they are dropped. */
export const MAX_SEGMENT_REVISIONS = 16;
/** The longest array that a loop makes and whose items are kept apart. */
export const MAX_TUPLE_ITEMS = 4;
/** How many passes back a filter may read its own output from an array. */
export const MAX_LAG = 8;
/** In the search for an interval that a pass maps into itself: the part of its size that each try adds where it is left. */
export const TRAP_MARGINS = [2 ** -10, 2 ** -10, 1 / 4, 1 / 4, 1, 4];
/** Rounds of the power method for the weights of coupled recurrences. */
export const POWER_ITERATIONS = 80;

/** For a loop that stops once something is small. */
export const STOPPING = {
  /** What counts as small beside another number. */
  small: 1e-3,
  /** The passes that are followed; those before an iteration must have settled; and the most that a step may then keep of the last. */
  passes: 2000,
  iterations: 200,
  factor: 0.95,
  /** How often the inputs are halved in all, and one slice of them. */
  slices: 600,
  halvings: 20,
  /** The inputs of a series are always halved this often, and no more. */
  seriesCuts: 2,
  /** The comparisons and the terms in one pass, and how deep those from before it are followed. */
  tests: 6,
  terms: 200,
  depth: 5,
  /** One attempt may take the limit of work over this, and a loop gets this many that fail. */
  sharesOfBudget: 6,
  attempts: 3,
};

// Branches

/** Past this many, unstable tests are kept as one with no boundary. */
export const MAX_UNSTABLE_TESTS = 12;
/** A condition of more comparisons is remembered whole, and not taken apart. */
export const MAX_ATOMS = 12;
/** One of up to this many still gets a truth table, if few of them differ. */
export const MAX_TABULATED_ATOMS = 48;
/** How many operations a guard is followed back through. */
export const NARROWING_DEPTH = 4;
/** The objects and kinds of value in a choice, and in a joined value. */
export const MAX_ALTERNATIVES = 24;
export const MAX_OTHERS = 12;
/** The latest integer facts of each path that a merge tries to keep. */
export const MAX_FACTS_KEPT = 6;
/** How many times the errors at hand a discontinuity must be to be reported as `unstable`. */
export const JUMP_FACTOR = 2 ** 10;
/** The terms that are judged again at the boundary of a test, and how deep they are multiplied out. */
export const MAX_BOUNDARY_TERMS = 120;
export const DEEPEST_EXPANSION = 6;
/** The square roots that are squared away, one after another, in the gap between two branches. */
export const MAX_ROOTS_REMOVED = 2;
/** The branches that are held against a claim one by one. */
export const MAX_ARMS = 400;
/** How many selections deep the sides of a test are taken apart, to show that it is stable. */
export const ARMS_DEPTH = 3;
/** The operations that are searched for an operand that cancels. */
export const MAX_OPENED_OPERATIONS = 10;
/** The latest comparisons that may order two numbers, and how deep sums and products are taken apart for that. */
export const MAX_ORDER_FACTS = 16;
export const ORDER_DEPTH = 4;
/** How deep a sum of squares is followed under a root. */
export const DEEPEST_ROOT = 12;
/** The search for a factor that both sides of a quotient share: how near zero it must come, and how far it is followed. */
export const VANISHING = { nearZero: 1e-6, halvings: 24, depth: 8, terms: 24 };

// Refinement. An effort of 1 is its usual budget.

/** For a claim that the forward pass leaves open, and what that counts as in steps. */
export const CLAIM_EFFORT = 4;
export const CLAIM_REFINEMENT_STEPS = 20_000;
/** Results share an effort of 1, but each gets this much. */
export const LEAST_RESULT_EFFORT = 0.05;
/** Scales that in a survey. */
export const SURVEY_RESULT_EFFORT = 0.005;
/** For a hazard in a survey; it is 1 elsewhere. */
export const SURVEY_HAZARD_EFFORT = 0.1;
/** What asking about a hazard counts as in steps, at an effort of 1. */
export const HAZARD_QUERY_STEPS = 2000;
/** How often one function may ask. A failure uses the whole effort, so it counts for several more. */
export const MAX_HAZARD_QUERIES = 200;
export const FAILED_QUERY_COST = 10;
/** The expressions of one function that are refined for hovers, and the effort for each. */
export const MAX_REFINED_FACTS = 48;
export const FACT_EFFORT = 0.01;
/** The latest guards and preconditions that it is told of. */
export const MAX_CONDITIONS = 200;

// Inputs, results and messages

/** Ranges reach through this many relations between inputs, as in `a < b`, `b < c`, `c < 1`. */
export const RELATION_ROUNDS = 3;
/** A longer array is described as a whole when it is copied, spread or described to the search. */
export const MAX_LISTED_ELEMENTS = 4096;
/** A longer string is not kept, so that doubling one cannot fill the memory. */
export const LONGEST_TEXT = 200;
/** How deep inputs are described to the search. */
export const DEEPEST_INPUT = 5;
/** How many classes of a line are followed. It also ends one that leads back to itself. */
export const MAX_ANCESTORS = 32;
/** Of a result: how deep it is followed, the elements that get a row each, and its components in all. */
export const DEEPEST_COMPONENT = 4;
export const MAX_ROWS = 64;
export const MAX_COMPONENTS = 512;
/** The characters and the depth of code that a message quotes. */
export const LONGEST_QUOTE = 60;
export const DEEPEST_QUOTE = 4;
/** How far from zero a message suggests that a divisor be kept. */
export const ZERO_MARGIN = "1e-12";
/** The size of an explanation's derivation and plots. */
export const TRACE = { depth: 24, steps: 200, plots: 3, slices: 24, sliceEffort: 0.02 };

// Data structures

/** States this far apart cache what lies above them, so that a lookup never walks a long chain twice. */
export const REMEMBER_EVERY = 8;
/** The applications of one term that are searched in a list, before they go into a map. */
export const MAX_LISTED_USERS = 16;

// Formulas

/** The products that one expansion may work out: for a claim, for a result, for a result in a survey, and for a loop. */
export const FORMULA_WORK = { claim: 200_000, result: 20_000, survey: 8000, loop: 20_000 };

/** The paths that get a formula each. Further branches are joined. */
export const MAX_CASES = 12;

/** How deep terms are followed. */
export const DEEPEST_FORMULA = 300;

/** With more terms and no loop, a claim goes to refinement before it is written out. */
export const LONG_FUNCTION_TERMS = 5000;

/** Past these, a value or an error is replaced by one atom. */
export const MAX_VALUE_PRODUCTS = 48;
export const MAX_ERROR_PRODUCTS = 40;

/** An atom with a longer key is left without a name. */
export const LONGEST_NAME = 240;

/** A larger `rp` says too little to stand for a number's error. */
export const LARGEST_USEFUL_RP = 1e-3;

/** The ratio between the ends of one slice of a loop's length, where the step shrinks as the length grows. */
export const SLICE_RATIO = 1.125;
