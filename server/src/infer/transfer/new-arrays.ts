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
  const object = allocate(cx, "array", span);
  object.typed = typed;
  values.forEach((value, at) =>
    put(cx, object.store(ELEMENTS), [constantIndex(at)], asStored(cx, object, value, span)),
  );
  put(cx, object.store("length"), [], cx.terms.exactly(values.length));
  return object.reference();
}

/** An array whose elements are all described by `element`. */
export function makeUniformArray(cx: Evaluator, span: Span, length: Term, element: Value, typed?: string): Reference {
  const object = allocate(cx, "array", span);
  object.typed = typed;
  if (element.kind === "hole") object.filling = element;
  else put(cx, object.store(ELEMENTS), [unknownIndex(cx, true)], asStored(cx, object, element, span));
  put(cx, object.store("length"), [], length);
  return object.reference();
}
