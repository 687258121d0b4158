import { init } from "gmp-wasm";

/* MPFR, the independent oracle of these tests. Numbers come from a ring of registers, so none needs freeing. */
const { binding } = await init();
const mpfr = binding as unknown as Record<string, (...operands: number[]) => number>;

export const NEAREST = 0;
export const TOWARD_ZERO = 1;
export const UP = 2;
export const DOWN = 3;

export type Big = number;

const ring = Array.from({ length: 2048 }, () => {
  const register = mpfr.mpfr_t();
  mpfr.mpfr_init2(register, 64);
  return register;
});
let next = 0;

function fresh(bits: number): Big {
  const register = ring[next++ % ring.length];
  mpfr.mpfr_set_prec(register, bits);
  return register;
}

export function big(x: number | string, bits = 2400): Big {
  const result = fresh(typeof x === "number" ? 53 : bits);
  if (typeof x === "number") mpfr.mpfr_set_d(result, x, NEAREST);
  else binding.mpfr_set_string(result as never, x, 10, NEAREST);
  return result;
}

/** `apply("add", [a, b])` is `mpfr_add`. By default it is wide enough to hold any sum of doubles. */
export function apply(name: string, operands: Big[], bits = 2400, rounding = NEAREST): Big {
  const result = fresh(bits);
  mpfr[`mpfr_${name}`](result, ...operands, rounding);
  return result;
}

export const toDouble = (x: Big, rounding = NEAREST) => mpfr.mpfr_get_d(x, rounding);
export const isFinite = (x: Big) => mpfr.mpfr_number_p(x) !== 0;
export const isZero = (x: Big) => mpfr.mpfr_zero_p(x) !== 0;
export const within = (x: Big, { lo, hi }: { lo: number; hi: number }) =>
  lo <= hi && mpfr.mpfr_cmp_d(x, lo) >= 0 && mpfr.mpfr_cmp_d(x, hi) <= 0;
