// Built-ins with odd arguments at the top level, and globals with the names of the prelude's intrinsics.

//= unproved
let largest = 0;
largest = Math.max("3") === 3 ? 0.1 + 0.2 - 0.3 : 1;
// @ap return <= 0
export function maximumOfText() { return largest; }

//= unproved
let least = 0;
least = Math.min(true) === 1 ? 0.1 + 0.2 - 0.3 : 1;
// @ap return <= 0
export function minimumOfFlag() { return least; }

//= refuted
const accessed = {};
Object.defineProperty(accessed, "v", { get() { return 1; }, configurable: true });
Object.defineProperty(accessed, "v", { set(x) {} });
let got = 0;
got = accessed.v === undefined ? 1 : 0.1 + 0.2 - 0.3;
// @ap return <= 0
export function getterIsKept() { return got; }

//= unproved warns:unsupported
// @ap return <= 0
export function ownListOf() { return listOf(1); }

//= unproved warns:unsupported
// @ap return <= 0
export function ownArrayLike() { return arrayLike([], 2).length; }

//= unproved warns:unsupported
// @ap return <= 0
export function ownEnumerableKeys() { return enumerableKeys({}).length; }

//= proved
let two = 0;
two = 2;
function withNoArguments() { return listOf(); }
// @ap return <= 0
export function besideCallWithNoArguments() { return two; }
