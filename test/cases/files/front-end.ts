// Claims that a real call breaks (`unproved`), or true ones that must not be refuted (`true`).
// Where JSON cannot spell the breaking call, a `// call:` line gives it.

//= assumes:module-state
// call: (Physics.gravity = 3, exportedStatic(0.1))
// @pre mass in [0.1, 1]
// @ap return <= 0
export function exportedStatic(mass: number) {
  return mass * Physics.gravity;
}
export class Physics {
  static gravity = 8;
}

//= assumes:module-state
// call: (exports.options.scale = 3, exportedAbsent(0.1))
// @pre x in [0.1, 1]
// @ap return <= 0
export function exportedAbsent(x: number) {
  return x * (options.scale ?? 1);
}
export const options: { scale?: number } = {};

//= assumes:input-shape
// call: arrayLikeIsPlain(new Float32Array(1), 0.1)
// @pre x in [0.1, 1] && out.length >= 1
// @ap return <= 0
export function arrayLikeIsPlain(out: { length: number; [i: number]: number }, x: number) {
  out[0] = x;
  return out[0];
}

//= unproved
// call: tupleItem([new Float32Array(1), new Float32Array(1)], 0.1)
// @pre x in [0.1, 1] && stereo[0].length >= 1
// @ap return <= 0
export function tupleItem(stereo: [Float32Array, Float32Array], x: number) {
  stereo[0][0] = x;
  return stereo[0][0];
}

//= unproved
// call: inferredField(new Ring(), 0.1)
// @pre x in [0.1, 1] && ring.buffer.length >= 1
// @ap return <= 0
export function inferredField(ring: Ring, x: number) {
  ring.buffer[0] = x;
  return ring.buffer[0];
}
class Ring {
  buffer;
  constructor() {
    this.buffer = new Float32Array(4);
  }
}

//= unproved
// call: genericParent(new Samples(new Float32Array(1)), 0.1)
// @pre x in [0.1, 1] && s.data.length >= 1
// @ap return <= 0
export function genericParent(s: Samples, x: number) {
  s.data[0] = x;
  return s.data[0];
}
class Holder<T> {
  constructor(public data: T) {}
}
class Samples extends Holder<Float32Array> {}

//= unproved
// call: typedSubclass(new Vec3(3), 0.1)
// @pre x in [0.1, 1]
// @ap return <= 0
export function typedSubclass(v: Vec3, x: number) {
  v[0] = x;
  return v[0];
}
class Vec3 extends Float32Array {}

//= unproved
// call: otherImplementation(new Tripler(), 0.1)
// @pre x in [0.1, 1]
// @ap return <= 0
export function otherImplementation(gain: Gain, x: number) {
  return gain.apply(x);
}
class Gain {
  apply(x: number) {
    return x;
  }
}
class Tripler implements Gain {
  apply(x: number) {
    return x * 3;
  }
}

//= unproved
//= witness [1]
// @pre a in [1, 2]
// @rp return <= 2u
export function optionalNumber(a: number, b?: number) {
  return a * b!;
}

//= unproved
//= witness [{"min": null, "max": null}]
// @ap return <= 0
export function bothAbsent(r: { min: number | null; max: number | null }) {
  if (r.min !== null && r.min > 1) return 1;
  if (r.min === r.max) return r.min ?? 0.1;
  return 0;
}

//= unproved
// call: (boundThis(0.1), boundThis(0.2))
// @pre x in [0.1, 1]
// @ap return <= 0
export function boundThis(x: number) {
  return add(x);
}
class Accumulator {
  total = 0;
  add = (x: number) => (this.total += x);
}
const { add } = new Accumulator();

//= unproved
//= witness [0.1]
// @pre x in [0.1, 1]
// @ap return <= 0
export function parameterProperty(x: number) {
  return x + ORIGIN.x;
}
const ORIGIN = { x: 0 };
class Body {
  constructor(public position = ORIGIN) {}
  move(d: number) {
    this.position.x += d;
  }
}
new Body().move(0.2);

//= unproved
//= witness [0.1]
// @pre x in [0.1, 1]
// @ap return <= 0
export function staticByStealth(x: number) {
  return x * Config.scale;
}
class Config {
  static scale = 1;
  static configure(given: { scale?: number }) {
    Object.assign(this, given);
  }
}
Config.configure({ scale: 3 });

//= unproved
// call: (arrayMethodName(0.1), arrayMethodName(0.2))
// @pre dt in [0.1, 1]
// @ap return <= 0
export function arrayMethodName(dt: number) {
  return clock.at(dt) * 2;
}
function makeClock() {
  return {
    t: 0,
    at(dt: number) {
      this.t += dt;
      return this.t;
    },
  };
}
const clock = makeClock();

//= unproved
//= witness [0.1]
// @pre x in [0.1, 1]
// @ap return <= 0
export function definitionWrites(x: number) {
  return x * layer.opacity;
}
const scene: { current?: { opacity: number } } = {};
function newLayer() {
  const made = { opacity: 1 };
  scene.current = made;
  return made;
}
const layer = newLayer();
scene.current!.opacity = 3;

