// A call that throws has no result, so it is no counterexample.

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function pushFrozen(x: number): number {
  const xs = [2, 1];
  Object.freeze(xs);
  xs.push(x);
  return x / 3;
}

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function unshiftFrozen(x: number): number {
  const xs = [2, 1];
  Object.freeze(xs);
  xs.unshift(x);
  return x / 3;
}

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function popFrozen(x: number): number {
  const xs = [2, 1];
  Object.freeze(xs);
  xs.pop();
  return x / 3;
}

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function shiftFrozen(x: number): number {
  const xs = [2, 1];
  Object.freeze(xs);
  xs.shift();
  return x / 3;
}

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function sortFrozen(x: number): number {
  const xs = [2, 1];
  Object.freeze(xs);
  xs.sort((a, b) => a - b);
  return x / 3;
}

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function freezeTyped(x: number): number {
  Object.freeze(new Float64Array(1));
  return x / 3;
}

//= refuted
// @pre x in [1, 2]
// @ap return <= 0
export function changeCopyOfFrozen(x: number): number {
  const xs = Object.freeze([2, 1]);
  [...xs].push(x);
  xs.slice().sort((a, b) => a - b);
  return x / 3;
}
