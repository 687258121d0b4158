// The make-up of an input, read from its TypeScript type.
import ts from "typescript";
import type { Anything } from "../oracle/machine";

export type Shape =
  | { kind: "number" | "boolean" }
  /** A string that is most often a number. */
  | { kind: "numeral" }
  /** Passed as it is: a string, or `undefined` for what cannot be sampled. */
  | { kind: "constant"; value: unknown }
  | { kind: "optional"; inner: Shape }
  | { kind: "either"; first: Shape; rest: Shape }
  | { kind: "Map" | "Set" | "Date" }
  | { kind: "array"; element: Shape; typed?: string; length?: number }
  | { kind: "tuple"; items: Shape[] }
  | { kind: "object"; fields: Record<string, Shape>; className?: string };

export const NUMBER: Shape = { kind: "number" };

const STRING: Shape = { kind: "constant", value: "0.1" };

type Declared = ts.ParameterDeclaration | ts.PropertySignature | ts.PropertyDeclaration;

export function declaredShape(declared: Declared): Shape {
  const written = shapeOf(declared.type);
  const inner: Shape = written === STRING && declared.name.getText() === "text" ? { kind: "numeral" } : written;
  const optional = declared.questionToken || (ts.isParameter(declared) && declared.initializer);
  return optional ? { kind: "optional", inner } : inner;
}

function fieldsOf(members: readonly ts.Node[]): Record<string, Shape> {
  const declared = members.flatMap((member): Declared[] => {
    if (ts.isConstructorDeclaration(member)) return member.parameters.filter((parameter) => parameter.modifiers);
    return ts.isPropertySignature(member) || ts.isPropertyDeclaration(member) ? [member] : [];
  });
  return Object.fromEntries(
    declared.map((field) => [field.name.getText(), ts.isParameter(field) ? shapeOf(field.type) : declaredShape(field)]),
  );
}

export function instanceShape(declaration: ts.ClassDeclaration): Shape {
  const parentName = declaration.heritageClauses?.[0].types[0].expression.getText();
  const parent = parentName === undefined ? undefined : namedShape(parentName, declaration.getSourceFile());
  const fields = { ...(parent?.kind === "object" && parent.fields), ...fieldsOf(declaration.members) };
  return { kind: "object", fields, className: declaration.name!.text };
}

const beingRead = new Set<ts.Node>();

/** Where a type holds itself, that field is left out. */
function interfaceShape(declaration: ts.InterfaceDeclaration): Shape {
  if (beingRead.has(declaration)) return { kind: "constant", value: undefined };
  beingRead.add(declaration);
  const fields = fieldsOf(declaration.members);
  beingRead.delete(declaration);
  return { kind: "object", fields };
}

function namedShape(name: string, file: ts.SourceFile): Shape {
  if (/^(Float|Int|Uint)\d+Array$/.test(name)) return { kind: "array", element: NUMBER, typed: name };
  if (name === "Map" || name === "Set" || name === "Date") return { kind: name };
  const declared = (wanted: string) =>
    file.statements.find((statement) => (statement as ts.DeclarationStatement).name?.text === wanted);
  // The generator gives a hard type a twin, with all or some of its values, so that no checker is needed here.
  const found = declared(`${name}Plain`) ?? declared(`${name}Part`) ?? declared(name);
  if (found && ts.isTypeAliasDeclaration(found)) return shapeOf(found.type);
  if (found && ts.isInterfaceDeclaration(found)) return interfaceShape(found);
  return found && ts.isClassDeclaration(found) ? instanceShape(found) : { kind: "constant", value: undefined };
}

function shapeOf(type: ts.TypeNode | undefined): Shape {
  if (!type || type.kind === ts.SyntaxKind.NumberKeyword) return NUMBER;
  if (type.kind === ts.SyntaxKind.BooleanKeyword) return { kind: "boolean" };
  if (type.kind === ts.SyntaxKind.StringKeyword) return STRING;
  if (ts.isTypeOperatorNode(type) || ts.isParenthesizedTypeNode(type)) return shapeOf(type.type);
  if (ts.isIntersectionTypeNode(type)) return shapeOf(type.types[0]);
  if (ts.isUnionTypeNode(type) && type.types[1].getText() === "undefined") {
    return { kind: "optional", inner: shapeOf(type.types[0]) };
  }
  if (ts.isUnionTypeNode(type))
    return type.types.map(shapeOf).reduceRight((rest, first) => ({ kind: "either", first, rest }));
  if (ts.isLiteralTypeNode(type)) return { kind: "constant", value: JSON.parse(type.getText()) };
  if (ts.isArrayTypeNode(type)) return { kind: "array", element: shapeOf(type.elementType) };
  if (ts.isTupleTypeNode(type)) return { kind: "tuple", items: type.elements.map(shapeOf) };
  if (ts.isTypeLiteralNode(type)) return { kind: "object", fields: fieldsOf(type.members) };
  if (ts.isTypeReferenceNode(type)) return namedShape(type.typeName.getText(), type.getSourceFile());
  return { kind: "constant", value: undefined };
}

/** Whether a witness's value is of this shape. What the function never reads may be left out. */
export function fits(shape: Shape, value: Anything): boolean {
  if (value === undefined) return true;
  switch (shape.kind) {
    case "constant":
      return shape === STRING ? typeof value === "string" : value === shape.value;
    case "numeral":
      return typeof value === "string";
    case "optional":
      return fits(shape.inner, value);
    case "either":
      return fits(shape.first, value) || fits(shape.rest, value);
    case "array":
      return value?.length !== undefined && [...value].every((item) => fits(shape.element, item));
    case "tuple":
      return Array.isArray(value) && shape.items.every((item, at) => fits(item, value[at]));
    case "object":
      return value instanceof Object && Object.entries(shape.fields).every(([name, field]) => fits(field, value[name]));
    default:
      return typeof value === shape.kind;
  }
}
