// Numbers as text, and bigints.

//= proved clean sound
// @decimal a, b, return 3
// @pre a, b in [-1e6, 1e6]
export function differenceThroughToFixed(a: number, b: number): number {
  return +(a - b).toFixed(3);
}

//= refuted warns:unstable
// @decimal x 3
// @pre x in [0, 10]
// @ap return <= 0.001
export function aTieInToFixed(x: number): number {
  return parseFloat(x.toFixed(2));
}

//= proved sound
// @decimal x 3
// @pre x in [0, 10]
// @ap return <= 0.0101
export function aTieCostsOneDigit(x: number): number {
  return parseFloat(x.toFixed(2));
}

//= proved clean sound
// @decimal return 2
export function anExactDoubleRoundsAlike(x: number): number {
  return Number(x.toFixed(2));
}

//= proved clean sound
// @pre Number.isInteger(digits) && digits in [0, 6]
// @decimal return 6
export function aVariableCountOfDigits(x: number, digits: number): number {
  return Number(x.toFixed(digits));
}

//= unproved warns:unsupported
// @rp return <= u
export function aCountThatMayThrow(x: number, digits: number): number {
  return Number(x.toFixed(digits));
}

//= proved clean sound
// @decimal a, b, return 2
// @pre a, b in [0, 1e6]
export function noiseDroppedByToPrecision(a: number, b: number): number {
  return Number((a + b).toPrecision(12));
}

//= refuted
// @decimal a, b, return 2
// @pre a, b in [0, 1e6]
export function cancellationOutlivesToPrecision(a: number, b: number): number {
  return Number((a - b).toPrecision(15));
}

//= proved sound
// @pre a, b in [1, 100]
// @rp return <= 0.011
export function threeDigits(a: number, b: number): number {
  return Number((a / b).toPrecision(3));
}

//= unproved
// @decimal a, b, c 1
// @pre a, b, c in [0, 1]
// @ap return <= 0
export function theTextOfANegativeSpeck(a: number, b: number, c: number): number {
  return (c - a - b).toFixed(2) === "0.00" ? 1 : 0;
}

//= proved clean
// @pre a, b in [1, 2]
// @rp return <= u
export function writtenAndReadBack(a: number, b: number): number {
  return Number(`${parseFloat(String(Number((a * b).toString())))}`);
}

//= proved clean
// @decimal return 2
export function aConstantString(): number {
  return parseFloat("4.35 kg");
}

//= refuted
// @ap return <= 0
export function percentFromText(text: string): number {
  const share = Number(text);
  if (!(share >= 0 && share <= 1)) throw new RangeError("no share");
  return Math.ceil(share * 100);
}

//= proved clean unconditional sound
// @ap return <= 1e-11
export function checkedAgainstBothLimits(text: string): number {
  const price = parseFloat(text.trim().replace(/,/g, ""));
  if (price >= 0 && price < 1e4) return price * 1.2;
  return 0;
}

//= proved clean unconditional sound
// @ap return <= 1e-11
export function limitsFirstAndThenNaN(text: string): number {
  const price = Number(text);
  if (price < 0 || price > 1e4 || Number.isNaN(price)) throw new RangeError("no price");
  return price * 1.2;
}

//= unproved
// @ap return <= 1e-11
export function limitsThatNaNPasses(text: string): number {
  const price = Number(text);
  if (price < 0 || price > 1e4) throw new RangeError("no price");
  return price * 1.2;
}

//= unproved
// @ap return <= 1
export function notCheckedAtAll(text: string): number {
  return parseFloat(text);
}

//= proved clean
// @decimal return
export function checkedForBeingFinite(form: { price: string }): number {
  if (!Number.isFinite(Number(form.price))) throw new RangeError("no price");
  return Number(form.price);
}

//= proved assumes:no-overflow sound
// @rp return <= 2u
export function checkedOnlyForNaN(text: string): number {
  const price = parseFloat(text);
  if (isNaN(price)) return 0;
  return price * 3;
}

//= proved assumes:no-overflow sound
// @rp return <= u
export function zeroForNoNumber(text: string): number {
  return Number(text) || 0;
}

