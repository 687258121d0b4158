// The rules. Wherever `from` has a value over the reals and `when` holds, `to` has the same value. Whether that is
// computed more accurately is for the analysis to say. A test holds each of them against MPFR.

/** Formulas are JavaScript without `Math.`, in which each other name stands for any number. */
export interface Identity {
  readonly from: string;
  readonly to: string;
  /** Comparisons with zero and `isInteger(…)`, joined by `||` within `&&`. */
  readonly when?: string;
  /** Constants that `to` uses, by the names that they get in the code. */
  readonly names?: Readonly<Record<string, string>>;
  /** Its terms match in every order, and all of those say the same. */
  readonly isSymmetric?: boolean;
}

export interface Family {
  /** What it does, to begin a title. Families that only prepare for another step have none. */
  readonly action?: string;
  /** Each is applied wherever it fits in new code, since it can only make that simpler. */
  readonly simplifies?: boolean;
  readonly identities: readonly Identity[];
}

const rule = (from: string, to: string, when?: string): Identity => ({ from, to, when });

/** A rule for each number of terms from two to `most`. */
function forTerms(most: number, make: (terms: string[]) => Identity): Identity[] {
  const lists = Array.from({ length: most - 1 }, (_, extra) => [..."abcdefgh"].slice(0, extra + 2));
  return lists.map((terms) => ({ ...make(terms), isSymmetric: true }));
}

const SIMPLER = [
  rule("sqrt(a) ** 2", "a"),
  rule("1 / sqrt(a) ** 2", "1 / a"),
  rule("cbrt(a) ** 3", "a"),
  rule("hypot(a, b) ** 2", "a ** 2 + b ** 2"),
  rule("sqrt(a ** 2)", "abs(a)"),
  rule("abs(a) ** 2", "a ** 2"),
  rule("abs(a)", "a", "a >= 0"),
  rule("abs(a)", "-a", "-a >= 0"),
  rule("max(a, b)", "a", "a - b >= 0"),
  rule("max(a, b)", "b", "b - a >= 0"),
  rule("exp(0)", "1"),
  rule("exp(log(a))", "a"),
  rule("exp(a) * exp(b)", "exp(a + b)"),
  rule("exp(a) / exp(b)", "exp(a - b)"),
  rule("log(1)", "0"),
  rule("log(2)", "LN2"),
  rule("log(10)", "LN10"),
  rule("log(E)", "1"),
  rule("log(exp(a))", "a"),
  rule("log(exp(a) * b)", "a + log(b)"),
  rule("sinh(a) / cosh(a)", "tanh(a)"),
];

const CONJUGATES = [
  // A sum of zero would make the new numerator zero too, so either condition rules it out.
  rule(
    "k * sqrt(a) - b",
    "(k ** 2 * a - b ** 2) / (k * sqrt(a) + b)",
    "k * sqrt(a) + b != 0 || k ** 2 * a - b ** 2 != 0",
  ),
  rule("hypot(a, b) - c", "(a ** 2 + b ** 2 - c ** 2) / (hypot(a, b) + c)", "hypot(a, b) + c != 0"),
  rule("cbrt(a) - b", "(a - b ** 3) / (cbrt(a) ** 2 + cbrt(a) * b + b ** 2)", "b != 0 || a != 0 || a - b ** 3 != 0"),
];

const OTHER_SPELLINGS = [
  rule("a ** 0.5", "sqrt(a)"),
  rule("a ** (1 / 3)", "cbrt(a)"),
  rule("E ** a", "exp(a)"),
  rule("1 / exp(a)", "exp(-a)"),
  rule("log10(a)", "log(a) / LN10"),
  rule("log2(a)", "log(a) / LN2"),
  rule("log(1 / a)", "-log(a)"),
  rule("log(sqrt(a))", "log(a) / 2"),
  rule("log(a) + log(b)", "log(a * b)"),
];

const FRACTIONS = [
  rule("a / c + b / c", "(a + b) / c"),
  rule("a / b + c / d", "(a * d + c * b) / (b * d)"),
  rule("a / b + c", "(a + c * b) / b"),
];

const SCALINGS = [
  rule("(a + b) / 2", "a / 2 + b / 2"),
  rule("a * b / (c + d)", "b / (c / a + d / a)", "a != 0"),
  rule("sqrt(a * b)", "sqrt(a) * sqrt(b)", "a >= 0 && b >= 0"),
  rule("log(a * b)", "log(a) + log(b)", "a > 0"),
  rule("log(a ** n)", "n * log(a)", "a > 0"),
];

const EXPM1 = [rule("exp(a) - 1", "expm1(a)"), rule("exp(a) - exp(b)", "exp(b) * expm1(a - b)")];

