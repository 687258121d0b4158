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
