// A contract applies only to the arguments that it speaks of.

// @rp x <= 8u
// @rp return <= 10u
declare function tolerant(x: number): number;
// @rp return <= u
declare function choose(how: boolean | string | { flag: boolean }): number;
// @rp return <= u
declare function integrate(f: (x: number) => number): number;
// @model binary32
// @rp return <= u
declare function single(x: number): number;

//= proved assumes:math-accuracy
// @pre y in [0.5, 1]
// @rp return <= 10u
export function argumentRestsOnMath(y: number) { return tolerant(Math.sin(y)); }

//= proved
// @pre y in [0, 10]
// @rp return <= u
export function steadyFlag(y: number) { return choose({ flag: y > 3 }); }

//= unproved
// @pre y in [0, 10]
// @rp return <= u
export function unsteadyFlag(y: number) { return choose(y * 0.1 > 0.3); }

//= unproved
// @pre y in [0, 10]
// @rp return <= u
export function unsteadyField(y: number) { return choose({ flag: y * 0.1 > 0.3 }); }

//= unproved
// @pre y in [0, 10]
// @rp return <= u
export function unsteadyText(y: number) { return choose(y * 0.1 > 0.3 ? "a" : "b"); }

//= unproved
// @rp return <= u
export function callbackThatRounds() { return integrate((x) => x + 1e16 - 1e16); }

//= unproved
// @rp return <= u
export function roundoffOfTheCallee(x: number) { return single(x); }

//= false
// @pre Number.isInteger(n) && n >= 0
// @pre y in [0, 10]
// @ap return <= 0
export function unsteadyFlagInRecursion(n: number, y: number, flag: boolean): number {
  if (n === 0) return flag ? 1 : 2;
  return unsteadyFlagInRecursion(n - 1, y, y * 0.1 > 0.3);
}

function tripling(k: number) {
  return function go(a: number[], n: number): number {
    if (n <= 0) return k;
    a[0] = a[1];
    return tripling(k * 3)(a, n - 1);
  };
}

//= false
// @pre Number.isInteger(n) && 0 <= n <= 200
// @ap return <= 0
export function newClosureAtEachLevel(n: number) { return tripling(1)([1, 2], n); }
