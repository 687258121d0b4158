// With no types, the way to call a function is found by trying.

//= finds:not-finite call:^new\sPair\(.*\)\.weigh\(new\sPair\(
export function Pair(a, b) {
  this.a = a;
  this.b = b;
}
Pair.prototype = {
  a: 0,
  weigh(other) {
    if (!(other instanceof Pair)) throw new TypeError("not a pair");
    return Math.exp(this.a) / (Math.exp(this.a) + Math.exp(other.b));
  },
};

//= finds:not-finite call:^stats\.spread\(\[
export const stats = (function (Math) {
  var made = {};
  made.spread = function (xs) {
    var sum = 0;
    var squares = 0;
    for (var i = 0; i < xs.length; i++) {
      sum += xs[i];
      squares += xs[i] * xs[i];
    }
    return Math.sqrt(squares / i - (sum / i) * (sum / i));
  };
  return made;
})(Math);

//= finds:misrounded call:^stepper\(.*\)\(
export function stepper(size) {
  var step = function (x) {
    return Math.floor(x / size);
  };
  step.size = size;
  return step;
}

//= finds:misrounded call:^highest\(\[
export function highest(prices) {
  let most;
  for (const price of prices) if (most < price || most === undefined) most = price;
  return Math.floor(most * 100);
}
