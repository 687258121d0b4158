// In JavaScript, a default says nothing of what else may be passed.

const lost = (x) => x + 1e16 - 1e16;

//= unproved
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function textDefault(x, p = "auto") {
  return typeof p === "number" ? lost(x) : 0;
}

//= unproved
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function flagDefault(x, p = false) {
  return p === 2 ? lost(x) : 0;
}

//= proved assumes:input-shape
// @pre a.length >= 1
// @ap return <= 0
export function typedDefault(a = new Uint8Array(1)) {
  return a[0] + 1;
}