const GROWTH = [
  rule("(1 + a) ** n - 1", "expm1(n * log1p(a))", "1 + a > 0"),
  rule("1 / (1 + a) ** n - 1", "expm1(-n * log1p(a))", "1 + a > 0"),
  rule("a ** n - b ** n", "b ** n * expm1(n * log1p((a - b) / b))", "a > 0 && b > 0"),
];

const POWERS_LESS_ONE = [
  rule("a ** n - 1", "expm1(n * log(a))", "a > 0"),
  rule("1 / a ** n - 1", "expm1(-n * log(a))", "a > 0"),
];

const LOG1P = [
  rule("log(1 + a)", "log1p(a)"),
  rule("log(a / b)", "log1p((a - b) / b)"),
  rule("log(a / b)", "-log1p((b - a) / a)"),
  rule("log(a)", "log1p(a - 1)"),
  rule("log(a) - log(b)", "log1p((a - b) / b)"),
  rule("j * log(a) - k * log(b)", "(j - k) * log(a) + k * log1p((a - b) / b)"),
  rule("(1 + a) ** n", "exp(n * log1p(a))", "1 + a > 0"),
];

const HYPERBOLIC = [
  rule("exp(a) - exp(-a)", "2 * sinh(a)"),
  rule("exp(a) - 1 / exp(a)", "2 * sinh(a)"),
  rule("exp(a) + exp(-a) - 2", "4 * sinh(a / 2) ** 2"),
  rule("exp(a) + exp(-a)", "2 * cosh(a)"),
  rule("exp(a) + 1 / exp(a)", "2 * cosh(a)"),
  rule("(exp(a) - 1) / (exp(a) + 1)", "tanh(a / 2)"),
  rule("(1 - exp(a)) / (exp(a) + 1)", "-tanh(a / 2)"),
  rule("(exp(a) - exp(b)) / (exp(a) + exp(b))", "tanh((a - b) / 2)"),
  rule("cosh(a) - 1", "2 * sinh(a / 2) ** 2"),
  rule("cosh(a) - sinh(a)", "exp(-a)"),
  rule("cosh(a) + sinh(a)", "exp(a)"),
  rule("1 - tanh(a)", "2 / (1 + exp(2 * a))"),
  rule("1 + tanh(a)", "2 / (1 + exp(-2 * a))"),
  rule("1 - tanh(a) ** 2", "1 / cosh(a) ** 2"),
  rule("log(sqrt(a ** 2 + 1) + a)", "asinh(a)"),
  rule("log(sqrt(a ** 2 + 1) - a)", "-asinh(a)"),
  rule("log(sqrt(a ** 2 - 1) + a)", "acosh(a)"),
  rule("log(a - sqrt(a ** 2 - 1))", "-acosh(a)"),
  rule("log(sqrt(a + 1) * sqrt(a - 1) + a)", "acosh(a)"),
  rule("log((1 + a) / (1 - a))", "2 * atanh(a)"),
  rule("log(1 + a) - log(1 - a)", "2 * atanh(a)"),
  rule("acosh(1 + a)", "2 * asinh(sqrt(a / 2))"),
];

const HALF_ANGLES = [
  rule("1 - cos(a)", "2 * sin(a / 2) ** 2"),
  rule("1 + cos(a)", "2 * cos(a / 2) ** 2"),
  rule("(1 - cos(a)) / sin(a)", "tan(a / 2)"),
  rule("1 / sin(a) - 1 / tan(a)", "tan(a / 2)"),
  rule("tan(a) - sin(a)", "2 * tan(a) * sin(a / 2) ** 2"),
  rule("sin(a) - sin(b)", "2 * cos((a + b) / 2) * sin((a - b) / 2)"),
  rule("sin(a) - sin(b)", "2 * cos(b + (a - b) / 2) * sin((a - b) / 2)"),
  rule("cos(a) - cos(b)", "-2 * sin((a + b) / 2) * sin((a - b) / 2)"),
  rule("cos(a) - cos(b)", "-2 * sin(b + (a - b) / 2) * sin((a - b) / 2)"),
  rule("acos(a)", "2 * asin(sqrt((1 - a) / 2))"),
  rule("a ** 2 + b ** 2 - 2 * a * b * cos(c)", "(a - b) ** 2 + 4 * a * b * sin(c / 2) ** 2"),
];

const ANGLES = [
  rule("1 - cos(a) ** 2", "sin(a) ** 2"),
  rule("1 - sin(a) ** 2", "cos(a) ** 2"),
  rule("cos(a) ** 2 - sin(a) ** 2", "cos(2 * a)"),
  rule("tan(a) - tan(b)", "sin(a - b) / (cos(a) * cos(b))"),
  rule("atan(a) - atan(b)", "atan((a - b) / (1 + a * b))", "1 + a * b > 0"),
  rule("atan(a) - atan(b)", "atan2(a - b, 1 + a * b)"),
  rule("PI / 2 - atan(a)", "atan2(1, a)"),
  rule("PI / 2 - acos(a)", "asin(a)"),
  rule("PI / 2 - asin(a)", "acos(a)"),
];

