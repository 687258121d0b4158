// Arrays that the analysed code makes.
import type { Span } from "../../text/span";
import type { Machine } from "../context/context";
import type { Term } from "../domain/term";
import { type Reference, type Value } from "../domain/values";
import { ELEMENTS } from "../domain/objects";
import { constantIndex, unknownIndex } from "../heap/indices";
import { allocate, put } from "../heap/store";
import { asStored } from "./typed-stores";

export function makeArray(m: Machine, span: Span, values: readonly Value[], typed?: string): Reference {
  const family = allocate(m, "array", span);
  family.typed = typed;
  values.forEach((value, at) => put(m, family.store(ELEMENTS), [constantIndex(at)], asStored(m, family, value, span)));
  put(m, family.store("length"), [], m.terms.exactly(values.length));
  return family.reference();
}

/** An array whose elements are all described by `element`. */
export function makeUniformArray(m: Machine, span: Span, length: Term, element: Value, typed?: string): Reference {
  const family = allocate(m, "array", span);
  family.typed = typed;
  if (element.kind === "hole") family.filling = element;
  else put(m, family.store(ELEMENTS), [unknownIndex(m, true)], asStored(m, family, element, span));
  put(m, family.store("length"), [], length);
  return family.reference();
}
