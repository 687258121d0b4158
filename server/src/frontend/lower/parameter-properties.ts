// Parameter properties. Older targets assign them before the fields. Newer ones define them, and assign them after.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import { literal } from "../emit/build";
import type { Context } from "../emit/context";
import { definitionOf } from "../modules/entities";
import type { SourceModule } from "../modules/source-module";
import { accessedName, accessOn, isAccess, isWritten } from "../syntax/accesses";
import { findAll, isFunction, Kind, nameOf, unwrap } from "../syntax/nodes";

export function parameterPropertiesOf(node: ts.ClassLikeDeclaration): ts.ParameterDeclaration[] {
  return node.members.filter(ts.isConstructorDeclaration).flatMap(parameterProperties);
}

function parameterProperties(constructor: ts.ConstructorDeclaration): ts.ParameterDeclaration[] {
  return constructor.parameters.filter(
    (parameter) => ts.isParameterPropertyDeclaration(parameter, constructor) && ts.isIdentifier(parameter.name),
  );
}

export function storeParameterProperties(context: Context, constructor: ts.ConstructorDeclaration): Expression[] {
  return parameterProperties(constructor).map((parameter): Expression => {
    const span = context.span(parameter.name);
    const variable = context.module.scopes.variables.get(parameter)!;
    const [object, value] = [context.thisValue(span), context.read(variable, span)];
    return { kind: "store", span, object, key: literal(span, variable.name), value };
  });
}

export function isSelf({ kind }: ts.Node): boolean {
  return kind === Kind.ThisKeyword || kind === Kind.SuperKeyword;
}

function membersNamed({ file }: SourceModule, name: string | undefined): ts.Node[] {
  const isNamed = (node: ts.Node): boolean =>
    (ts.isClassElement(node) || ts.isObjectLiteralElement(node)) && nameOf(node.name) === name;
  return name === undefined ? [] : findAll(file, isNamed);
}

/** Whether `fields` may write `name` on the instance: themselves, through the members that they name, or by handing it on. */
export function mayInitialisersWrite(module: SourceModule, fields: readonly ts.Node[], name: string): boolean {
  if (!module.scopes.stores.has(name)) return false;
  const reached = new Set(fields);
  for (const code of reached) {
    for (const access of findAll(code, isSelf).map(accessOn)) {
      const used = access && accessedName(access);
      if (used === undefined) return mayReachWrite(module, fields, name);
      if (used === name && isWritten(access!)) return true;
      for (const member of membersNamed(module, used)) reached.add(member);
    }
  }
  return false;
}

/** Whether `fields`, with all that they name and call, may reach one of the file's writes to `name`, on any object. */
function mayReachWrite(module: SourceModule, fields: readonly ts.Node[], name: string): boolean {
  const { stores, variables } = module.scopes;
  const isInSight = (callee: ts.Node): boolean => {
    if (isAccess(callee)) return !stores.has(accessedName(callee) ?? name);
    const { node } = definitionOf(module, callee);
    return isFunction(node) || ts.isClassLike(node) || (ts.isIdentifier(node) && !variables.has(node));
  };
  const reached = new Set(fields);
  for (const code of reached) {
    for (const node of findAll(code, () => true)) {
      const variable = variables.get(node);
      if (variable?.kind === "import" || (isAccess(node) && stores.get(name)!.includes(node))) return true;
      if (ts.isCallOrNewExpression(node) && !isInSight(unwrap(node.expression))) return true;
      const named = isAccess(node) ? membersNamed(module, accessedName(node)) : variable?.declarations;
      for (const each of named ?? []) reached.add(each);
    }
  }
  return false;
}
