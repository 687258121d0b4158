// Arrays that the analysed code makes.
import type { Span } from "../../text/span";
import { constantIndex } from "../domain/indices";
import { ELEMENTS } from "../domain/objects";
import type { Term } from "../domain/term";
import type { Reference, Value } from "../domain/values";
import { unknownIndex } from "../heap/indices";
import { allocate, put } from "../heap/store";
import type { Evaluator } from "./evaluator";
import { asStored } from "./typed-stores";

export function makeArray(cx: Evaluator, span: Span, values: readonly Value[], typed?: string): Reference {
  const family = allocate(cx, "array", span);
  family.typed = typed;
  values.forEach((value, at) =>
    put(cx, family.store(ELEMENTS), [constantIndex(at)], asStored(cx, family, value, span)),
  );
  put(cx, family.store("length"), [], cx.terms.exactly(values.length));
  return family.reference();
}

/** An array whose elements are all described by `element`. */
export function makeUniformArray(cx: Evaluator, span: Span, length: Term, element: Value, typed?: string): Reference {
  const family = allocate(cx, "array", span);
  family.typed = typed;
  if (element.kind === "hole") family.filling = element;
  else put(cx, family.store(ELEMENTS), [unknownIndex(cx, true)], asStored(cx, family, element, span));
  put(cx, family.store("length"), [], length);
  return family.reference();
}