//= proved clean sound
// @ap return <= 0
export function aCountFromText(text: string): number {
  const count = parseInt(text, 10);
  return count >= 1 && count <= 99 ? count * 250 : 0;
}

//= proved clean sound
// @ap return <= 0
export function aWholeNumberFromText(text: string): number {
  const count = Number(text);
  return count >= 1 && count <= 99 && Number.isInteger(count) ? 1 : 0;
}

//= refuted
// @pre limit in [0, 1]
// @ap return <= 0
export function textAgainstAnExactDouble(text: string, limit: number): number {
  return parseFloat(text) <= limit ? 1 : 0;
}

//= unproved
// @pre x in [0, 1]
// @ap return <= 1
export function textThatTheProgramPutTogether(x: number): number {
  const scaled = Number(x + "e2");
  return scaled >= 0 && scaled <= 100 ? scaled : 0;
}

//= proved clean sound
// @pre Number.isInteger(a) && Number.isInteger(b) && a, b in [0, 1e15]
// @ap return <= 0
export function aProductReducedInBigints(a: number, b: number): number {
  return Number((BigInt(a) * BigInt(b)) % 1000000007n);
}

//= refuted
// @pre Number.isInteger(a) && Number.isInteger(b) && a, b in [0, 1e15]
// @ap return <= 0
export function aProductTooLargeToConvert(a: number, b: number): number {
  return Number(BigInt(a) * BigInt(b));
}

//= proved clean sound
// @pre Number.isInteger(a) && Number.isInteger(b) && a, b in [-1e15, 1e15]
// @rp return <= u
export function aProductRoundedOnce(a: number, b: number): number {
  return Number(-(BigInt(a) ** 3n) * BigInt(b));
}

//= proved assumes:no-overflow
// @decimal return 0
export function aBigintInput(wei: bigint): number {
  return Number(wei / 10n ** 9n);
}

//= unproved
// @pre Number.isInteger(n) && n in [0, 200]
// @rp return <= u
export function aFactorialOverflows(n: number): number {
  let product = 1n;
  for (let k = 1n; k <= BigInt(n); k++) product *= k;
  return Number(product);
}

//= refuted
// @decimal price 2
// @pre price in [0, 100]
// @ap return <= 0
export function aBigintOfAnUnstableStep(price: number): number {
  return Number(BigInt(Math.floor(price * 100)) + 1n);
}

//= proved clean sound
// @decimal price, return 2
// @decimal rate 4
// @pre price in [0, 1e9] && rate in [0, 1]
export function taxInBigints(price: number, rate: number): number {
  const scaled = BigInt(Math.round(price * 100)) * BigInt(Math.round(rate * 1e4));
  return Number((scaled + 5000n) / 10000n) / 100;
}

//= unproved
// @ap return <= 0
export function aBigintWithNoRangeOnTheRight(wei: bigint): number {
  return Number(5n * wei);
}

//= refuted
// @pre Number.isInteger(n) && n in [434, 435]
// @ap return <= 0
export function aBigintMadeByOneRunAlone(n: number): number {
  return n <= 4.35 * 100 ? Number(BigInt(n)) : 434;
}

//= refuted
// @pre Number.isInteger(n) && n in [0, 1]
// @ap return <= 0
export function digitsCountedByOneRunAlone(n: number): number {
  return n <= 4.35 * 100 - 434 ? Number((1.25).toFixed(n)) : 1;
}

//= unproved
// @ap return <= 0
export function anInputThatATestShowsToBeText(input: unknown): number {
  return typeof input === "string" ? +input : 0;
}

//= proved assumes:input-shape
// @ap return <= 0
export function anUntypedInputIsTakenForANumber(input: any): number {
  return Number(input);
}

//= proved clean
// @decimal return
export function textWithADefault(text: string | undefined): number {
  const amount = parseFloat(text ?? "0");
  return Number.isFinite(amount) ? amount : 0;
}

//= proved clean
// @decimal return
export function tidiedAndReadTwice(text: string): number {
  return Number.isSafeInteger(parseInt(text.trim(), 10)) ? parseInt(text.trim(), 10) : 0;
}
