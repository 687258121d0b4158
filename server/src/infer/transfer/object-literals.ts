// Object literals.
import type { Property } from "../../ir/expression";
import type { Span } from "../../text/span";
import { unsupported } from "../context/context";
import { ELEMENTS } from "../domain/objects";
import type { Scope } from "../domain/scope";
import { alternativesOf, inputOf, isTerm, opaque, type Reference, UNDEFINED, type Value } from "../domain/values";
import { split } from "../flow/branch";
import { allocate, put } from "../heap/store";
import { readPart } from "./elements";
import type { Evaluator } from "./evaluator";
import { writeMember } from "./members";
import { runUnknownCode } from "./unknown-code";

export function makeObject(cx: Evaluator, properties: readonly Property[], scope: Scope, span: Span): Value {
  const reference = allocate(cx, "object", span).reference();
  for (const property of properties) {
    if (property.kind === "spread") {
      split(cx, cx.evaluate(property.value, scope), (source) => copyFields(cx, source, reference, property.value.span));
      continue;
    }
    const key = cx.evaluate(property.key, scope);
    const value = cx.evaluate(property.value, scope);
    const isName = key.kind === "constant" && typeof key.value === "string" && !/^(\d+|__proto__)$/.test(key.value);
    if (isName && !reference.object.escaped) put(cx, reference.object.store(key.value), [], value);
    else writeMember(cx, reference, key, value, span);
  }
  return reference;
}

function copyFields(cx: Evaluator, source: Value, target: Reference, span: Span): Value {
  if (isTerm(source) || source.kind === "boolean" || (source.kind === "constant" && typeof source.value !== "string"))
    return UNDEFINED;
  const unknown = source.kind === "opaque" ? opaque(source.causes) : undefined;
  const giveUp = (): Value =>
    runUnknownCode(cx, unknown ?? unsupported(cx, span, "the spread of an object whose fields are not known"), [
      source,
      target,
    ]);
  if (source.kind !== "reference" || target.object.escaped) return giveUp();
  const { object, indices } = source;
  const shape = object.input?.shape;
  const isKnown = object.kind === "object" && !object.escaped && !object.unknownContents && !object.renamed;
  if (!isKnown || object.stores.has(ELEMENTS) || shape?.optional) return giveUp();
  // A record may have any key.
  if (shape?.kind === "object" && shape.field("").kind !== "other") return giveUp();
  // A declared type does not list all fields that an input has, so one of them could replace an earlier field.
  const declared = shape?.kind === "object" ? shape.fieldNames() : [];
  const names = new Set([...declared, ...object.stores.keys()] as string[]);
  if (shape && (object.class || [...target.object.stores.keys()].some((name) => !names.has(name as string))))
    return giveUp();
  for (const name of names) {
    const value = readPart(cx, object, name, indices);
    const mayBeMissing = alternativesOf(value).some((each) => each === UNDEFINED || inputOf(each)?.shape.optional);
    if (mayBeMissing && target.object.stores.has(name)) return giveUp();
    put(cx, target.object.store(name), [], value);
  }
  return UNDEFINED;
}
