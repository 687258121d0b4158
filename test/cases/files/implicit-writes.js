// Module state that is changed by code which JavaScript calls by itself.

//= unproved
const counted = { k: 0, valueOf() { this.k = 1; return 1; } };
+counted;
// @ap return <= 0
export function byValueOf() { return counted.k === 1 ? 0.1 + 0.2 - 0.3 : 1; }

//= proved
const shown = { k: 0, toString() { return `${this.k}`; } };
`${shown}`;
// @ap return <= 0
export function onlyRead() { return shown.k === 1 ? 0.1 + 0.2 - 0.3 : 1; }

//= unproved
const { part } = { part: { k: 0, valueOf() { this.k = 1; return 1; } } };
+part;
// @ap return <= 0
export function inPattern() { return part.k === 1 ? 0.1 + 0.2 - 0.3 : 1; }

//= unproved
class Holder { static own = { k: 0, valueOf() { this.k = 1; return 1; } }; }
+Holder.own;
// @ap return <= 0
export function inStatic() { return Holder.own.k === 1 ? 0.1 + 0.2 - 0.3 : 1; }

//= unproved
const replaced = [0];
JSON.stringify(replaced, (key, value) => { if (key === "") value[0] = 1; return value; });
// @ap return <= 0
export function byReplacer() { return replaced[0] === 1 ? 0.1 + 0.2 - 0.3 : 1; }

//= proved
const printed = [0];
JSON.stringify(printed, null, 2);
// @ap return <= 0
export function withNoReplacer() { return printed[0] === 1 ? 0.1 + 0.2 - 0.3 : 1; }

//= unproved
const viewed = new Float64Array(1);
const { buffer } = viewed;
new Float64Array(buffer)[0] = 1;
// @ap return <= 0
export function throughBuffer() { return viewed[0] === 1 ? 0.1 + 0.2 - 0.3 : 1; }

//= unproved
let visits = 0;
class Once { *[Symbol.iterator]() { visits = 1; } }
[...new Once()];
// @ap return <= 0
export function byIterator() { return visits === 1 ? 0.1 + 0.2 - 0.3 : 1; }

//= unproved
const scratch = [0];
// @ap return <= 0
export function byOpaqueObject() { const o = { get a() { return 1; }, valueOf() { scratch[0] = 1; return 1; } }; scratch[0] = 0; +o; return scratch[0] === 1 ? 0.1 + 0.2 - 0.3 : 1; }

//= proved
const kept = [0, 0];
// @ap return <= 0
export function withNoMethodLost() { kept[0] = 0; const y = kept[1] * 2; return kept[0] === 1 ? 0.1 + 0.2 - 0.3 : 1; }