//= unproved
//= witness [5]
// @pre Number.isInteger(n) && n in [0, 1000]
// @ap return <= 0
export function recursionThrows(n: number): number {
  if (n === 0) return 0;
  if (n === 1) throw new Error("too short");
  try {
    return recursionThrows(n - 1);
  } catch {
    return 0.1;
  }
}

//= unproved
//= witness [[1, 1]]
// @pre xs.length in [2, 10] && xs in [1, 2]
// @ap return <= 0
export function comparatorThrows(xs: number[]) {
  try {
    xs.sort((a, b) => {
      if (a === b) throw new Error("duplicate");
      return a - b;
    });
  } catch {
    return 0.1;
  }
  return 0;
}

//= unproved
//= witness []
// @ap return <= 0
export function spreadThrows(xs?: number[]) {
  try {
    const copy = [...xs!];
    return 0;
  } catch {
    return 0.1;
  }
}

//= unproved
//= witness [{"x": 1, "z": 0.1}]
// @ap return <= 0
export function spreadExtraField(p: { x: number }) {
  const q: { x: number; z?: number } = { ...p };
  return (q.z ?? 0) * 3;
}

//= unproved
//= witness [0.1]
// @pre x in [0.1, 1]
// @ap return <= 0
export function cancelledReturn(x: number) {
  try {
    return x * 3;
  } finally {
    cleanUp: try {
      return x;
    } finally {
      break cleanUp;
    }
  }
}

//= unproved
//= witness [0.1]
// @pre x in [0.1, 1]
// @ap return <= 0
export function fromIsLive(x: number) {
  const queue = [1];
  const seen = Array.from(queue, (v, i) => (i === 0 ? queue.push(3) : v));
  return seen.length === 1 ? x : x * 3;
}

//= true
// call: literalType(0.1, -1)
// @pre x in [0.1, 1]
// @ap return <= 0
export function literalType(x: number, sign: 1 | -1) {
  return x * sign;
}

//= unproved
//= witness [0.3333333333333333, 3]
// @pre x in [0, 1] && Number.isInteger(n) && 0 <= n <= 500
// @ap return <= 0
export function recursiveCallThrowsInOneRun(x: number, n: number): number {
  if (n === 0) throw new Error("no luck");
  if (x * 3 < 1) return 1;
  return recursiveCallThrowsInOneRun(x, n - 1);
}

//= unproved
//= witness [1, 0.5]
// @pre Number.isInteger(n) && 0 <= n <= 1000 && x in [0, 1]
// @ap return <= 0
export function contractOnMissingNumber(n: number, x: number): number {
  const table = [1];
  return n === 0 ? x * 2 : contractOnMissingNumber(n - 1, table[n]);
}

//= unproved
//= witness [1, 1]
// @model binary32
// @pre Number.isInteger(n) && 0 <= n <= 1000 && x in [0, 1e9]
// @ap return <= 0
export function contractOnWideNumber(x: number, n: number): number {
  return n === 0 ? x * 1 : contractOnWideNumber(16777217, n - 1);
}

//= unproved
//= witness [1, 1, 5e-324, false]
// @pre x, y, z in (0, 1]
// @rp return <= 4u
export function subnormalDivisor(x: number, y: number, z: number, useProduct: boolean): number {
  return 1 / (useProduct ? x * y : z);
}

//= assumes:same-path
//= witness [[1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]]
// @pre xs in [0, 1] && xs.length <= 100
export function claimWhereRunsPart(xs: number[]): number {
  let total = 0;
  for (let i = 0; i < xs.length; i++) {
    total += xs[i] * 0.1;
    if (total >= 1) {
      // @ap return <= 0
      return i;
    }
  }
  return -1;
}

//= assumes:same-path
//= witness [0.3333333333333333]
// @pre x in [0, 1]
export function claimOnEveryReturn(x: number): number {
  if (x * 3 >= 1) {
    // @ap return <= 0
    return 1;
  }
  // @ap return <= 0
  return 0;
}

//= true
// @ap return <= 0
export function convergesButNeverArrives(): number {
  let x = 0;
  for (let i = 0; i < 600; i++) x = 0.7 * x + 0.3;
  return x < 1 ? 0 : 1;
}

//= unproved warns:nonzero
// Every allowed input gives NaN, so no run meets `no-underflow`.
// @pre a, b in [-5000, -1000]
// @rp return <= 1e-12
export function assumptionThatNeverHolds(a: number, b: number): number {
  return Math.exp(a) / (Math.exp(a) + Math.exp(b));
}

//= warns:overflow
// call: ordinaryInputOverflows(1000)
// @rp return <= 12u
export function ordinaryInputOverflows(x: number): number {
  return Math.exp(x) / (1 + Math.exp(x));
}
