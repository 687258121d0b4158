// Claims that a real call breaks (`unproved`), or true ones that must not be refuted (`true`).
// Where JSON cannot spell the breaking call, a `// call:` line gives it.

//= unproved
//= witness [[], 0]
// @pre xs >= 1 && xs <= top && top in [0, 10]
// @ap return <= 0
export function emptyNarrows(xs, top) {
  let most = 0;
  for (const x of xs) most = Math.max(most, x);
  return top >= 1 ? most : 0.1;
}

//= assumes:input-shape
//= witness [[{"length": 0.1}, {"length": 0.2}]]
// @pre segments.length <= 10
// @ap return <= 0
export function lengthField(segments) {
  return segments.reduce((sum, segment) => sum + segment.length, 0);
}

//= unproved
// call: fieldFromConstructor(new Loan())
// @ap return <= 0
/** @param {Loan} loan */
export function fieldFromConstructor(loan) {
  return loan.rate ?? 0.1;
}
class Loan {
  /** @param {number} [rate] */
  constructor(rate) {
    this.rate = rate;
  }
}

//= unproved
//= witness ["0.1", "3"]
// @ap return <= 0
/**
 * @param {string} price
 * @param {string} quantity
 */
export function stringArithmetic(price, quantity) {
  if (price === "") return 0;
  return price * quantity;
}
