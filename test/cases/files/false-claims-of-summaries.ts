// A summary must keep what the types of its arguments say, at any depth, and the variables that closures see.

function work(x: number) {
  let t = 0;
  for (let i = 0; i < 400; i++) t += i * x;
}

function store(buf: Float32Array, x: number) {
  work(x);
  buf[0] = x;
  return buf[0];
}
//= false
// @pre x in [1, 2]
// @rp return <= 0
export function deep(s: { a: { b: { c: { buf: Float32Array } } } }, x: number) {
  return store(s.a.b.c.buf, x);
}

type Layer = { buf: Float32Array };
//= false
// @pre x in [1, 2]
// @rp return <= 0
export function pair(s: [Layer, Layer], x: number) {
  return store(s[0].buf, x);
}

//= false
// @pre x in [1, 2]
// @rp return <= 0
export function rows(s: { layers: { out: { buf: Float32Array } }[] }, x: number) {
  return store(s.layers[0].out.buf, x);
}

class V {
  x = 1;
  get third() {
    return this.x / 3;
  }
}
function third(v: V, x: number) {
  work(x);
  return v.third;
}
//= false
// @pre x in [1, 2]
// @rp return <= 0
export function getter(s: { a: { b: { c: { v: V } } } }, x: number) {
  return third(s.a.b.c.v, x);
}

interface G {
  get buf(): Float32Array;
  [k: string]: any;
}
function put(g: G, x: number) {
  work(x);
  g.buf[0] = x;
  return g.buf[0];
}
//= unproved
// @pre x in [1, 2]
// @rp return <= 0
export function iface(g: G, x: number) {
  return put(g, x);
}

function hook(o: any, x: number, _ = ((o.f = () => x), (o = null))) {
  work(x);
  x = x / 3;
}
//= false
// @pre x in [1, 2]
// @rp return <= 0
export function prologue(x: number) {
  const o: any = {};
  hook(o, x);
  return o.f();
}
