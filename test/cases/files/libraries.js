// What published JavaScript libraries do. Beside each true claim is a false one that the same rule must not prove.

function amountOf(given) {
  switch (typeof given) {
    case "string":
      return given.replace(",", ".");
    case "number":
      return given;
    case "object":
      return given.amount;
    default:
      throw new TypeError("not an amount");
  }
}

//= proved assumes:input-shape
// A string is in no range.
// @pre price in [1, 2]
// @rp return <= u
export function numberOrText(price) {
  const amount = amountOf(price);
  return isFinite(amount) ? amount / 3 : Infinity;
}

//= unproved
// @pre x in [1, 2]
// @ap return <= 1e-9
export function textThatChoosesTheFormula(x, mode) {
  return typeof mode === "string" ? x + 1e15 - 1e15 : x;
}

//= unproved
// Where it is an object, it is NaN.
// @pre x in [1, 2]
// @ap return <= 1e-9
export function objectTestedAsNumber(x, given) {
  const scale = typeof given === "object" ? given.scale : 1;
  return isNaN(given) ? x + 1e15 - 1e15 : x + 0 * scale;
}

//= unproved
// Each element has a type of its own.
// @pre x in [1, 2]
// @ap return <= 1e-9
export function typesOfElements(x, items) {
  let [last, isMixed] = [typeof items[0], false];
  for (const item of items) {
    if (last === "number" && typeof item === "object") isMixed = true;
    last = typeof item;
  }
  return isMixed ? x + 1e15 - 1e15 : x;
}
