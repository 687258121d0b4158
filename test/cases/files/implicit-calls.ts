// JavaScript calls `valueOf`, `toString` and `toJSON` by itself. test/infer/implicit-calls.test.ts tries each construct.

declare const outside: (...values: unknown[]) => any;

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function filling(x: number) {
  let y = x;
  JSON.stringify(new Array(3).fill({ toJSON() { y = y / 3; return 0; } }));
  return y;
}

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function separator(x: number) {
  let y = x;
  [1, 2].join({ toString() { y = y / 3; return ","; } } as any);
  return y;
}

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function spread(x: number, xs: number[]) {
  let y = x;
  const o = { toJSON() { y = y / 3; return 0; } };
  JSON.stringify(...(xs.map(() => o) as [unknown]));
  return y;
}

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function mathSpread(x: number, xs: number[]) {
  let y = x;
  const o: any = { valueOf() { y = y / 3; return 0; } };
  Math.hypot(...xs.map(() => o));
  return y;
}

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function choice(x: number, c: boolean) {
  let y = x;
  String(c ? { k: 1 } : { toString() { y = y / 3; return ""; } });
  return y;
}

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function compared(x: number) {
  let y = x;
  const o: any = { toString() { y = y / 3; return ""; } };
  const unused = String(x / 7) + "a" < o;
  return y;
}

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function keyThatWritesItsTable(x: number) {
  const table = { a: x };
  const key: any = { toString() { table.a = x / 3; return "a"; } };
  return table[key];
}

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function keyBeforeItsValue(x: number) {
  let y = x;
  let z = x;
  const key: any = { toString() { y = x / 3; return "a"; } };
  const unused = { [key]: (z = y) };
  return z;
}

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function methodThatThrows(x: number) {
  const o: any = { valueOf() { throw new Error("no"); } };
  try { Math.abs(o); } catch { return x / 3; }
  return x;
}

const scratch = [0];

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function methodThatWritesScratch(x: number) {
  scratch[0] = x;
  String(new Third());
  return scratch[0];
}

class Third { toString() { scratch[0] /= 3; return ""; } }

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function methodFromElsewhere(x: number) {
  const o = { value: x, toJSON: outside };
  JSON.stringify(o);
  return o.value;
}

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function replacerFromElsewhere(x: number) {
  const o = { value: x };
  JSON.stringify(o, outside);
  return o.value;
}

class Shrinking {
  value = 1;
  toJSON() { return (this.value /= 3); }
}

//= unproved
// @pre items.length >= 1
// @ap return <= 0
export function methodOfAnInput(items: Shrinking[]) {
  JSON.stringify(items);
  return items[0].value;
}

//= proved
// @pre items.length >= 1
// @ap return <= 0
export function loggingCallsNoToJson(items: Shrinking[]) {
  console.log(items);
  return items[0].value;
}

//= proved assumes:no-alias
// @pre x in [1, 2]
// @ap return <= 0
export function methodUnderAnotherName(x: number, a: { inner: unknown }, b: { inner: unknown }) {
  let y = x;
  a.inner = { toJSON() { y = y / 3; return 0; } };
  JSON.stringify(b);
  return y;
}

//= proved
// @pre x in [1, 2]
// @ap return <= 0
export function plainData(x: number) {
  const o = { rows: new Array(3).fill([x]), value: x, when: new Date(0) };
  JSON.stringify(o, null, 2);
  o.rows.join(", ");
  return o.value;
}

//= false
// @pre x in [1, 2]
export function lastOfManyWritten(x: number, out: { rows: number[][][] }) {
  const row = (last: number) => [x, x, x, x, x, x, x, x, x, last];
  const block = (last: number) => [row(x), row(x), row(x), row(x), row(x), row(x), row(x), row(last)];
  // @ap out <= 0
  out.rows = [block(x), block(x), block(x), block(x), block(x), block(x), block(x / 3)];
}

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function template(x: number) {
  let y = x, z = x;
  const o: any = { toString() { y = x / 3; return "a"; } };
  const unused = `${o}${(z = y)}`;
  return z;
}

declare function register(maker: unknown): void;
class Registered {
  static scale = 2;
  static start() { register(this); }
}

//= proved assumes:module-state
// @pre x in [1, 2]
// @rp return <= 0
export function staticOfAClassThatPassesItselfOn(x: number) { return x * Registered.scale; }
