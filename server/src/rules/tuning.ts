// The limits on work in the rules. None of them bears on soundness.

/** Past this many operands of `hypot`, working out each one's slope from all the others costs more than it gains. */
export const MAX_SHARP_HYPOT_OPERANDS = 8;

/** An exact `%` works out its whole quotient, so past this many digits of that it gives no value. */
export const MAX_QUOTIENT_DIGITS = 5000;
