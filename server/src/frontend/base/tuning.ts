// The front end's limits. Each bounds time, memory, stack or output.

/** The longest file that is parsed, in characters. */
export const MAX_FILE_LENGTH = 10_000_000;

/** How deeply brackets, statements and operators may nest. A chain such as `a + b + c` counts as one level. */
export const MAX_NESTING = 400;

/** How many syntax errors are reported of one file. */
export const MAX_SYNTAX_ERRORS = 10;

/** Past this many characters of source, trees not in use are dropped. A tree takes some 60 bytes a character. */
export const MAX_CACHED_SOURCE = 2_000_000;

/** How many steps of `const a = b` are followed. It also ends a circle of them. */
export const MAX_ALIASES = 20;

/** In the search for writes, an object with more levels than this counts as having any number. */
export const MAX_OBJECT_DEPTH = 8;

/** How many object types one union may stand for. A wider one has the shape `other`. */
export const MAX_UNION_MEMBERS = 200;

/** How many characters of a type a message quotes. */
export const MAX_TYPE_NAME = 60;

/** In `xs[i + 1] += y`, an index this deep is written twice in the IR. A deeper one goes in a temporary. */
export const MAX_REPEATED_DEPTH = 8;

/** A formula with more operations and operands is generated code, which nobody rewrites by hand. */
export const MAX_FORMULA_NODES = 200;
/** In a function of more characters, a rewrite does not look through constants: that takes quadratic time. */
export const MAX_FOLLOWED_FUNCTION = 20_000;
/** A function of more characters is not searched for a softmax to shift, which takes recursion over its syntax. */
export const MAX_SHIFTED_FUNCTION = 5000;

/** The limits on a run of a module's top level. What lies past one is skipped, and all that it may write is unknown. */
export const LOAD = {
  steps: 1_000_000,
  stepsPerLoop: 200_000,
  stepsPerOperation: 6,
  /** How many statements a loop may skip before the whole of it is. */
  skipsPerLoop: 8,
  /** How deeply calls may nest, and operations that are made one from another. */
  calls: 40,
  operations: 400,
  /** For working out what later code writes. Past it, nothing of the run is used. */
  searchSteps: 5_000_000,
};

/** The types that are looked into for one input's contracts, and how far they may nest. What lies past that has no bound. */
export const TYPE_WALK = { visits: 5000, depth: 24 };