const SHIFTS = [
  rule("k * exp(a) + b", "exp(a) * (k + b * exp(-a))"),
  rule("log(1 + exp(a))", "max(a, 0) + log1p(exp(-abs(a)))"),
  rule("log1p(exp(a))", "max(a, 0) + log1p(exp(-abs(a)))"),
  rule("log(exp(a) + exp(b))", "max(a, b) + log1p(exp(-abs(a - b)))"),
  rule("log(cosh(a))", "abs(a) + log1p(exp(-2 * abs(a))) - LN2"),
  ...forTerms(6, (terms) => ({
    from: terms.map((term) => `exp(${term})`).join(" + "),
    to: `exp(largest) * (${terms.map((term) => `exp(${term} - largest)`).join(" + ")})`,
    names: { largest: `max(${terms.join(", ")})` },
  })),
];

/** A bit operator keeps the low 32 bits of each operand, and `imul` gives those of a product. */
const WHOLE = "isInteger(a) && isInteger(b)";
const LOW_BITS = ["|", "&", "^", "<<", ">>", ">>>"].flatMap((operator) => [
  rule(`(a * b) ${operator} d`, `imul(a, b) ${operator} d`, WHOLE),
  rule(`d ${operator} (a * b)`, `d ${operator} imul(a, b)`, WHOLE),
  rule(`(a * b + c) ${operator} d`, `(imul(a, b) + c) ${operator} d`, `${WHOLE} && isInteger(c)`),
  rule(`d ${operator} (a * b + c)`, `d ${operator} (imul(a, b) + c)`, `${WHOLE} && isInteger(c)`),
]);
const REMAINDERS = [
  ["2 ** 32", ">>> 0"],
  ["4294967296", ">>> 0"],
  ["2 ** 31", "& 0x7fffffff"],
  ["2147483648", "& 0x7fffffff"],
].flatMap(([modulus, mask]) => [
  rule(`(a * b) % ${modulus}`, `imul(a, b) ${mask}`, `${WHOLE} && a * b >= 0`),
  rule(`(a * b + c) % ${modulus}`, `(imul(a, b) + c) ${mask}`, `${WHOLE} && isInteger(c) && a * b + c >= 0`),
]);

/** A chain of rules takes its title from the first of its families here. */
export const FAMILIES: readonly Family[] = [
  { simplifies: true, identities: SIMPLER },
  { action: "Use Math.expm1", identities: EXPM1 },
  { action: "Use Math.expm1 and Math.log1p", identities: GROWTH },
  { action: "Use Math.expm1", identities: POWERS_LESS_ONE },
  { action: "Use Math.log1p", identities: LOG1P },
  { action: "Use the hyperbolic form", identities: HYPERBOLIC },
  { action: "Use the half-angle form", identities: HALF_ANGLES },
  { action: "Use a trigonometric identity", identities: ANGLES },
  { action: "Use the conjugate form", identities: CONJUGATES },
  {
    action: "Use Math.hypot",
    identities: forTerms(8, (terms) =>
      rule(`sqrt(${terms.map((term) => `${term} ** 2`).join(" + ")})`, `hypot(${terms.join(", ")})`),
    ),
  },
  { action: "Factor the difference of squares", identities: [rule("a ** 2 - b ** 2", "(a - b) * (a + b)")] },
  {
    action: "Factor the formula",
    identities: [
      rule("a ** 3 - b ** 3", "(a - b) * (a ** 2 + a * b + b ** 2)"),
      rule("a ** 2 + b ** 2 - 2 * a * b", "(a - b) ** 2"),
      rule("a ** 2 + b ** 2 + 2 * a * b", "(a + b) ** 2"),
    ],
  },
  { identities: [rule("a * b + a * c", "a * (b + c)"), ...OTHER_SPELLINGS] },
  { action: "Use a common denominator", identities: FRACTIONS },
  { action: "Use smaller steps", identities: SCALINGS },
  { action: "Shift before Math.exp", identities: SHIFTS },
  {
    action: "Use Math.imul",
    identities: [...LOW_BITS, ...REMAINDERS, rule("imul(c, a * b)", "imul(imul(c, a), b)", WHOLE)],
  },
];

/** These change the exact result where it had none, so they are no identities, and only ever a suggestion. */
export const CLAMPS: readonly Identity[] = [
  rule("sqrt(a)", "sqrt(max(0, a))"),
  rule("acosh(a)", "acosh(max(1, a))"),
  rule("acos(a)", "acos(min(1, max(-1, a)))"),
  rule("asin(a)", "asin(min(1, max(-1, a)))"),
];
