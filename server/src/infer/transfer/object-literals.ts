// Object literals.
import type { Property } from "../../ir/expression";
import type { Span } from "../../text/span";
import { unsupported } from "../context/context";
import { ELEMENTS } from "../domain/objects";
import type { Scope } from "../domain/scope";
import { alternativesOf, isTerm, opaque, type Reference, UNDEFINED, type Value } from "../domain/values";
import { split } from "../flow/branch";
import { allocate, put } from "../heap/store";
import { readPart } from "./elements";
import type { Evaluator } from "./evaluator";
import { writeMember } from "./members";
import { runUnknownCode } from "./unknown-code";

export function makeObject(cx: Evaluator, properties: readonly Property[], scope: Scope, span: Span): Value {
  const object = allocate(cx, "object", span).reference();
  for (const property of properties) {
    if (property.kind === "spread") {
      split(cx, cx.evaluate(property.value, scope), (source) => copyFields(cx, source, object, property.value.span));
      continue;
    }
    const key = cx.evaluate(property.key, scope);
    const value = cx.evaluate(property.value, scope);
    const isName = key.kind === "constant" && typeof key.value === "string" && !/^(\d+|__proto__)$/.test(key.value);
    if (isName && !object.family.escaped) put(cx, object.family.store(key.value), [], value);
    else writeMember(cx, object, key, value, span);
  }
  return object;
}

function copyFields(cx: Evaluator, source: Value, target: Reference, span: Span): Value {
  if (isTerm(source) || source.kind === "boolean" || (source.kind === "constant" && typeof source.value !== "string"))
    return UNDEFINED;
  const lose = (): Value => {
    const causes =
      source.kind === "opaque"
        ? source.causes
        : unsupported(cx, span, "the spread of an object whose fields are not known").causes;
    return runUnknownCode(cx, opaque(causes), [source, target]);
  };
  if (source.kind !== "reference" || target.family.escaped) return lose();
  const { family, indices } = source;
  const shape = family.input?.shape;
  if (
    family.kind !== "object" ||
    family.escaped ||
    family.unknownContents ||
    family.renamed ||
    family.stores.has(ELEMENTS) ||
    shape?.optional
  )
    return lose();
  // A record may have any key.
  if (shape?.kind === "object" && shape.field("").kind !== "other") return lose();
  // A declared type does not list all fields that an input has, so one of them could replace an earlier field.
  const declared = shape?.kind === "object" ? shape.fieldNames() : [];
  const names = new Set([...declared, ...family.stores.keys()] as string[]);
  if (shape && (family.class || [...target.family.stores.keys()].some((name) => !names.has(name as string))))
    return lose();
  for (const name of names) {
    const value = readPart(cx, family, name, indices);
    const mayBeMissing = alternativesOf(value).some(
      (each) => each === UNDEFINED || (each.kind === "reference" && each.family.input?.shape.optional),
    );
    if (mayBeMissing && target.family.stores.has(name)) return lose();
    put(cx, target.family.store(name), [], value);
  }
  return UNDEFINED;
}
