// Functions that are changed through a property. They are kept apart because such a write bears on its whole file.

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function ownCall(x) { const f = () => 0; f.call = () => 0.1; const k = f.call(); return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function ownCallTwin(x) { const f = () => 0; f.call = () => 0.1; const k = f.call(); return k === 0 ? x * 0.1 : x; }

//= unproved
// @pre x in [1, 2]
// @ap return <= 0
export function ownApplyByAlias(x) { const f = () => 0; const g = f; Object.assign(g, { apply: () => 0.1 }); const k = f.apply(); return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function ownApplyByAliasTwin(x) { const f = () => 0; const g = f; Object.assign(g, { apply: () => 0.1 }); const k = f.apply(); return k === 0 ? x * 0.1 : x; }

//= unproved
function make() { function F() {} return F; }
// @pre x in [1, 2]
// @ap return <= 0
export function prototypeByAlias(x) { const F = make(); F.prototype = { k: 0.1 }; const k = new F().k ?? 0; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function prototypeByAliasTwin(x) { const F = make(); F.prototype = { k: 0.1 }; const k = new F().k ?? 0; return k === 0 ? x * 0.1 : x; }

//= unproved
function Top() {}
// @pre x in [1, 2]
// @ap return <= 0
export function topPrototypeByAlias(x) { const F = Top; F.prototype = { k: 0.1 }; const k = new Top().k ?? 0; return x * k; }

//= true
// @pre x in [1, 2]
// @ap return <= 0
export function topPrototypeByAliasTwin(x) { const F = Top; F.prototype = { k: 0.1 }; const k = new Top().k ?? 0; return k === 0 ? x * 0.1 : x; }
