// What `useMemo` gives may be left from an earlier render.
import { useMemo } from "react";

const lost = (x: number) => x + 1e16 - 1e16;

//= unproved
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function keptObject(x: number) {
  const kept = useMemo(() => ({ renders: 0 }), []);
  return kept.renders++ > 0 ? lost(x) : 0;
}

//= unproved
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function keptClosure(x: number) {
  const next = useMemo(() => {
    let n = 0;
    return () => n++;
  }, []);
  return next() > 0 ? lost(x) : 0;
}

//= unproved
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function keptSet(x: number) {
  const seen = useMemo(() => new Set<number>(), []);
  const result = seen.size > 0 ? lost(x) : 0;
  seen.add(1);
  return result;
}

//= proved
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function keptAndOnlyRead(x: number) {
  const kept = useMemo(() => ({ third: x / 3 }), [x]);
  return kept.third;
}

//= unproved
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function keptAndFilled(x: number) {
  const kept = useMemo(() => {
    const list = [];
    list.push({ renders: 0 });
    return list;
  }, []);
  const { renders } = kept[0];
  for (const each of kept) each.renders++;
  return renders > 0 ? lost(x) : 0;
}

//= unproved
function counter() {
  let n = 0;
  return () => n++;
}
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function keptFromAHelper(x: number) {
  const next = useMemo(() => counter(), []);
  return next() > 0 ? lost(x) : 0;
}

//= proved
// @pre x in [0.25, 0.75]
// @ap return <= 0.001
export function keptTotals(x: number) {
  const { third } = useMemo(() => {
    const third = x / 3;
    return { third, half: x / 2 };
  }, [x]);
  return third;
}
