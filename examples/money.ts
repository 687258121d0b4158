// @pre price in [0.01, 1e6]
// @pre rate in [0, 1]
// @rp price, rate <= u -- each stands for a decimal, which a double holds only to one rounding
// @rp return <= 4u
export function withTax(price: number, rate: number): number {
  return price * (1 + rate);
}

/** Whole cents add up with no error at all. */
// @pre Number.isInteger(cents) && cents in [0, 1e9]
// @pre cents.length <= 10_000
// @ap return <= 0
export function totalCents(cents: number[]): number {
  let total = 0;
  for (const amount of cents) total += amount;
  return total;
}

// @pre principal in [1, 1e9]
// @pre rate in [0, 0.2]
// @pre Number.isInteger(years) && years in [0, 100]
// @rp return <= 2 * years * u
export function balanceAfter(principal: number, rate: number, years: number): number {
  let balance = principal;
  for (let year = 0; year < years; year++) balance *= 1 + rate;
  return balance;
}

/** The textbook's `1 - (1 + rate) ** -months` loses its digits as the rate nears zero. This form keeps them. */
// @pre principal in [1000, 1e6]
// @pre rate in [1e-12, 0.03] -- a month
// @pre months in [1, 480]
// @rp return <= 16u
export function monthlyPayment(principal: number, rate: number, months: number): number {
  return (principal * rate) / -Math.expm1(-months * Math.log1p(rate));
}
