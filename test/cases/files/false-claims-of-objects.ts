// Claims that fail only by a corner of the language: the order of keys, or what a type admits.

const lost = (x: number) => x + 1e16 - 1e16;

//= false
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function keyLikeAPrivateName(x: number) {
  let s = 0;
  for (const v of Object.values({ "#fff": lost(x), a: 0 })) s += v;
  return s;
}

//= false
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function copyOfKeyLikeAPrivateName(x: number) {
  return { "#fff": 0, ...{ "#fff": lost(x) } }["#fff"];
}

//= false
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function largeIndexKeys(x: number) {
  return Object.values({ 1700000060: 0, 1700000000: lost(x) })[0];
}

//= false
class Pair {
  b = 0;
  constructor(public a: number) {}
}
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function parameterPropertyFirst(x: number) {
  return Object.values(new Pair(lost(x)))[0];
}

//= false
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function flatMapOfOneBuffer(x: number) {
  const buffer = [0];
  return [lost(x), 0].flatMap((v) => ((buffer[0] = v), buffer))[0];
}

//= false
class Everything extends Set<number> {
  has() {
    return true;
  }
}
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function overriddenHas(x: number) {
  const set = new Everything();
  set.add(1);
  return set.size > 0 ? lost(x) : 0;
}

//= unproved
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function nullInRest(t: [number, ...(number | null)[]], x: number) {
  return t.length > 1 && t[1] === null ? lost(x) : 0;
}

//= unproved
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function nullInOptional(t: [number, (number | null)?], x: number) {
  return t.length > 1 && t[1] === null ? lost(x) : 0;
}

//= unproved
class Padded extends Array<number> {
  *[Symbol.iterator]() {
    for (let i = 0; i <= this.length; i++) yield 0;
  }
}
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function ownIterator(t: Padded, x: number) {
  let n = 0;
  for (const _ of t) n++;
  return n > t.length ? lost(x) : 0;
}

//= proved
// @pre p.a in [1, 2]
// @rp return <= 1u
export function withMissingType(p: DOMRect & { a: number }) {
  return p.a / 3;
}

//= proved
// @pre p.a in [1, 2]
// @rp return <= 1u
export function withMissingBrand(p: { a: number & Brand<"m"> }) {
  return p.a / 3;
}

//= proved
interface Series extends Iterable<number> {
  a: number;
}
// @pre p.a in [1, 2]
// @rp return <= 1u
export function extendsIterable(p: Series) {
  return p.a / 3;
}

//= proved
interface Failure extends Error {
  a: number;
}
// @pre p.a in [1, 2]
// @rp return <= 1u
export function extendsError(p: Failure) {
  return p.a / 3;
}

//= false
// @pre w in [1, 2] && w.length >= 1
// @rp return <= 0
export function itemsOfTuples(w: number[]) {
  return w.map((v) => ["a", v, v / 3] as const)[0][2];
}

//= unproved
class Early {
  b = [1].map(() => this.a)[0];
  constructor(public a: number) {}
}
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function parameterPropertyInACallback(x: number) {
  return new Early(lost(x)).b ?? 0;
}

//= unproved
class Overwritten {
  b = (this.a = 1);
  constructor(public a: number) {}
}
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function parameterPropertyOverwritten(x: number) {
  return new Overwritten(0).a ? lost(x) : 0;
}

//= unproved
class WithAccessors {
  get a() {
    return 0;
  }
  set a(_: number) {}
}
class Shadowing extends WithAccessors {
  constructor(public a: number) {
    super();
  }
}
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function parameterPropertyOverAGetter(x: number) {
  return new Shadowing(lost(x)).a;
}

//= unproved
class Covering extends WithAccessors {
  a = 1;
}
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function fieldOverAGetter(x: number) {
  return new Covering().a ? lost(x) : 0;
}

//= false
// @pre x in [1, 2]
// @rp return <= 0
export function oneValueOnTwoPaths(x: number, n: number) {
  const v = n > 0 ? x : x / 3;
  if (n > 0) return { a: v };
  return { b: v };
}

//= sound
// @pre xs, y in [0.01, 1]
// @pre xs.length == 2
export function returnedOrWritten(n: number, xs: Float64Array, y: number) {
  if (n === 0) return xs;
  xs[0] = y / 3;
}

//= sound
// @pre xs in [0.01, 1]
// @pre 2 <= xs.length <= 20
// @pre a in [2, 3]
// @pre Number.isInteger(n) && 0 <= n <= 1
export function inputOrCopy(a: number, n: number, xs: Float64Array) {
  const copy = xs.slice(1);
  copy[0] = a / 7 + 1;
  if (n === 0) return xs;
  xs[0] = a;
  return copy;
}

//= sound
// @pre p in [1, 2]
// @pre p.length == 3
// @pre a in [5, 6]
// @pre Number.isInteger(k) && 0 <= k <= 2
export function inputOrLiteral(p: number[], a: number, k: number) {
  if (k === 0) return [a / 7];
  p[k] = 1;
  return p;
}

//= proved
class WithAPrivateField {
  #hidden = 1;
  constructor(public v: number) {}
}
// @pre x in [1, 2]
// @rp return <= u
export function spreadOfAnInstance(x: number) {
  return { ...new WithAPrivateField(x / 3) };
}

//= unproved
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function privateFieldIsNotCopied(x: number) {
  return Object.values({ ...new WithAPrivateField(0) }).length < 2 ? lost(x) : 0;
}

//= proved
class Movable {
  w = this.base();
  constructor(public v: number) {}
  base() {
    return 2;
  }
  move(v: number) {
    this.v = v;
  }
}
// @pre x in [1, 2]
// @rp return <= u
export function parameterPropertyWrittenElsewhere(x: number) {
  return new Movable(x / 3).v;
}

//= unproved
class ResetByAMethod {
  w = this.reset();
  constructor(public v: number) {}
  reset() {
    this.v = 1;
  }
}
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function parameterPropertyOverwrittenByAMethod(x: number) {
  return new ResetByAMethod(0).v ? lost(x) : 0;
}

//= proved
class Child {
  constructor(readonly parent: object) {}
}
class HandsItselfOn {
  child = new Child(this);
  constructor(public v: number) {}
}
// @pre x in [1, 2]
// @rp return <= u
export function parameterPropertyOfAnInstanceThatIsHandedOn(x: number) {
  return new HandsItselfOn(x / 3).v;
}

//= unproved
function resetFromOutside(target: { v: number }) {
  target.v = 1;
}
class ResetByAFunction {
  w = resetFromOutside(this);
  constructor(public v: number) {}
}
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function parameterPropertyOverwrittenByAFunction(x: number) {
  return new ResetByAFunction(0).v ? lost(x) : 0;
}

function classGiving(k: number) { return class { get() { return k; } }; }

//= false
// @pre Number.isInteger(n) && 5 <= n <= 1e6
// @ap return <= 0
export function twoClassesOfOneText(n: number) {
  const A = classGiving(1), B = classGiving(0.1);
  let o = new A(), r = 0;
  for (let i = 0; i < n; i++) { r = o.get(); o = new (i < 3 ? A : B)(); }
  return r;
}

//= proved
// @pre Number.isInteger(n) && 5 <= n <= 1e6
// @ap return <= 0
export function twoExactClassesOfOneText(n: number) {
  const A = classGiving(1), B = classGiving(2);
  let o = new A(), r = 0;
  for (let i = 0; i < n; i++) { r = o.get(); o = new (i < 3 ? A : B)(); }
  return r;
}
