// The limits on work in the rules. None of them bears on soundness.

/** Past this many operands of `hypot`, working out each one's slope from all the others costs more than it gains. */
export const MAX_SHARP_HYPOT_OPERANDS = 8;

/** An exact `%` works out its whole quotient, so past this many digits of that it gives no value. */
export const MAX_QUOTIENT_DIGITS = 5000;

/** Older integer facts are ignored, which keeps a proof cheap in a long function. */
export const MAX_FACTS = 48;

/** The polynomials that the prover tries for a claim. */
export const CLAIM_PROOF_EFFORT = 300;

/** Past these a product of polynomials is replaced by its range, so that repeated squaring stays cheap. */
export const MAX_MONOMIALS = 256;
export const MAX_DEGREE = 8;

/** The length at which two bounds that grow are compared. */
export const TYPICAL_LENGTH = 1000;

/** How much tighter a bound must be to be worth assuming that nothing underflows. */
export const PRICE_OF_ASSUMING = 4;

/** The causes that one number keeps. */
export const MAX_CAUSES = 4;

/** By how much an operation must multiply `rp` to count as a cancellation. */
export const CANCELLATION_FACTOR = 2 ** 10;

/** The products in one formula. */
export const MAX_PRODUCTS = 600;

/** How often a size is rewritten on its way to the atoms of a claim. */
export const MAX_REWRITES = 12;

/** The control points of a polynomial, past which its plain enclosure is used. */
export const MAX_CONTROL_POINTS = 128;

/** The passes of a linear system that are followed one by one, before a norm bounds the rest. */
export const MAX_RESPONSE_STEPS = 3000;

/** A size with more products is written in fewer atoms, where it can be. */
export const MAX_READABLE_PRODUCTS = 4;

/** A part of a size that is this many times smaller than another is written as a part of that. */
export const CRUMB_RATIO = 1000;
