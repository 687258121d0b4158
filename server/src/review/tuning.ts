// What counts as a change in a review.

/** The search for a tight bound stops a little short of it, so a smaller change says nothing about the code. */
export const BOUND_NOISE = 0.02;
/** Claims are decided to 12 digits, so a smaller difference is another spelling of the same bound. */
export const SAME_CLAIM = 1e-12;
/** Long arrays matter most; the short ones tell `(n + 1) * u` from `n * u`. */
export const SAMPLE_LENGTHS = [1000, 10, 1];
/** How alike, from 0 to 1, two functions of one name in different files must be to count as one that moved. */
export const MIN_LIKENESS = 0.5;

/** The inputs at which two bounds in the size of the terms are compared, and the elements that differ in each array. */
export const SIZE_SAMPLES = 16;
export const SAMPLED_ELEMENTS = 16;
