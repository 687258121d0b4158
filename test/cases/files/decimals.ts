// Inputs and results that are decimals.

//= refuted warns:unstable
// @decimal grams 3
// @pre grams in [0, 500]
// @ap return <= 0
export function milligramsByTruncating(grams: number): number {
  return Math.trunc(grams * 1000);
}

//= proved clean unconditional sound
// @decimal grams 3
// @pre grams in [0, 500]
// @ap return <= 0
export function milligrams(grams: number): number {
  return Math.round(grams * 1000);
}

//= proved clean sound
// @decimal price 2
// @pre price in [0, 1e6]
// @ap return <= 0
export function roundedByAddingAHalf(price: number): number {
  return Math.floor(price * 100 + 0.5);
}

//= proved clean sound
// @decimal price 2
// @pre price in [0, 1e6]
// @ap return <= 0
export function flooredWithAMargin(price: number): number {
  return Math.floor(price * 100 + 1e-6);
}

//= refuted
// @decimal price 2
// @pre price in [0, 1e12]
// @ap return <= 0
export function marginTooSmallForTheRange(price: number): number {
  return Math.floor(price * 100 + 1e-9);
}

//= refuted
// @decimal price 3
// @pre price in [0, 1000]
// @ap return <= 0
export function halfCentsAreTies(price: number): number {
  return Math.round(price * 100);
}

//= refuted
// @decimal price 2
// @pre price in [0, 1e15]
// @ap return <= 0
export function tooLargeForCents(price: number): number {
  return Math.round(price * 100);
}

//= proved clean sound
// @decimal price 2
// @pre price in [-1e6, 1e6]
// @ap return <= 0
export function wholePartOfADecimal(price: number): number {
  return Math.floor(price) + Math.ceil(price) + Math.round(price);
}

//= proved clean sound
// @decimal x
// @pre x in [-1e9, 1e9]
// @ap return <= 0
export function wholePartOfAShortestSpelling(x: number): number {
  return Math.round(x);
}

//= refuted
// @decimal a, b, return 1
// @pre a, b in [0, 10]
export function difference(a: number, b: number): number {
  return a - b;
}

//= proved clean sound
// @decimal a, b, return 1
// @pre a, b in [0, 10]
export function differenceRounded(a: number, b: number): number {
  return Math.round((a - b) * 10) / 10;
}

//= refuted
// @decimal a, b, return 1
// @pre a, b in [0, 10]
export function scaledBackByAProduct(a: number, b: number): number {
  return Math.round((a - b) * 10) * 0.1;
}

//= refuted
// @pre Number.isInteger(n) && n in [0, 1000]
// @decimal return 2
export function thirdsAreNoDecimals(n: number): number {
  return n / 3;
}

//= refuted
// @pre Number.isInteger(n) && n in [0, 1000]
// @decimal return 2
export function eighthsNeedThreePlaces(n: number): number {
  return n / 8;
}

//= proved clean sound
// @pre Number.isInteger(cents)
// @decimal return 2
export function fromCents(cents: number): number {
  return cents / 100;
}

//= proved clean sound
// @decimal a, b, return 2
export function largerOfAnySize(a: number, b: number, first: boolean): number {
  return first ? Math.abs(a) : -b;
}

//= refuted
// @pre x in [0, 1]
// @decimal return
export function anExactDoubleIsNoShortDecimal(x: number): number {
  return x;
}

//= proved clean sound
// @decimal a, b
// @ap return <= 0
export function shortestSpellingsCompareAlike(a: number, b: number): number {
  return a === b ? 0 : a < b || a >= 0.3 ? 1 : 2;
}

//= proved clean sound
// @decimal total 2
// @ap return <= 0
export function comparedWithAThreshold(total: number): number {
  return total >= 49.99 ? 0 : 5;
}

//= refuted warns:unstable
// @decimal a, b, limit 2
// @pre a, b, limit in [0, 100]
// @ap return <= 0
export function aSumAgainstALimit(a: number, b: number, limit: number): number {
  return a + b > limit ? 1 : 0;
}

//= proved clean sound
// @decimal a, b, due 2
// @pre a, b, due in [0, 1e6]
// @ap return <= 0
export function settledWithinHalfACent(a: number, b: number, due: number): number {
  return Math.abs(a + b - due) < 0.005 ? 1 : 0;
}

//= refuted
// @decimal a, b, due 2
// @pre a, b, due in [0, 100]
// @ap return <= 0
export function settledWithinACent(a: number, b: number, due: number): number {
  return Math.abs(a + b - due) < 0.01 ? 1 : 0;
}

