// Functions and prototypes that the program changes, and the ordinary code that looks like it.
// A write that fails is taken as outside strict mode, where it is ignored. Each claim is false, and its twin true.

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function frozenFunction(x) { const f = () => 1; f.k = 0.1; Object.freeze(f); f.k = 0; const k = f.k; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function frozenFunctionTwin(x) { const f = () => 1; f.k = 0.1; Object.freeze(f); f.k = 0; const k = f.k; return k === 0 ? x * 0.1 : x; }

//= unproved
class Getter extends Array { get 0() { return 0.1; } }
// @pre x in [1, 2]
// @ap return <= 0
export function indexGetter(x) { const k = new Getter()[0] ?? 0; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function indexGetterTwin(x) { const k = new Getter()[0] ?? 0; return k === 0 ? x * 0.1 : x; }

//= unproved
class Setter extends Array { set 0(v) {} }
// @pre x in [1, 2]
// @ap return <= 0
export function indexSetter(x) { const z = new Setter(); z.push(0); const k = z[0] ?? 0.1; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function indexSetterTwin(x) { const z = new Setter(); z.push(0); const k = z[0] ?? 0.1; return k === 0 ? x * 0.1 : x; }

//= unproved
class Pair { get 1() { return 0.1; } }
// @pre x in [1, 2]
// @ap return <= 0
export function indexGetterOfObject(x) { const k = new Pair()[1] ?? 0; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function indexGetterOfObjectTwin(x) { const k = new Pair()[1] ?? 0; return k === 0 ? x * 0.1 : x; }

//= unproved
function Row() {}
Row.prototype[0] = 0.1;
// @pre x in [1, 2]
// @ap return <= 0
export function indexDefault(x) { const k = new Row()[0] ?? 0; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function indexDefaultTwin(x) { const k = new Row()[0] ?? 0; return k === 0 ? x * 0.1 : x; }

//= unproved
class Listed extends Array {}
Listed.prototype[Symbol.iterator] = function () { return [0.1].values(); };
// @pre x in [1, 2]
// @ap return <= 0
export function assignedIterator(x) { const [k] = new Listed(0, 0); return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function assignedIteratorTwin(x) { const [k] = new Listed(0, 0); return k === 0 ? x * 0.1 : x; }

//= unproved
function Frozen() {}
Frozen.prototype.k = 0.1;
Object.freeze(Frozen.prototype);
// @pre x in [1, 2]
// @ap return <= 0
export function frozenPrototype(x) { const o = new Frozen(); o.k = 0; const k = o.k; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function frozenPrototypeTwin(x) { const o = new Frozen(); o.k = 0; const k = o.k; return k === 0 ? x * 0.1 : x; }

//= unproved
class Fixed { m() { return 0.1; } }
Object.freeze(Fixed.prototype);
// @pre x in [1, 2]
// @ap return <= 0
export function frozenMethod(x) { const o = new Fixed(); o.m = () => 0; const k = o.m(); return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function frozenMethodTwin(x) { const o = new Fixed(); o.m = () => 0; const k = o.m(); return k === 0 ? x * 0.1 : x; }

//= unproved
function Early() {}
Early.prototype.k = 0.1;
Object.freeze(Early.prototype);
const early = new Early();
early.k = 0;
const earlyK = early.k;
// @pre x in [1, 2]
// @ap return <= 0
export function frozenAtTopLevel(x) { const k = earlyK; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function frozenAtTopLevelTwin(x) { const k = earlyK; return k === 0 ? x * 0.1 : x; }

//= unproved
function Defined() {}
Object.defineProperty(Defined.prototype, 'k', { value: 0.1 });
// @pre x in [1, 2]
// @ap return <= 0
export function readOnlyDefault(x) { const o = new Defined(); o.k = 0; const k = o.k; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function readOnlyDefaultTwin(x) { const o = new Defined(); o.k = 0; const k = o.k; return k === 0 ? x * 0.1 : x; }

//= unproved
class A { k = 0.1; }
class B { k = 0; }
B.prototype.constructor = A;
// @pre x in [1, 2]
// @ap return <= 0
export function otherConstructor(x) { const k = new (new B().constructor)().k; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function otherConstructorTwin(x) { const k = new (new B().constructor)().k; return k === 0 ? x * 0.1 : x; }

//= unproved
class Marked extends Array { mark() {} }
// @pre x in [1, 2]
// @ap return <= 0
export function borrowedSlice(x) { const k = Array.prototype.slice.call(new Marked()).mark ? 0.1 : 0; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function borrowedSliceTwin(x) { const k = Array.prototype.slice.call(new Marked()).mark ? 0.1 : 0; return k === 0 ? x * 0.1 : x; }

//= unproved
class Pushing extends Array { push() { this[0] = 0.1; } }
// @pre x in [1, 2]
// @ap return <= 0
export function borrowedMap(x) { const u = [].map.call(new Pushing(), (v) => v); u.push(0); const k = u[0]; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function borrowedMapTwin(x) { const u = [].map.call(new Pushing(), (v) => v); u.push(0); const k = u[0]; return k === 0 ? x * 0.1 : x; }

//= proved
class Plain extends Array { first() { return this[0]; } }
// @pre x in [1, 2]
// @ap return <= 0
export function plainSubclass(x) { const k = new Plain(0, 1).first(); return x * k; }

//= proved
function Point() {}
Point.prototype.k = 0.1;
// @pre x in [1, 2]
// @ap return <= 0
export function plainDefault(x) { const o = new Point(); o.k = 0; const k = o.k; return x * k; }

//= proved
class Same { k = 0; }
Same.prototype.constructor = Same;
// @pre x in [1, 2]
// @ap return <= 0
export function sameConstructor(x) { const k = new (new Same().constructor)().k; return x * k; }

//= proved
// @pre x in [1, 2]
// @ap return <= 0
export function plainProperty(x) { const f = () => 1; f.k = 0; const k = f.k; return x * k; }

//= proved
class Sealed { m() { return 0; } }
Object.freeze(Sealed.prototype);
// @pre x in [1, 2]
// @ap return <= 0
export function methodOfFrozen(x) { const k = new Sealed().m(); return x * k; }
