// The shape of an instance of a class, or of a constructor function.
import { ts } from "ts-morph";
import type { Shape } from "../../ir/shape";
import { memo } from "../../text/memo";
import { ancestorsOf, memberKey } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { accessedName, isAccess } from "../syntax/accesses";
import { type ClassNode, isStatic, Kind, nameOf, parentClassOf, thisContainer, walk } from "../syntax/nodes";
import { isPlainAssignment } from "../syntax/operators";
import { isJavaScript } from "../syntax/parse";
import { FUNCTION, NO_SUCH_FIELD, objectOf, optional, UNDECLARED, union } from "./algebra";
import { shapeOfDeclaration, shapeOfValue } from "./declared";
import { afresh, shapeOfType, type TypeScope } from "./types";

export function shapeOfInstance(outer: TypeScope, node: ClassNode): Shape {
  const scope = afresh(outer);
  const { module } = scope;
  const line = (): { module: SourceModule; node: ClassNode }[] => [{ module, node }, ...ancestorsOf(module, node)];
  const field = (name: string): Shape => {
    for (const home of line()) {
      const declarations = home.module.derive(fieldsOf, home.node).get(name);
      if (declarations) return shapeOfField(home.node === node ? scope : { module: home.module }, declarations);
      const member = home.module.classOf(home.node).member(name);
      if (member) return member.getter ? member.getter().returnShape : FUNCTION;
    }
    const last = line().at(-1)!;
    if (isJavaScript(last.module.path) || !ts.isClassLike(last.node)) return UNDECLARED;
    const parent = parentClassOf(last.node);
    return parent ? { kind: "other", name: `a member of ${parent.expression.getText()}` } : NO_SUCH_FIELD;
  };
  const names = (): string[] => [
    ...new Set(line().flatMap((home) => [...home.module.derive(fieldsOf, home.node).keys()])),
  ];
  return { ...objectOf(field, names), class: () => module.classOf(node) };
}

type FieldDeclaration = ts.PropertyDeclaration | ts.ParameterDeclaration | ts.BinaryExpression;

/** JavaScript also declares a field by assigning to it in the constructor. */
function fieldsOf(module: SourceModule, node: ClassNode): Map<string, FieldDeclaration[]> {
  const fields = new Map<string, FieldDeclaration[]>();
  const add = (name: string | undefined, declaration: FieldDeclaration): void => {
    if (name !== undefined) memo(fields, name, () => []).push(declaration);
  };
  const members = ts.isClassLike(node) ? node.members.filter((member) => !isStatic(member)) : [];
  for (const member of members.filter(ts.isPropertyDeclaration)) add(memberKey(module, member.name), member);
  const constructor = ts.isClassLike(node) ? members.findLast(ts.isConstructorDeclaration) : node;
  for (const parameter of constructor?.parameters ?? [])
    if (parameter.modifiers?.some(ts.isModifier)) add(nameOf(parameter.name), parameter);
  if (!constructor || !isJavaScript(module.path)) return fields;
  walk(constructor, (inner) => {
    if (!isPlainAssignment(inner) || !isAccess(inner.left) || inner.left.expression.kind !== Kind.ThisKeyword) return;
    const name = accessedName(inner.left);
    const isMember = members.some((member) => ts.isAccessor(member) && nameOf(member.name) === name);
    if (thisContainer(inner) === constructor && !isMember) add(name, inner);
  });
  return fields;
}

function shapeOfField(scope: TypeScope, declarations: FieldDeclaration[]): Shape {
  const shapes = declarations.map((node) => {
    if (!ts.isBinaryExpression(node)) return optional(shapeOfDeclaration(scope, node), !!node.questionToken);
    const type = ts.getJSDocType(node) ?? ts.getJSDocType(node.parent);
    return type ? shapeOfType(scope, type) : shapeOfValue(scope.module, node.right);
  });
  const declared = shapes.filter((shape) => shape !== UNDECLARED);
  return declared.length > 0 ? union(declared, "a field that holds several kinds of value") : UNDECLARED;
}