//= refuted
// @decimal price 2
// @pre price, limit in [0, 100]
// @ap return <= 0
export function aDecimalAgainstAnExactDouble(price: number, limit: number): number {
  return price === limit ? 1 : 0;
}

//= proved clean unconditional sound
// @decimal cost, price 2
// @pre cost in [0, 1e6] && 0 < price <= 1e6
// @rp return <= 3u
export function aPositivePriceIsAtLeastACent(cost: number, price: number): number {
  return cost / price;
}

//= proved clean sound
// @decimal prices 2
// @pre prices in [0, 1e4] && prices.length <= 10000
// @decimal return 2
export function summedInCents(prices: number[]): number {
  let cents = 0;
  for (const price of prices) cents += Math.round(price * 100);
  return cents / 100;
}

//= proved clean sound
// @decimal prices, return 2
// @pre prices in [0, 1e4] && prices.length <= 1000
export function roundedAtEachStep(prices: number[]): number {
  let total = 0;
  for (const price of prices) total = Math.round((total + price) * 100) / 100;
  return total;
}

//= proved clean sound
// @decimal prices, return 2
// @pre prices in [0, 1e4] && prices.length <= 1000
export function roundedAtEachStepWithAnInvariant(prices: number[]): number {
  let total = 0;
  // @decimal total 2
  for (const price of prices) total = Math.round((total + price) * 100) / 100;
  return total;
}

//= refuted
// @decimal principal, return 2
// @pre principal in [0, 1e4] && Number.isInteger(years) && years in [0, 50]
export function placesGrowWithEachYear(principal: number, years: number): number {
  let balance = principal;
  for (let year = 0; year < years; year++) balance *= 1.05;
  return balance;
}

//= proved clean sound
// @decimal prices, return 2
// @pre prices in [0, 1e4]
export function eachDoubled(prices: number[]): number[] {
  return prices.map((price) => Math.round(price * 200) / 100);
}

//= proved clean
// @decimal grams 2
// @pre grams in [0, 100]
// @ap return <= 0
export function fewerPlacesMayBePassed(grams: number): number {
  return milligrams(grams) + milligrams(0.125) + milligrams(3);
}

//= warns:precondition
// @decimal grams 2
// @pre grams in [0, 100]
export function aSumIsNoDecimal(grams: number): number {
  return milligrams(grams + 0.1);
}

//= warns:precondition
// @pre grams in [0, 100]
export function anExactDoubleIsNoDecimal(grams: number): number {
  return milligrams(grams);
}

//= refuted
// @decimal a, b, return 2
// @pre a, b, c in [0, 100]
export function chosenByAnUnstableTest(a: number, b: number, c: number): number {
  return a + b > 0.3 ? a : b;
}

//= proved assumes:assume
// @ap return <= 0
export function assumedOfAValueFromOutside(read: () => number): number {
  // @assume decimal price 2
  // @assume price in [0, 1000]
  const price = read();
  return Math.round(price * 100);
}

//= proved clean
// @decimal a, b 2
// @pre a, b in [0, 1000]
export function claimOnAStatement(a: number, b: number): void {
  const sum = Math.round(100 * (a + b)) / 100; // @decimal 2
  console.log(sum);
}

//= proved clean sound
// @pre Number.isInteger(cents) && cents in [0, 1e9] && Number.isInteger(people) && people in [1, 100]
// @ap return <= 0
export function aRoundedQuotientOfIntegers(cents: number, people: number): number {
  return Math.round(cents / people);
}

//= warns:annotation
// @model binary32
// @decimal price 2
// @rp return <= 2u
export function noDecimalsInANarrowerFormat(price: number): number {
  return price;
}

//= proved clean assumes:math-accuracy sound
// @decimal a, b, return 2
// @pre a, b in [0, 1e6]
export function roundedByAPowerOfTen(a: number, b: number): number {
  const roundTo = (x: number, places: number) => Math.round(x * 10 ** places) / 10 ** places;
  return roundTo(a + b, 2);
}

//= proved clean sound
// @decimal a, b, return 2
// @pre a, b in [0, 1e6]
export function anEpsilonDoesNoHarm(a: number, b: number): number {
  return Math.round((a + b + Number.EPSILON) * 100) / 100;
}

//= refuted
// @decimal x 3
// @pre x in [0, 100]
// @decimal return 2
export function anEpsilonSettlesNoTie(x: number): number {
  return Math.round((x + Number.EPSILON) * 100) / 100;
}

//= proved clean sound
// @decimal a, b, return 2
export function clampedAtAnySize(a: number, b: number): number {
  return Math.max(0, Math.min(a, b));
}
