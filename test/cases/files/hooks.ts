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
